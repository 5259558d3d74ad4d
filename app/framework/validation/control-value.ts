import { domainToASCII } from 'node:url';
import { toText } from '../views/escape.js';
import type { ControlMark } from './control-marks.js';
import { momentText } from './moments.js';
import { hasTwoReadings } from './typed-number.js';

const MOMENTS = ['date', 'month', 'week', 'time', 'datetime-local'];
const LINES = ['text', 'search', 'tel', 'url', 'email'];

/** The text for an input. `isInitial` says that text is the page's own, and not what a person has typed. */
export function inputText(type: string, value: unknown, isInitial: boolean, timeZone?: string): string {
  const text = textOf(value);
  if (MOMENTS.includes(type)) return momentText(type, text, timeZone);
  // In German 1.234 is over a thousand, but 1.2340 is the same everywhere.
  const isStored = isInitial || typeof value === 'number';
  return type === 'number' && isStored && hasTwoReadings(text) && text.includes('.') ? `${text}0` : text;
}

/** What the server must know to read an input that has this text now, and had `initial` at first. */
export function inputMark(
  type: string,
  text: string,
  initial: unknown,
  timeZone?: string,
): ControlMark | undefined {
  // Where such text is there already, nobody knows who wrote it.
  if (type === 'number' && hasTwoReadings(text)) return undefined;
  if (type === 'number')
    return {
      numbers: 'typed',
      ...(hasTwoReadings(textOf(initial)) && text === `${textOf(initial)}0` && { padded: text }),
    };
  if (type === 'range') return { numbers: 'written' };
  const whole = textOf(initial);
  if (hasTwoReadings(whole) && (type === 'hidden' || typeof initial === 'number'))
    return { shown: whole, numbers: 'written' };

  const shown = sentBack(type, whole, timeZone);
  if (shown === whole) return undefined;
  // A schema of free text has always had a day, or a time in UTC, as the control writes it.
  const isUtc = /:\d\d(?:\.\d{1,3})?Z$/.test(whole) && shown === momentText(type, whole);
  const isOwnForm = type === 'date' || (type === 'datetime-local' && isUtc);
  return { shown, whole, isText: typeof initial === 'string' && !isOwnForm };
}

/** What a browser sends for an untouched input, by HTML's rules of value sanitization. */
function sentBack(type: string, text: string, timeZone: string | undefined): string {
  if (MOMENTS.includes(type)) return momentText(type, text, timeZone);
  if (type === 'color') return text.toLowerCase();
  if (!LINES.includes(type)) return text;
  const line = text.replaceAll(/[\r\n]/g, '');
  if (type !== 'url' && type !== 'email') return line;
  const trimmed = line.replaceAll(/^[ \t\f]+|(?<![ \t\f])[ \t\f]+$/g, '');
  // Chromium sends an address's domain as Punycode.
  const isInternational = type === 'email' && /\P{ASCII}/u.test(trimmed);
  return isInternational ? trimmed.replace(/(?<=@)[^@]+$/, (domain) => domainToASCII(domain)) : trimmed;
}

function textOf(value: unknown): string {
  return toText(value instanceof Date ? value.toJSON() : value);
}
