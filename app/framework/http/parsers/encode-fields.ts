import { encodeComponent } from '../text/percent-encoding.js';
import type { Field } from './field-tree.js';

/**
 * The fields that parse back into `values`. `null` and `undefined` are left out, a date is ISO 8601 text, and
 * what passes `isLeaf` stays as it is.
 */
export function flattenFields<Leaf = never>(
  values: object,
  isLeaf?: (value: unknown) => value is Leaf,
  parent?: string,
): Field<string | Leaf>[] {
  const isPlainList = Array.isArray(values) && values.every((value) => isLeaf?.(value) || !isNested(value));
  return Object.entries(values).flatMap(([key, value]: [string, unknown]): Field<string | Leaf>[] => {
    const name = parent === undefined ? key : `${parent}[${isPlainList ? '' : key}]`;
    if (value === null || value === undefined) return [];
    if (isLeaf?.(value)) return [[name, value]];
    if (isNested(value)) return flattenFields(value, isLeaf, name);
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
