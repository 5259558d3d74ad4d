import { phrase } from '../wording/wording.js';
import { Unreadable } from './unreadable.js';

/** What is known of who wrote a number. */
export interface Writer {
  language: string | undefined;
  /** Whether a person typed it. Else a program or `<input type="number">` may have, whose point is always a dot. */
  isPerson: boolean;
}

const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const PARTS = /^([+-]?)(?=[.,٫]?\d)([\d.,٫ ]+)(e[+-]?\d+)?$/i;
// In threes, or as in India: twos, and then a three.
const GROUPED = /^[1-9](?:\d{0,2}([., ])\d{3}(?:\1\d{3})*|\d?([, ])(?:\d\d\2)+\d{3})$/;
const LONGEST = 1500;

/** A number as people write it, in JavaScript's spelling. Text that is no number gives `undefined`. */
export function readNumber(typed: string, writer: Writer): string | Unreadable | undefined {
  if (typed.length > LONGEST) return undefined;
  const text = simplified(typed);
  const mark = TWO_READINGS.exec(text)?.[1];
  if (!mark) return withPoint(text, '.') ?? withPoint(text, ',') ?? withPoint(text, '٫');

  const { decimal, group } = marksOf(writer.language);
  if (mark === decimal) return text.replace(mark, '.');
  if (mark === group && (mark === ',' || writer.isPerson)) return text.replace(mark, '');
  return unclear(text);
}

/** Its message has a spelling of each reading that needs no language. */
function unclear(typed: string): Unreadable {
  const whole = typed.replace(/[.,]/, '');
  const fraction = typed.replace(/[.,]?0*$/, '');
  const decimal = fraction === typed ? `${fraction}0` : fraction;
  return new Unreadable((label) => phrase('validation.unclearNumber', { label, typed, whole, decimal }));
}

/** Whether it is like `1.234` or `1,234`, which only a language can settle. */
export function hasTwoReadings(text: string): boolean {
  return TWO_READINGS.test(text);
}

/** ASCII digits and signs, with a space for each mark that can only group. NFKC would make 52 of 5². */
export function simplified(text: string): string {
  return text
    .replaceAll(/\p{Default_Ignorable_Code_Point}/gu, '')
    .trim()
    .replaceAll(/[^\P{Nd}0-9]/gu, digitOf)
    .replaceAll(/[＋，．]/g, (wide) => wide.normalize('NFKC'))
    .replaceAll(/[−－‐‑‒–﹣]/g, '-')
    .replaceAll(/(?<=\d)[\p{Zs}'’‘ʼ＇٬](?=\d)/gu, ' ');
}

/** Unicode keeps each script's digits together, from 0 to 9, and some such runs follow one another. */
function digitOf(digit: string): string {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0)! - before - 1))) before++;
  return String(before % 10);
}

/** `text`, once simplified, in JavaScript's spelling, if it is a number with this decimal point. */
export function withPoint(text: string, point: string): string | undefined {
  const [, sign, digits, exponent = ''] = PARTS.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const [whole = '', fraction = '', ...more] = digits.split(point);
  const isWhole = /^\d*$/.test(whole) || (!exponent && GROUPED.test(whole));
  if (!isWhole || more.length > 0 || /\D/.test(fraction)) return undefined;
  return `${sign}${whole.replaceAll(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
}

/** With no language, a dot is the point, as programs write it, and a comma is in doubt. */
export function marksOf(language: string | undefined): { decimal?: string; group?: string } {
  if (!language) return { decimal: '.' };
  const parts = new Intl.NumberFormat(language, { numberingSystem: 'latn' }).formatToParts(1_234_567.5);
  return Object.fromEntries(parts.map(({ type, value }) => [type, value]));
}
