import { CONTROL_FIELD, pathOf } from '../http/parsers/field-tree.js';
import { valueAt } from './messages.js';

/**
 * What `field()` knows of a control, and the control's own text cannot tell. It comes back as JSON in a hidden field.
 * A client can forge it, and gains nothing: the schema still judges every value.
 */
export interface ControlMark {
  /** Choosing nothing sends nothing, and means an empty list. */
  isList?: boolean;
  /** Whether a person types its numbers, or the page has written them. */
  numbers?: 'typed' | 'written';
  /** A number as it was drawn, with one more 0 than it has. */
  padded?: string;
  /** The mark holds only while the control still has this text. */
  shown?: string;
  /** The value of which the control shows only a part. */
  whole?: string;
  /** Whether free text gets `whole` too, and not only a date. */
  isText?: boolean;
  /** In the form's own mark, which has no name: what its numbers and times are written in. */
  language?: string | undefined;
  timeZone?: string;
}

export const FORM_ITSELF = '';

/** Marks by the name of their control, less any `[]`. */
export type ControlMarks = ReadonlyMap<string, ControlMark>;

const LONGEST_NAME = 500;

export function marksIn(body: unknown): ControlMarks {
  return new Map([valueAt(body, [CONTROL_FIELD]) ?? []].flat().flatMap(parsed));
}

/** A copy of the fields, with `[]` for each list in which nothing was chosen. */
export function withEmptyLists(fields: object, marks: ControlMarks): object {
  const lists = [...marks].filter(([, { isList }]) => isList).map(([name]) => pathOf(name));
  const copy = lists.length > 0 ? structuredClone(fields) : fields;
  for (const path of lists) if (!path.includes('__proto__')) addList(copy, path);
  return copy;
}

function parsed(json: unknown): [string, ControlMark][] {
  try {
    const { name, ...mark } = JSON.parse(json as string) as ControlMark & { name: string };
    const isSound = [name, mark.shown ?? '', mark.whole ?? '', mark.language ?? ''].every(
      (text) => typeof text === 'string',
    );
    return isSound && name.length <= LONGEST_NAME ? [[name.replace(/\[\]$/, ''), mark]] : [];
  } catch {
    return [];
  }
}

function addList(node: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return node ?? [];
  if (node !== undefined && typeof node !== 'object') return node;
  // Indexes with a gap make an object, as they do in any form.
  const fits = !Array.isArray(node) || (/^\d+$/.test(key) && Number(key) <= node.length);
  const parent = (fits ? node : Object.fromEntries(node.entries())) ?? {};
  return Object.assign(parent, { [key]: addList(valueAt(parent, [key]), rest) });
}
