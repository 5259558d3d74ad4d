import { simplified } from '../validation/typed-number.js';
import { storedDate, toDate } from '../wording/iso-dates.js';
import { fromWallTime } from '../wording/zones.js';
import { type Cell, textOf } from './cells.js';
import { dateWords, folded } from './date-words.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

interface Written {
  /** The day in each order that makes it a real one. */
  days: Map<DateOrder, string>;
  needsOrder: boolean;
  time: string;
  zone: string | undefined;
}

const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];
const LONGEST = 100;
const TIME = new RegExp(
  String.raw`(?:(?<=\d)t|[\s,]+|(?<=日))(?<early>上午|下午)?\s*(?<hour>\d\d?)` +
    String.raw`(?:(?::| ?h ?)(?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d+)?))?|(?=\s*(?:[ap]\.? ?m|uhr)))` +
    String.raw`\s*(?:(?<late>[ap])\.? ?m\.?|uhr|h)?\s*(?<utc>z|utc|gmt)?\s*(?:(?<offset>[+-]\d\d?):?(?<rest>\d\d)?)?$`,
);
const NUMERIC = /^(\d+) ?([-/. ]) ?(\d+) ?\2 ?(\d+)\.?$/;
const YEAR_FIRST = /^(?:(\d{4})(\d\d)(\d\d)|(\d+) ?年 ?(\d+) ?月 ?(\d+) ?[日号]?)$/;

/** The orders in which the cell is a real date, or `undefined` if it needs none or is no date. */
export function ordersOf(cell: Cell): DateOrder[] | undefined {
  const written = read(cell);
  return written?.needsOrder ? [...written.days.keys()] : undefined;
}

/** The day as it is written, such as `2030-01-31`. An ambiguous one is never guessed. */
export function dayIn(cell: Cell, order: DateOrder | undefined): string | undefined {
  const written = read(cell);
  return written && dayOf(written, order);
}

/** ISO 8601 in UTC. A time with no zone is what the clocks of `timeZone` show. */
export function momentIn(cell: Cell, order: DateOrder | undefined, timeZone: string): string | undefined {
  const written = read(cell);
  const date = written && storedDate(`${dayOf(written, order)}T${written.time}${written.zone ?? ''}`);
  return (date && !written.zone ? fromWallTime(date, timeZone) : date)?.toISOString();
}

function dayOf({ days, needsOrder }: Written, order: DateOrder | undefined): string | undefined {
  if (needsOrder && order) return days.get(order);
  return needsOrder && days.size > 1 ? undefined : [...days.values()][0];
}

function read(cell: Cell): Written | undefined {
  const typed = textOf(cell);
  if (typed.length > LONGEST) return undefined;
  const text = folded(simplified(typed)).replace(/ ?\(?(?:星期|周)[一二三四五六日天]\)?/, '');
  const clock = TIME.exec(text);
  const time = timeOf(clock?.groups ?? {});
  const [orders, parts] = partsOf(text.slice(0, clock?.index));
  const days = new Map<DateOrder, string>();
  for (const order of orders) {
    const day = isoDay(parts[order.indexOf('y')]!, parts[order.indexOf('m')]!, parts[order.indexOf('d')]!);
    if (day) days.set(order, day);
  }
  if (!time || days.size === 0) return undefined;
  const readsAlike = days.size > 1 && new Set(days.values()).size === 1;
  return { days, needsOrder: orders.length > 1 && !readsAlike, ...time };
}

/** A date's three numbers, and the orders that its spelling leaves open. */
function partsOf(text: string): [orders: DateOrder[], parts: string[]] {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return [['ymd'], yearFirst.slice(1).filter(Boolean)];

  const { months, others } = dateWords();
  const words: string[] = text.match(/\p{L}+/gu) ?? [];
  const numbers = text.match(/\d+/g) ?? [];
  // "Mar" is March, and also Tuesday in French and Spanish.
  const month = numbers.length === 2 ? words.findLast((word) => months.has(word)) : undefined;
  if (words.some((word) => word !== month && !others.has(word))) return [[], []];
  if (month) {
    const [day, year] = numbers[0]!.length === 4 ? numbers.toReversed() : numbers;
    return [['dmy'], [day!, String(months.get(month)), year!]];
  }
  const [, first, , second, third] =
    NUMERIC.exec(text.replace(/^\p{L}[\p{L}\s.,-]*|[\s,]+\p{L}+$/gu, '')) ?? [];
  if (!first) return [[], []];
  return [first.length === 4 ? ['ymd'] : ORDERS, [first, second!, third!]];
}

function isoDay(year: string, month: string, day: string): string | undefined {
  // As in RFC 5322, 00 to 49 are of this century.
  const century = year.length === 2 ? (year < '50' ? '20' : '19') : '';
  const text = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return toDate(text) && text;
}

function timeOf(parts: Partial<Record<string, string>>): Pick<Written, 'time' | 'zone'> | undefined {
  const { hour = '0', minute = '00', second = '00', early, late = early, utc, offset, rest = '00' } = parts;
  if (late && Number(hour) > 12) return undefined;
  const hours = late ? (Number(hour) % 12) + (late === 'p' || late === '下午' ? 12 : 0) : Number(hour);
  const time = `${String(hours).padStart(2, '0')}:${minute}:${second.replace(',', '.')}`;
  const zone = offset ? `${offset[0]}${offset.slice(1).padStart(2, '0')}:${rest}` : utc && 'Z';
  return toDate(`2000-01-01T${time}${zone ?? ''}`) && { time, zone };
}
