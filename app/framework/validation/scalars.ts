import { hasZone, storedDate } from '../wording/iso-dates.js';
import type { ControlMark } from './control-marks.js';
import { shortestTime, typedDate } from './moments.js';
import { accepts, definitionOf } from './schema-layers.js';
import type { Source } from './source.js';
import { hasTwoReadings, readNumber } from './typed-number.js';

const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const BOOLEANS = new Map(
  Object.entries({ true: true, on: true, yes: true, 1: true, false: false, off: false, no: false, 0: false }),
);

type Form = NonNullable<Source['form']> & { timeZone: string | undefined };

/** Converts one value for a schema that holds no others. `name` is its field's. */
export function convertScalar(schema: unknown, given: unknown, source: Source, name: string): unknown {
  const { type, values, entries } = definitionOf(schema)!;
  const { isText, form, timeZone } = source;
  // A checkbox comes after a hidden field of its name, and nothing at all comes for an unticked one without it.
  const isTicked = Array.isArray(given) && given.length === 2 && given[0] === 'false' && given[1] === 'true';
  const sent = isText && (type === 'boolean' || isTicked) ? ([given].flat().at(-1) ?? 'false') : given;
  const value = form && typeof sent === 'string' ? fromForm(schema, sent, { ...form, timeZone }, name) : sent;
  if (typeof value !== 'string') return value;
  if (type === 'date' && value !== '') return typedDate(value, timeZone) ?? value;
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

/** What a person's typing, or an untouched control, stands for. */
function fromForm(schema: unknown, text: string, form: Form, name: string): unknown {
  const { type, checks = [] } = definitionOf(schema)!;
  // The items of a list share its mark.
  const found = form.marks.get(name) ?? form.marks.get(name.replace(/\[\d+\]$/, ''));
  const holds = found?.shown === undefined || shortestTime(found.shown) === shortestTime(text);
  const { numbers, padded, whole, isText }: ControlMark = (holds && found) || {};

  if ((type === 'number' || type === 'bigint') && numbers !== 'written') {
    const number = readNumber(text, { language: form.language, isPerson: numbers === 'typed' }) ?? text;
    return type === 'bigint' && typeof number === 'string' ? number.replace(/(?<=^-?\d+)\.0+$/, '') : number;
  }
  if (type === 'date') return (whole && storedDate(whole)) || text;
  if (type !== 'string') return text;
  // Text from a number control, such as an exact amount, has always come in JavaScript's spelling.
  if (text === padded) return text.slice(0, -1);
  if (numbers === 'typed' && (!NUMBER.test(text) || hasTwoReadings(text)))
    return readNumber(text, { language: form.language, isPerson: true }) ?? text;

  const isMoment = [schema, ...(checks as unknown[])].some(
    (rule) => definitionOf(rule)?.format === 'datetime',
  );
  if (whole && (isText || isMoment) && accepts(schema, whole)) return whole;
  // `datetime-local` sends no zone. `z.iso.datetime()` wants one, and so does a moment that was drawn on a local clock.
  const wasShifted = (form.timeZone ?? 'UTC') !== 'UTC' && hasZone(found?.whole ?? '');
  if (!/T[\d:.]+$/.test(text) || !(wasShifted || (isMoment && !accepts(schema, text)))) return text;
  const moment = typedDate(text, form.timeZone);
  return moment instanceof Date ? moment.toISOString() : (moment ?? text);
}
