import type { StandardSchemaV1 } from '@standard-schema/spec';

/** The part of a zod 4 schema's or check's definition that says what it expects. */
export interface Definition {
  type: string;
  format?: string;
  pattern?: RegExp;
  shape?: Record<string, unknown>;
  values?: unknown[];
  entries?: Record<string, unknown>;
  options?: unknown[];
  items?: unknown[];
  discriminator?: string;
  getter?: () => unknown;
  [inner: string]: unknown;
}

export function definitionOf(schema: unknown): Definition | undefined {
  return (schema as { _zod?: { def: Definition } } | undefined)?._zod?.def;
}

/** A schema and all that it wraps, such as the string in `.optional()`, in the order that a value meets them. */
export function layersOf(schema: unknown): unknown[] {
  const definition = definitionOf(schema);
  if (!definition) return [];
  const { innerType, getter, in: first, out: second } = definition;
  return [schema, ...[innerType, getter?.(), first, second].flatMap(layersOf)];
}

/** The schema of an object's or a list's member. */
export function memberOf(definition: Definition, key: string | number): unknown {
  const { shape, valueType, catchall, element, items, rest } = definition;
  if (shape && Object.hasOwn(shape, key)) return shape[key];
  return valueType ?? catchall ?? element ?? items?.[Number(key)] ?? rest;
}

export function accepts(schema: unknown, value: unknown): boolean {
  const result = (schema as StandardSchemaV1)['~standard'].validate(value);
  // An async schema cannot be asked here. Its checks only began because the type was right.
  if (result instanceof Promise) result.catch(() => {});
  return result instanceof Promise || !result.issues;
}
