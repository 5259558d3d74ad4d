import { z } from 'zod';
import { PlinthError } from '../plinth-error.js';
import { layersOf } from '../validation/schema-layers.js';
import { phrase, type Phrase } from '../wording/wording.js';

export interface Currency {
  code: string;
  /** How many decimals it has. */
  digits: number;
}

const MOST_DIGITS = 15;
const currencies = new WeakMap<object, Currency>();

/**
 * The schemas of an amount. `input` takes `"12.50"` and gives 1250, for a column of whole minor units.
 * `output` is that text again.
 */
export function moneyIn(code: string): { input: z.ZodType<number, string | number>; output: z.ZodString } {
  if (!Intl.supportedValuesOf('currency').includes(code))
    throw new PlinthError('E_INVALID_OPTION', `"${code}" is no currency. Give its ISO code, such as EUR.`);
  const format = new Intl.NumberFormat('en', { style: 'currency', currency: code });
  const currency = { code, digits: format.resolvedOptions().maximumFractionDigits! };
  const example = amountOf(1250, currency);
  const meta = { description: `An amount in ${code}.`, examples: [example] };

  const toUnits = z.transform((given: string | number, { issues }) => {
    const units = unitsOf(String(given).trim(), currency);
    if (units !== undefined) return units;
    const problem = (label: Phrase): Phrase =>
      phrase('resource.amount', { label, example, digits: currency.digits });
    issues.push({ code: 'custom', message: 'Invalid input', problem, input: given });
    return z.NEVER;
  });
  const output = z.string().meta(meta);
  currencies.set(toUnits, currency).set(output, currency);
  return { input: z.union([z.string(), z.number()]).meta(meta).pipe(toUnits), output };
}

/** Also finds a schema that `.meta()` or a check has copied. */
export function currencyOf(schema: unknown): Currency | undefined {
  const own = (layer: unknown): Currency | undefined =>
    layer ? (currencies.get(layer) ?? own((layer as z.ZodType)._zod.parent)) : undefined;
  return layersOf(schema).map(own).find(Boolean);
}

export function amountOf(units: number, { digits }: Currency): string {
  const text = String(Math.abs(units)).padStart(digits + 1, '0');
  return (units < 0 ? '-' : '') + (digits > 0 ? `${text.slice(0, -digits)}.${text.slice(-digits)}` : text);
}

/** By its digits, so that nothing is rounded. */
function unitsOf(amount: string, { digits }: Currency): number | undefined {
  const [, sign, whole, fraction = ''] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(amount) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(digits))) return undefined;
  const units = Number(whole + fraction.slice(0, digits).padEnd(digits, '0'));
  if (units >= 10 ** MOST_DIGITS) return undefined;
  return sign === '-' ? 0 - units : units;
}
