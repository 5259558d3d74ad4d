import { monthOf } from './months.js';

type Day = [year: number, month: number, day: number];

/** The day of the calendar that lower-case text names, if that day exists and is not in doubt. */
export function dayOf(text: string): Day | undefined {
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
  // `24-03-05` is in 2024 or in 2005.
  if (/\b\d\d-\d\d-\d\d\b/.test(text)) return undefined;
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
