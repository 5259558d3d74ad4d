import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { UploadedFile } from '../http/uploaded-file.js';

/** The part of a zod 4 schema's definition that says what it expects. */
interface Definition {
  type: string;
  format?: string;
  shape?: Record<string, unknown>;
  values?: unknown[];
  entries?: Record<string, unknown>;
  options?: unknown[];
  items?: unknown[];
  discriminator?: string;
  getter?: () => unknown;
  [inner: string]: unknown;
}

export interface Source {
  /** Whether every value came as text. JSON has numbers and booleans of its own, and gets none made for it. */
  isText: boolean;
  /** The uploads as web `File`s, for `z.file()`. */
  files?: ReadonlyMap<UploadedFile, File>;
}

const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const BOOLEANS = new Map(
  Object.entries({ true: true, on: true, yes: true, 1: true, false: false, off: false, no: false, 0: false }),
);

/** Converts input to the types that a zod schema expects. What does not convert is left for the schema to refuse. */
export function convert(schema: unknown, value: unknown, source: Source): unknown {
  const definition = definitionOf(schema);
  if (!definition) return value;
  const within = (key: string, inner = value): unknown => convert(definition[key], inner, source);
  switch (definition.type) {
    case 'optional':
    case 'default':
    case 'prefault':
      return isAbsent(definition.innerType, value, source) ? undefined : within('innerType');
    case 'nullable':
      return source.isText && (value ?? '') === '' ? null : within('innerType');
    case 'catch':
    case 'readonly':
    case 'nonoptional':
      return within('innerType');
    case 'pipe':
      return within('in');
    case 'lazy':
      return value === undefined ? value : convert(definition.getter!(), value, source);
    case 'intersection':
      return within('right', within('left'));
    case 'union':
      return convertUnion(definition, value, source);
    case 'object':
    case 'record':
      return convertMembers(definition, value, source);
    case 'array':
    case 'tuple': {
      const list = source.isText ? toList(value) : value;
      if (!Array.isArray(list)) return list;
      return list.map((item, at) =>
        convert(definition.element ?? definition.items?.[at] ?? definition.rest, item, source),
      );
    }
    case 'file':
      return source.files?.get(value as UploadedFile) ?? (value === '' ? undefined : value);
    default:
      return convertScalar(definition, value, source);
  }
}

export function definitionOf(schema: unknown): Definition | undefined {
  return (schema as { _zod?: { def: Definition } } | undefined)?._zod?.def;
}

function convertScalar({ type, values, entries }: Definition, given: unknown, { isText }: Source): unknown {
  // A checkbox comes after a hidden field of its name, and nothing at all comes for an unticked one without it.
  const isTicked = Array.isArray(given) && given.length === 2 && given[0] === 'false' && given[1] === 'true';
  const value = isText && (type === 'boolean' || isTicked) ? ([given].flat().at(-1) ?? 'false') : given;
  if (typeof value !== 'string') return value;
  if (type === 'date' && value !== '') return toDate(value) ?? value;
  if (type === 'bigint' && /^[+-]?\d{1,1000}$/.test(value)) return BigInt(value);
  if (!isText || type === 'any' || type === 'unknown' || type === 'transform') return value;

  // A browser sends each line break as two characters, and counts it as one.
  if (type === 'string') return value.replaceAll('\r\n', '\n');
  if (type === 'boolean') return BOOLEANS.get(value.toLowerCase() || 'false') ?? value;
  const choice = (values ?? Object.values(entries ?? {})).find((candidate) => String(candidate) === value);
  if (choice !== undefined) return choice;
  if (value.trim() === '') return undefined;
  return type === 'number' && NUMBER.test(value) ? Number(value) : value;
}

function convertMembers({ shape, valueType, catchall }: Definition, given: unknown, source: Source): unknown {
  const value = source.isText && (given ?? '') === '' ? {} : given;
  if (typeof value !== 'object' || value === null || (Array.isArray(value) && !source.isText)) return value;
  const members = new Map(Object.entries(value));
  for (const key of new Set([...members.keys(), ...Object.keys(shape ?? {})])) {
    const schema = shape && Object.hasOwn(shape, key) ? shape[key] : (valueType ?? catchall);
    const member = convert(schema, members.get(key), source);
    if (member === undefined) members.delete(key);
    else members.set(key, member);
  }
  return Object.fromEntries(members);
}

/** The conversion of the first option that accepts its own. */
function convertUnion({ options = [], discriminator }: Definition, value: unknown, source: Source): unknown {
  for (const option of options) {
    const converted = convert(option, value, source);
    const [judge, judged] = discriminator
      ? [
          definitionOf(option)?.shape?.[discriminator],
          (converted as Record<string, unknown> | null)?.[discriminator],
        ]
      : [option, converted];
    if (accepts(judge ?? option, judged)) return converted;
  }
  return value;
}

function accepts(schema: unknown, value: unknown): boolean {
  const result = (schema as StandardSchemaV1)['~standard'].validate(value);
  // An async option cannot be asked here. Its checks only began because the type was right.
  if (result instanceof Promise) result.catch(() => {});
  return result instanceof Promise || !result.issues;
}

/** A blank is "not given", unless the schema wants free text. */
function isAbsent(schema: unknown, value: unknown, { isText }: Source): boolean {
  if (value !== '' || !isText) return value === undefined;
  const { type = '', format } = definitionOf(schema) ?? {};
  return type === 'string' ? format !== undefined : ['boolean', 'array', 'object'].includes(type);
}

function toList(value: unknown): unknown {
  if ((value ?? '') === '') return [];
  if (Array.isArray(value)) return value;
  // Indexes with gaps, as when a row was removed from a form.
  const keys = typeof value === 'object' ? Object.keys(value!) : [];
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(value!) : [value];
}

/** ISO 8601, as date inputs send it. A time with no zone is UTC. */
function toDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  // JavaScript would turn 30 February into a day in March.
  return !Number.isNaN(date.getTime()) && new Date(day!).toISOString().startsWith(day!) ? date : undefined;
}
