import { monthOf } from './months.js';
import { chosenZone, writtenZone, type Timezone } from './timezones.js';

/** Gives the first of several spellings that can be read. */
export type DateReader = (...texts: (string | undefined)[]) => Date | undefined;

type Day = [year: number, month: number, day: number];

const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d))?(?=$|[ z+-])/;
const DAY_WITH_OFFSET = /^([^:t]*\d|[^:]*\s\d{4})(\+\d\d:?\d\d|-\d\d:\d\d| [+-]\d{4})$/;
const ZONE = String.raw`(?:(?:gmt|utc?) ?)?[+-]\d[\d:]*|[a-z]+(?:/[a-z_-]+)*`;
const TIME = new RegExp(
  String.raw`(?<![\d:+])(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?(?: ?([ap])\.?m\b\.?)?(?: uhr)?(?: ?(${ZONE}))?(.*)`,
);

/**
 * Reads dates as feeds spell them. `Date.parse` would use the machine's timezone, know only English, and find
 * a date in almost any text. Whatever is in doubt is absent.
 */
export function dateReader(timezone: string | undefined): DateReader {
  const assumed = timezone === undefined ? undefined : chosenZone(timezone);
  return (...texts) => {
    // 1970 is what a feed has where its database has no date.
    const moment = texts
      .map((text) => (text && text.length < 100 ? momentOf(text, assumed) : 0))
      .find(Boolean);
    return moment ? new Date(moment) : undefined;
  };
}

function momentOf(written: string, assumed: Timezone | undefined): number | undefined {
  const text = written
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll(/\([^)]*\)|\[[^\]]*\]|\s+/g, ' ')
    .replaceAll('−', '-')
    .trim()
    .replace(DAY_WITH_OFFSET, '$1 0:00$2')
    .replace(COMPACT, (_, y, m, d, h = '0', min = '0', s = '0') => `${y}-${m}-${d} ${h}:${min}:${s}`);
  if (/^\d{10}(?:\d{3})?$/.test(text)) return Number(text.padEnd(13, '0'));

  const time = TIME.exec(text);
  const [, hours = '0', minutes = '0', seconds = '0', fraction = '', half, zoneName, after = ''] = time ?? [];
  // Only a year may follow the time, as in `Tue Mar 5 10:00:00 UTC 2024`, unless the time comes first.
  const before = text.slice(0, time?.index);
  const day = (zoneName || !/\d/.test(after) ? dayOf(before) : undefined) ?? dayOf(`${before} ${after}`);
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  if (!day || hour > 24 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;

  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  const wallClock = Date.UTC(
    day[0],
    day[1] - 1,
    day[2],
    hour,
    Number(minutes),
    Number(seconds),
    milliseconds,
  );
  if (zoneName) return (writtenZone(zoneName) ?? assumed)?.(wallClock);
  return assumed?.(wallClock) ?? wallClock;
}

function dayOf(text: string): Day | undefined {
  const numbers = text.match(/\d+/g) ?? [];
  // The last, because a weekday may look like a month: `mar, 5 nov 2024`.
  const month = text
    .match(/\p{L}+/gu)
    ?.map(monthOf)
    .findLast(Boolean);
  const day =
    numbers.length === 3 && /\d\D{1,2}\d+\D{1,2}\d/.test(text)
      ? numericDay(text, numbers)
      : namedDay(month, numbers);
  if (!day) return undefined;
  const date = new Date(Date.UTC(day[0], day[1] - 1, day[2]));
  const exists = date.getUTCMonth() === day[1] - 1 && date.getUTCDate() === day[2];
  return exists && day[0] >= 1000 && day[0] <= 9999 ? day : undefined;
}

function namedDay(month: number | undefined, [first, second, extra]: string[]): Day | undefined {
  if (!month || !first || !second || extra) return undefined;
  const [day, year] = first.length === 4 ? [second, first] : [first, second];
  return [fullYear(year), month, Number(day)];
}

function numericDay(text: string, numbers: string[]): Day | undefined {
  const [a, b, c] = numbers.map(Number) as Day;
  if (numbers[0]!.length === 4) return [a, b, c];
  const year = fullYear(numbers[2]!);
  if (a > 12 || a === b || /\d\. ?\d+\./.test(text)) return [year, b, a];
  // `03/05/2024` is in March or in May.
  return b > 12 ? [year, a, b] : undefined;
}

/** RFC 2822's rule for a year of two digits. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 2 ? year + (year < 50 ? 2000 : 1900) : year;
}
