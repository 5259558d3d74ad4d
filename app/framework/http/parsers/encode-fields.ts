import { encodeComponent } from '../percent-encoding.js';
import type { Field } from './field-tree.js';

/** The fields that parse back into `values`. `null` and `undefined` are left out, and a date is ISO 8601 text. */
export function flattenFields(values: object, parent?: string): Field[] {
  const isPlainList = Array.isArray(values) && values.every((value) => !isNested(value));
  return Object.entries(values).flatMap(([key, value]: [string, unknown]): Field[] => {
    const name = parent === undefined ? key : `${parent}[${isPlainList ? '' : key}]`;
    if (value === null || value === undefined) return [];
    if (isNested(value)) return flattenFields(value, name);
    return [[name, value instanceof Date ? value.toISOString() : `${value as string}`]];
  });
}

/** A query string or a form body, without a `?`. */
export function encodeFields(values: object): string {
  const fields = values instanceof URLSearchParams ? [...values] : flattenFields(values);
  return fields.map(([name, value]) => `${encodeComponent(name)}=${encodeComponent(value)}`).join('&');
}

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date || value instanceof URL);
}
