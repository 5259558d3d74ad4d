/** What is known of who wrote a number. */
export interface Writer {
  language: string | undefined;
  /** Whether a person typed it. Else a program or `<input type="number">` may have, whose point is always a dot. */
  isPerson: boolean;
}

/** Stands in for a number that has two readings. No number schema accepts it, not even one that coerces. */
export class UnclearNumber {
  constructor(readonly text: string) {}

  /** The end of a sentence, with a spelling of each reading that needs no language. */
  get problem(): string {
    const whole = this.text.replace(/[.,]/, '');
    const fraction = this.text.replace(/[.,]?0*$/, '');
    const clear = fraction === this.text ? `${fraction}0` : fraction;
    return `could mean ${whole} or the decimal ${this.text}. Write ${whole} or ${clear}`;
  }
}

const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const PARTS = /^([+-]?)(?=[.,٫]?\d)([\d.,٫ ]+)(e[+-]?\d+)?$/i;
// In threes, or as in India: twos, and then a three.
const GROUPED = /^[1-9](?:\d{0,2}([., ])\d{3}(?:\1\d{3})*|\d?([, ])(?:\d\d\2)+\d{3})$/;
const LONGEST = 1500;

/** A number as people write it, in JavaScript's spelling. Text that is no number gives `undefined`. */
export function readNumber(typed: string, writer: Writer): string | UnclearNumber | undefined {
  if (typed.length > LONGEST) return undefined;
  const text = simplified(typed);
  const mark = TWO_READINGS.exec(text)?.[1];
  if (!mark) return withPoint(text, '.') ?? withPoint(text, ',') ?? withPoint(text, '٫');

  const { decimal, group } = marksOf(writer.language);
  if (mark === decimal) return text.replace(mark, '.');
  if (mark === group && (mark === ',' || writer.isPerson)) return text.replace(mark, '');
  return new UnclearNumber(text);
}

/** Whether it is like `1.234` or `1,234`, which only a language can settle. */
export function hasTwoReadings(text: string): boolean {
  return TWO_READINGS.test(text);
}

/** ASCII digits and signs, with a space for each mark that can only group. NFKC would make 52 of 5². */
function simplified(text: string): string {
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

function withPoint(text: string, point: string): string | undefined {
  const [, sign, digits, exponent = ''] = PARTS.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const [whole = '', fraction = '', ...more] = digits.split(point);
  const isWhole = /^\d*$/.test(whole) || (!exponent && GROUPED.test(whole));
  if (!isWhole || more.length > 0 || /\D/.test(fraction)) return undefined;
  return `${sign}${whole.replaceAll(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
}

/** With no language, a dot is the point, as programs write it, and a comma is in doubt. */
function marksOf(language: string | undefined): { decimal?: string; group?: string } {
  if (!language) return { decimal: '.' };
  const parts = new Intl.NumberFormat(language, { numberingSystem: 'latn' }).formatToParts(1_234_567.5);
  return Object.fromEntries(parts.map(({ type, value }) => [type, value]));
}
