import { PageSchema } from '../../openapi/page-of.js';
import type { Side } from '../../openapi/json-schema.js';
import { definitionOf } from '../../validation/schema-layers.js';

/** The fields of an object's schema. */
export interface Fields {
  readonly shapes: ReadonlyMap<string, string>;
  readonly required: readonly string[];
  /** Whether it gives no other field. */
  readonly isClosed: boolean;
}

const LEAVES = new Map(
  Object.entries({ string: 'string', number: 'number', boolean: 'boolean', bigint: 'bigint', date: 'Date' }),
);
const OMISSIBLE = { input: ['optional', 'default', 'prefault'], output: ['optional'] };
const WRAPPERS = ['optional', 'default', 'prefault', 'nullable', 'nonoptional', 'readonly'];
/** A schema may hold itself. */
const DEEPEST = 4;

/**
 * What a zod schema takes or gives, as a rough TypeScript type. Its own type cannot be named, since it need not be
 * exported. Whatever is in doubt is `unknown`, and `null` is left out.
 */
export function shapeOf(schema: unknown, side: Side, depth = 0): string {
  if (schema instanceof PageSchema)
    return `{ items: ${shapeOf(schema.item, side, depth + 1)}[]; total: number }`;
  const definition = definitionOf(schema);
  if (!definition || depth > DEEPEST || (definition.coerce && side === 'input')) return 'unknown';
  const { type, entries = {} } = definition;
  if (WRAPPERS.includes(type)) return shapeOf(definition.innerType, side, depth);
  if (type === 'pipe') return shapeOf(side === 'input' ? definition.in : definition.out, side, depth);
  if (type === 'array') return `${shapeOf(definition.element, side, depth + 1)}[]`;
  if (type === 'enum' && Object.values(entries).every((value) => typeof value === 'string')) return 'string';
  const fields = fieldsOf(schema, side, depth);
  if (!fields) return LEAVES.get(type) ?? 'unknown';
  const members = [...fields.shapes].map(([name, shape]) => {
    return `${JSON.stringify(name)}${fields.required.includes(name) ? '' : '?'}: ${shape}`;
  });
  return side === 'input' || fields.isClosed
    ? `{ ${members.join('; ')} }`
    : `Partial<{ ${members.join('; ')} }>`;
}

export function fieldsOf(schema: unknown, side: Side, depth = 0): Fields | undefined {
  const definition = definitionOf(schema);
  if (definition?.type !== 'object') return undefined;
  const fields = Object.entries(definition.shape!);
  const shapes = new Map(fields.map(([name, field]) => [name, shapeOf(field, side, depth + 1)]));
  const required = fields.filter(
    ([name, field]) => shapes.get(name) !== 'unknown' && !isOmissible(field, side),
  );
  const checks = (definition.checks ?? []) as unknown[];
  const isClosed =
    (definitionOf(definition.catchall)?.type ?? 'never') === 'never' &&
    !checks.some((check) => definitionOf(check)?.check === 'overwrite');
  return { shapes, required: required.map(([name]) => name), isClosed };
}

function isOmissible(schema: unknown, side: Side): boolean {
  const definition = definitionOf(schema);
  if (!definition) return false;
  const inner = definition.innerType ?? (side === 'input' ? definition.in : definition.out);
  return OMISSIBLE[side].includes(definition.type) || isOmissible(inner, side);
}
