import { hasZone, storedDate, toDate } from '../wording/iso-dates.js';
import { phrase } from '../wording/wording.js';
import { fromWallTime, toWallTime } from '../wording/zones.js';
import { Unreadable } from './unreadable.js';

const DAY = 24 * 60 * 60 * 1000;

/** As `toDate`, but a time with no zone is what the clocks of `timeZone` show. */
export function typedDate(text: string, timeZone = 'UTC'): Date | Unreadable | undefined {
  const date = toDate(text);
  if (!date || !text.includes(':') || hasZone(text)) return date;
  return (
    fromWallTime(date, timeZone) ??
    new Unreadable((label) => phrase('validation.skippedTime', { label, timeZone }))
  );
}

/** As much of a moment as an input of this type takes. A browser blanks one that is given more. */
export function momentText(type: string, text: string, timeZone = 'UTC'): string {
  const isTimeAlone = type === 'time' && /^\d\d:\d\d./.test(text);
  const date = storedDate(isTimeAlone ? `2000-01-01T${text}` : text);
  if (!date) return type === 'date' ? text.replace(/T.*/, '') : text;
  // A day is the one that was written, whatever it then is in UTC.
  if (type === 'date') return text.slice(0, 10);
  if (type === 'month') return text.slice(0, 7);
  if (type === 'week') return weekOf(new Date(text.slice(0, 10)));
  const shown = type === 'datetime-local' && hasZone(text) ? toWallTime(date, timeZone) : date;
  const written = shown.toISOString().replace(/(?:\.000)?Z$/, '');
  return type === 'time' ? written.slice(11) : written;
}

/** A browser may drop the zeros at the end of a time. */
export function shortestTime(text: string): string {
  return text.replace(/(?<=\d\d:\d\d)(?::00(?:\.0+)?|(:\d\d)\.0+|(:\d\d\.\d{0,2}[1-9])0+)$/, '$1$2');
}

/** An ISO week belongs to the year of its Thursday. */
function weekOf(day: Date): string {
  const thursday = new Date(day.getTime() + (4 - (day.getUTCDay() || 7)) * DAY);
  const year = thursday.toISOString().slice(0, 4);
  const week = Math.floor((thursday.getTime() - Date.parse(`${year}-01-01`)) / DAY / 7) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}
