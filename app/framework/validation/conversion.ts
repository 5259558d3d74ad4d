import type { UploadedFile } from '../http/uploads/uploaded-file.js';
import { isBlankAbsent, looksBlank, needsContent } from './blanks.js';
import { convertScalar } from './scalars.js';
import { accepts, definitionOf, memberOf, type Definition } from './schema-layers.js';
import type { Source } from './source.js';
import { Unreadable } from './unreadable.js';

export interface Conversion extends Source {
  /** Gathers, for each list that came with gaps in its indexes, the indexes that it came with. */
  sentKeys: Map<unknown, string[]>;
}

/**
 * Converts input to the types that a zod schema expects. What does not convert is left for the schema to refuse.
 * `name` is the value's as a form would write it, such as `rows[2][price]`.
 */
export function convert(schema: unknown, given: unknown, source: Conversion, name = ''): unknown {
  const definition = definitionOf(schema);
  if (!definition) return given;
  const { isText, form } = source;
  const value = form && looksBlank(given) && needsContent(schema) && !form.isPassword(name) ? '' : given;
  const within = (key: string, inner = value): unknown => convert(definition[key], inner, source, name);
  switch (definition.type) {
    case 'optional':
    case 'default':
    case 'prefault': {
      const isAbsent = isText && value === '' ? isBlankAbsent(definition.innerType) : value === undefined;
      return isAbsent ? undefined : within('innerType');
    }
    case 'nullable': {
      const isNothingChosen = form && Array.isArray(value) && value.length === 0;
      return isNothingChosen || (isText && (value ?? '') === '') ? null : within('innerType');
    }
    case 'catch':
    case 'readonly':
    case 'nonoptional':
      return within('innerType');
    case 'pipe':
      return within('in');
    case 'lazy':
      return value === undefined ? value : convert(definition.getter!(), value, source, name);
    case 'intersection':
      return within('right', within('left'));
    case 'union':
      return convertUnion(definition, value, source, name);
    case 'object':
    case 'record':
      return convertMembers(definition, value, source, name);
    case 'array':
    case 'tuple':
      return convertItems(definition, value, source, name);
    case 'file':
      return source.files?.get(value as UploadedFile) ?? (value === '' ? undefined : value);
    default:
      return convertScalar(schema, value, source, name);
  }
}

function convertMembers(definition: Definition, given: unknown, source: Conversion, name: string): unknown {
  const value = source.isText && (given ?? '') === '' ? {} : given;
  if (typeof value !== 'object' || value === null || (Array.isArray(value) && !source.isText)) return value;
  const members = new Map(Object.entries(value));
  for (const key of new Set([...members.keys(), ...Object.keys(definition.shape ?? {})])) {
    const member = convert(
      memberOf(definition, key),
      members.get(key),
      source,
      name ? `${name}[${key}]` : key,
    );
    if (member === undefined) members.delete(key);
    else members.set(key, member);
  }
  return Object.fromEntries(members);
}

function convertItems(definition: Definition, value: unknown, source: Conversion, name: string): unknown {
  const keys = source.isText ? (source.sentKeys.get(value) ?? indexesWithGaps(value)) : undefined;
  const list = keys ? Object.values(value!) : source.isText ? toList(value) : value;
  if (!Array.isArray(list)) return list;
  const items = list.map((item, at) =>
    convert(memberOf(definition, at), item, source, `${name}[${keys?.[at] ?? at}]`),
  );
  if (keys) source.sentKeys.set(items, keys);
  return items;
}

/** The conversion of the first option that accepts its own. */
function convertUnion(definition: Definition, value: unknown, source: Conversion, name: string): unknown {
  const { options = [], discriminator } = definition;
  let refused = value;
  for (const option of options) {
    const converted = convert(option, value, source, name);
    const [judge, judged] = discriminator
      ? [
          definitionOf(option)?.shape?.[discriminator],
          (converted as Record<string, unknown> | null)?.[discriminator],
        ]
      : [option, converted];
    if (accepts(judge ?? option, judged)) return converted;
    if (converted instanceof Unreadable) refused = converted;
  }
  return refused;
}

/** As when a row was removed from a form, or a script has added one under a timestamp. */
function indexesWithGaps(value: unknown): string[] | undefined {
  const keys = typeof value === 'object' && value && !Array.isArray(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? keys : undefined;
}

function toList(value: unknown): unknown[] {
  if ((value ?? '') === '') return [];
  return Array.isArray(value) ? value : [value];
}
