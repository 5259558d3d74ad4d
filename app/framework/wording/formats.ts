import { inspect } from 'node:util';
import { PlinthError } from '../plinth-error.js';
import { hasZone, storedDate } from './iso-dates.js';

/** Decimal text, such as `'12.50'`, keeps every digit. */
export type Numeric = number | bigint | string;
/** Text is ISO 8601. */
export type Moment = Date | string;

const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
// By script, since Intl's own answer is `ltr` for any language that it has no data for.
const RIGHT_TO_LEFT = /Adlm|Arab|Aran|Hebr|Mand|Mend|Nkoo|Rohg|Samr|Syrc|Thaa|Yezi/;
// Options may come from data, as a currency does.
const MOST_KEPT = 200;

/** Writes numbers and dates as one language does. It keeps its `Intl` formatters, which are slow to make. */
export class Formats {
  readonly #kept = new Map<string, unknown>();
  readonly #counts = new Map<Numeric, string>();
  readonly #dates = new Map<object, Map<string, string>>();
  #direction: 'ltr' | 'rtl' | undefined;

  constructor(
    readonly language: string,
    readonly timeZone: string,
  ) {}

  get direction(): 'ltr' | 'rtl' {
    return (this.#direction ??= RIGHT_TO_LEFT.test(new Intl.Locale(this.language).maximize().script ?? '')
      ? 'rtl'
      : 'ltr');
  }

  number(value: Numeric, options?: Intl.NumberFormatOptions): string {
    const isNumber =
      typeof value === 'string'
        ? DECIMAL.test(value)
        : typeof value === 'number' || typeof value === 'bigint';
    if (!isNumber) throw new PlinthError('E_INVALID_VALUE', `${inspect(value)} is not a number.`);
    return this.#formatter('number', options, () => new Intl.NumberFormat(this.language, options)).format(
      value as number,
    );
  }

  /** A plural's `#`. The same few come again and again, and `Intl` takes a microsecond for each. */
  count(value: Numeric): string {
    return kept(this.#counts, value, () => this.number(value === 0 ? 0 : value));
  }

  /** A date takes `Intl` microseconds, and popular pages show the same ones. So those of frozen options are kept. */
  date(value: Moment, options: Intl.DateTimeFormatOptions): string {
    if (typeof value !== 'string' || !Object.isFrozen(options)) return this.#date(value, options);
    return kept(
      kept(this.#dates, options, () => new Map<string, string>()),
      value,
      () => this.#date(value, options),
    );
  }

  #date(value: Moment, options: Intl.DateTimeFormatOptions): string {
    // A day, or a time with no zone, is shown as it is written, wherever the reader is.
    const isLocal = typeof value === 'string' && !hasZone(value);
    const date = typeof value === 'string' ? storedDate(value) : value;
    if (!(date instanceof Date) || Number.isNaN(date.getTime()))
      throw new PlinthError('E_INVALID_VALUE', `${inspect(value)} is not a date, nor ISO 8601 text.`);
    const make = (): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat(this.language, {
        ...options,
        timeZone: isLocal ? 'UTC' : (options.timeZone ?? this.timeZone),
      });
    return this.#formatter(isLocal ? 'day' : 'moment', options, make).format(date);
  }

  /** `a, b and c`. */
  list(items: readonly string[]): string {
    // Plinth's English has no comma before the "and".
    const language = this.language === 'en' ? 'en-GB' : this.language;
    return this.#formatter('list', undefined, () => new Intl.ListFormat(language)).format(items);
  }

  #formatter<Formatter>(kind: string, options: object | undefined, make: () => Formatter): Formatter {
    return kept(this.#kept, options ? kind + JSON.stringify(options) : kind, make) as Formatter;
  }
}

/** What `cache` has under the key, made if it is not there. A cache that is full starts again. */
export function kept<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const made = make();
  if (cache.size >= MOST_KEPT) cache.clear();
  cache.set(key, made);
  return made;
}
