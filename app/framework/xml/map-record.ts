import { inspect } from 'node:util';
import type { XmlObject, XmlValue } from '../http/parsers/xml-element.js';
import { PlinthError } from '../plinth-error.js';

/** For each name of yours, a field's path: alone for its first text, in brackets for all of them. */
export type FieldMapping = Readonly<Record<string, string | readonly [path: string]>>;

/** What `mapRecord` gives for a mapping. */
export type MappedRecord<Mapping extends FieldMapping> = {
  -readonly [Name in keyof Mapping]: Mapped<Mapping[Name]>;
};
type Mapped<Path> = Path extends string ? string | undefined : string[];

/**
 * Picks fields from a record as trimmed text, whether or not they have attributes or repeat. A field that is
 * missing or blank is `undefined`, or left out of a list.
 *
 * @example mapRecord(job, { id: '@id', city: 'location/city', tags: ['tags/tag'] })
 */
export function mapRecord<const Mapping extends FieldMapping>(
  record: XmlObject,
  mapping: Mapping,
): MappedRecord<Mapping> {
  const entries = Object.entries(mapping).map(([name, path]) => {
    if (typeof path === 'string') return [name, textsAt(record, path)[0]];
    if (path?.length === 1 && typeof path[0] === 'string') return [name, textsAt(record, path[0])];
    throw new PlinthError(
      'E_INVALID_MAPPING',
      `The mapping of ${name} is ${inspect(path)}. Give a path, such as 'location/city', or one in brackets.`,
    );
  });
  return Object.fromEntries(entries) as MappedRecord<Mapping>;
}

function textsAt(record: XmlObject, path: string): string[] {
  let values: XmlValue[] = [record];
  for (const step of path.split('/')) values = values.flatMap<XmlValue>((value) => membersOf(value, step));
  return values.map(textOf).filter((text) => text !== '');
}

function membersOf(value: XmlValue, name: string): XmlValue | XmlValue[] {
  if (name === '#text') return value;
  return typeof value !== 'string' && Object.hasOwn(value, name) ? value[name]! : [];
}

export function textOf(value: XmlValue): string {
  const text = typeof value === 'string' ? value : value['#text'];
  return typeof text === 'string' ? text.trim() : '';
}
