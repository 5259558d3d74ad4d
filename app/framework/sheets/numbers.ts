import { simplified, withPoint } from '../validation/typed-number.js';
import { kept } from '../wording/formats.js';
import { type Cell, plainDigits, textOf } from './cells.js';

export type DecimalMark = '.' | ',';

const MARKS: DecimalMark[] = ['.', ','];
const LONGEST = 400;
const PARTS = /^(\D*?)((?:(?<!\p{L})[.,])?\d[\d.,\s]*?(?:(?<=\d)e[+-]?\d{1,3})?)(?<=\d)(\D*)$/iu;
// The accounting format shows zero as a dash beside the currency's sign.
const ACCOUNTING_ZERO = /^(?=.*\p{Sc})(?<before>[^\d-]*)-(?<after>[^\d-]*)$/u;
// Signs that people write and `Intl` does not.
const LOCAL_SIGNS: Readonly<Record<string, string[]>> = { CHF: ['FR'], CNY: ['元', 'RMB'], JPY: ['円'] };
const signs = new Map<string | undefined, Set<string>>();

/** The decimal marks under which the cell is a number, or `undefined` if it needs none or is no number. */
export function marksOf(cell: Cell): DecimalMark[] | undefined {
  const readings = readingsOf(
    cell,
    (sign) => /^[A-Z]{0,3}\p{Sc}[A-Z]{0,3}$/u.test(sign) || signsOf().has(sign),
  );
  return readings['.'] === readings[','] ? undefined : MARKS.filter((mark) => readings[mark]);
}

/** Exact decimal text. `mark` settles only a cell with two readings. Only `currency` may stand beside it. */
export function decimalIn(cell: Cell, mark: DecimalMark | undefined, currency?: string): string | undefined {
  const readings = readingsOf(cell, (sign) => !!currency && signsOf(currency.toUpperCase()).has(sign));
  const { '.': dot, ',': comma } = readings;
  return dot && comma && dot !== comma ? mark && readings[mark] : (dot ?? comma);
}

function readingsOf(cell: Cell, isCurrency: (sign: string) => boolean): { [_ in DecimalMark]?: string } {
  if (typeof cell === 'number') return Number.isFinite(cell) ? { '.': textOf(cell), ',': textOf(cell) } : {};
  if (typeof cell !== 'string' || cell.length > LONGEST) return {};
  // The dash in `12,-` stands for no cents, not for a minus.
  const text = simplified(cell)
    .replace(/(?<=\d[.,])-+(?=\D*$)/, '00')
    .replace(ACCOUNTING_ZERO, '$<before>0$<after>');
  const [, before, digits, after] = PARTS.exec(text) ?? [];
  if (digits === undefined) return {};

  const around = `${before}0${after}`.normalize('NFKC');
  const negation = around.replaceAll(/[^-+()0]/g, '');
  const sign = bare(around.replaceAll(/[-+()0]/g, ''));
  if (!/^(?:[-+]?0|0[-+]|\(0\))$/.test(negation) || (sign ? !isCurrency(sign) : around.includes('.')))
    return {};
  const minus = /[-(]/.test(negation) && /[1-9]/.test(digits) ? '-' : '';
  const read = (mark: DecimalMark): [DecimalMark, string][] => {
    const number = withPoint(digits, mark);
    return number ? [[mark, minus + plainDigits(number)]] : [];
  };
  return Object.fromEntries(MARKS.flatMap(read));
}

/** How a currency is written, or how any is. */
function signsOf(currency?: string): Set<string> {
  return kept(signs, currency, () => {
    const written = (currency ? [currency] : Intl.supportedValuesOf('currency')).flatMap((code) => [
      code,
      ...(LOCAL_SIGNS[code] ?? []),
      symbolOf(code, 'en', 'narrowSymbol'),
      ...(currency ? ['en', 'de', 'es', 'fr', 'pt', 'zh'] : []).map((tag) => symbolOf(code, tag, 'symbol')),
    ]);
    return new Set(written.map(bare));
  });
}

function symbolOf(currency: string, language: string, currencyDisplay: 'symbol' | 'narrowSymbol'): string {
  const parts = new Intl.NumberFormat(language, {
    style: 'currency',
    currency,
    currencyDisplay,
  }).formatToParts(1);
  return parts.find(({ type }) => type === 'currency')!.value;
}

function bare(sign: string): string {
  return sign.normalize('NFKC').replaceAll(/[\s.]/g, '').toUpperCase();
}
