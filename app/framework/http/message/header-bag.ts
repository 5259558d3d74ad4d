import { PlinthError } from '../../plinth-error.js';
import { isRecord, wrongArgument } from './arguments.js';

export type HeaderValue = string | number | readonly string[];
export type HeaderRecord = Readonly<Record<string, HeaderValue>>;

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
export const NOT_FIELD_TEXT = /[^\t\x20-\x7e\x80-\xff]/;
const PLAIN_VALUE = /^[!-~](?:[ -~]*[!-~])?$/;
// Without the look-behind, a long run of blanks inside a value takes quadratic time.
const OUTER_BLANKS = /^[\t ]+|(?<![\t ])[\t ]+$/g;

/** The lower-case items of a header that lists tokens. */
export function tokensOf(line: string): string[] {
  return line.toLowerCase().match(/[^\s,]+/g) ?? [];
}

/**
 * Immutable headers that ignore letter case and keep their spelling. They are one flat list of names and
 * values, the form that Node both gives and takes, so nothing is converted on the way in or out.
 */
export class HeaderBag {
  static readonly empty = new HeaderBag([]);

  constructor(readonly flat: readonly string[]) {}

  static from(headers: HeaderRecord | undefined): HeaderBag {
    if (headers === undefined) return HeaderBag.empty;
    if (!isRecord(headers)) {
      const wanted = 'Give headers as an object of names and values, such as Object.fromEntries() makes';
      throw wrongArgument('E_INVALID_HEADER', wanted, headers);
    }
    const flat: string[] = [];
    for (const [name, value] of Object.entries(headers)) flat.push(...checkedLines(checkedName(name), value));
    return new HeaderBag(flat);
  }

  has(name: string): boolean {
    return this.#find(name, 0) >= 0;
  }

  get(name: string): string[] {
    const values: string[] = [];
    for (let at = this.#find(name, 0); at >= 0; at = this.#find(name, at + 2))
      values.push(this.flat[at + 1]!);
    return values;
  }

  line(name: string): string {
    const at = this.#find(name, 0);
    if (at < 0) return '';
    return this.#find(name, at + 2) < 0 ? this.flat[at + 1]! : this.get(name).join(', ');
  }

  toRecord(): Record<string, string[]> {
    const byName = new Map<string, [string, string[]]>();
    for (let at = 0; at < this.flat.length; at += 2) {
      const name = this.flat[at]!;
      const entry = byName.get(name.toLowerCase()) ?? [name, []];
      entry[1].push(this.flat[at + 1]!);
      byName.set(name.toLowerCase(), entry);
    }
    return Object.fromEntries(byName.values());
  }

  set(name: string, value: HeaderValue): HeaderBag {
    const lines = checkedLines(checkedName(name), value);
    return new HeaderBag([...this.without(name).flat, ...lines]);
  }

  add(name: string, value: HeaderValue): HeaderBag {
    const spelling = this.flat[this.#find(checkedName(name), 0)] ?? name;
    return new HeaderBag([...this.flat, ...checkedLines(spelling, value)]);
  }

  without(name: string): HeaderBag {
    const at = this.#find(name, 0);
    return at < 0 ? this : new HeaderBag(this.flat.toSpliced(at, 2)).without(name);
  }

  /** Adds those of `defaults` that are not set here. */
  withDefaults(defaults: HeaderBag): HeaderBag {
    const flat = this.flat.slice();
    for (let at = 0; at < defaults.flat.length; at += 2) {
      if (!this.has(defaults.flat[at]!)) flat.push(defaults.flat[at]!, defaults.flat[at + 1]!);
    }
    return new HeaderBag(flat);
  }

  #find(name: string, from: number): number {
    const { flat } = this;
    const last = name.length - 1;
    for (let at = from; at < flat.length; at += 2) {
      const other = flat[at]!;
      // Length and last letter rule out nearly every other name, with no new string made.
      if (other.length !== name.length || (other.charCodeAt(last) | 32) !== (name.charCodeAt(last) | 32))
        continue;
      if (other === name || other.toLowerCase() === name.toLowerCase()) return at;
    }
    return -1;
  }
}

function checkedName(name: string): string {
  if (typeof name === 'string' && TOKEN.test(name)) return name;
  throw new PlinthError('E_INVALID_HEADER', `${JSON.stringify(name)} is not a valid header name.`);
}

function checkedLines(name: string, value: HeaderValue): string[] {
  if (!Array.isArray(value)) return [name, checkedValue(name, value)];
  if (value.length === 0) {
    throw new PlinthError('E_INVALID_HEADER', `${name} needs a value. Use withoutHeader() to remove it.`);
  }
  return value.flatMap((one) => [name, checkedValue(name, one)]);
}

function checkedValue(name: string, value: unknown): string {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string')
    throw wrongArgument('E_INVALID_HEADER', `Give ${name} text or a number`, value);
  if (PLAIN_VALUE.test(value)) return value;
  if (!NOT_FIELD_TEXT.test(value)) return value.replace(OUTER_BLANKS, '');
  throw new PlinthError(
    'E_INVALID_HEADER',
    `The value of ${name} must be Latin-1 text with no line break or control character. ` +
      'Encode it first, for example with encodeURIComponent().',
  );
}
