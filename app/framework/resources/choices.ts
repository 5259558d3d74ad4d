import type { Values } from '../database/row-writes.js';
import { findFailedForm } from '../validation/failed-form.js';
import { labelIn } from '../validation/labels.js';
import { valueAt } from '../validation/messages.js';
import { inWords } from '../validation/name-words.js';
import type { Link } from './link.js';
import type { Related } from './schemas.js';
import type { Subject } from './subject.js';

/** What a form offers for a reference or an enum. */
export interface Choices {
  label: string;
  options: { value: number | string; label: string }[];
  /** Whether there are too many to list. The options are then those that are chosen, and the first that match `text`. */
  isPartial: boolean;
  text: string;
}

/** A picker's search box is named `_find[categoryId]`. */
const FIND_FIELD = '_find';
const MOST_LISTED = 50;
const MOST_MATCHES = 20;

/** The choices of each field that has some. `row` is the one being edited, and `chosen` a list's filters. */
export async function choicesFor(
  subject: Subject,
  { row, chosen = {} }: { row?: Values; chosen?: Values },
): Promise<Record<string, Choices>> {
  const { container, wording, user } = subject.access;
  const query = container.request?.getQueryParams();
  // A form that comes back must still offer what was chosen in it.
  const typed = container.request && findFailedForm(container.request, () => true)?.values;
  const all: Record<string, Choices> = {};
  for (const { key, values } of subject.inputs) {
    const link = subject.linkFor(key);
    if (!link && !values) continue;
    const options = values?.map((value) => ({ value, label: labelOfValue(subject, key, value) })) ?? [];
    all[key] = { label: labelIn(wording, key), options, isPartial: false, text: '' };
    // A list's filter must not show a guest who has an account.
    if (!link || (link.table === 'users' && !user)) continue;
    const text = valueAt(query, [FIND_FIELD, key]) ?? valueAt(typed, [FIND_FIELD, key]);
    Object.assign(
      all[key],
      await rowsFor(link, row, [chosen[key], valueAt(typed, [key])].flat(), cleaned(text)),
    );
  }
  return all;
}

/** The catalogue's `tickets.status.open`, or else the value in words. */
export function labelOfValue({ access, table }: Subject, key: string, value: string): string {
  const { find, formats } = access.wording;
  return find(`${table}.${key}.${value}`)?.format({}, formats) ?? inWords(value);
}

async function rowsFor(
  link: Link,
  row: Values | undefined,
  chosen: unknown[],
  text: string,
): Promise<Partial<Choices>> {
  const held = row ? (link.isMany ? await link.linkedTo(row.id) : link.idsIn(row)) : [];
  let rows = await link.matching('', MOST_LISTED + 1);
  const isPartial = rows.length > MOST_LISTED;
  if (isPartial) {
    const ids = [...held, ...chosen].filter((id) => /^\d{1,15}$/.test(String(id))).map(Number);
    const matches = text
      ? [await link.labelled(text), await link.matching(text, MOST_MATCHES)]
      : rows.slice(0, MOST_MATCHES);
    rows = [await link.among(ids), matches].flat(2);
  }
  // A row that the user may not read stays chosen, by its number alone.
  const unread = link.isMany ? [] : held.map((id) => ({ id, label: `#${id}` }));
  const distinct = new Map([...unread, ...rows].map((each) => [each.id, each]));
  return { options: optionsFor([...distinct.values()]), isPartial, text };
}

function optionsFor(rows: readonly Related[]): Choices['options'] {
  return rows.map(({ id, label }) => {
    const isShared = rows.some((other) => other.label === label && other.id !== id);
    return { value: id, label: isShared ? `${label} #${id}` : label };
  });
}

function cleaned(text: unknown): string {
  return typeof text === 'string' ? text.replaceAll('\0', '').trim().slice(0, 200) : '';
}
