import type {
  DateElement,
  MessageFormatElement as Element,
  NumberElement,
  PluralElement,
  SelectElement,
  TimeElement,
} from '@formatjs/icu-messageformat-parser';
import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';
import { kept, type Formats, type Moment, type Numeric } from './formats.js';

export type Values = Readonly<Record<string, unknown>>;
export type ArgumentKind = 'text' | 'choice' | 'number' | 'date' | 'tag';

/** How a message's parts are written: as plain text, or as HTML. */
export interface Markup {
  text(text: string): string;
  /** `value` is what the caller gave under the tag's name. `inner` is written already. */
  tag(name: string, value: unknown, inner: string): string;
}

export const PLAIN: Markup = {
  text: (text) => text,
  tag: (_, value, inner) => (typeof value === 'string' ? `${inner} (${value})` : inner),
};

/** These tags stand for themselves, and need no value. */
const EMPHASIS: ReadonlySet<string> = new Set(['b', 'i', 'strong', 'em', 'code']);

const CATEGORY = /^(?:zero|one|two|few|many|other|=-?\d+)$/;
const NUMBER_STYLES: Record<string, Intl.NumberFormatOptions> = {
  integer: { maximumFractionDigits: 0 },
  percent: { style: 'percent' },
};

interface Call {
  values: Values;
  formats: Formats;
  markup: Markup;
}

/** `count` is that of the plural around the part. */
type Part = (call: Call, count: Numeric) => string;

/** An ICU message, compiled. A mistake in its source throws here, and not when it is first shown. */
export class Message {
  readonly arguments = new Map<string, ArgumentKind>();
  readonly #write: Part | undefined;

  constructor(
    readonly key: string,
    readonly source: string,
    /** The language that it is written in, whose plural rules it follows. */
    private readonly language: string,
  ) {
    // Most messages are plain, and an app that shows only those never loads the parser.
    if (!/[{<]|''|'[}>]/.test(source)) return;
    const { parse } = load('@formatjs/icu-messageformat-parser');
    this.#write = this.#compileAll(parse(source, { locale: new Intl.Locale(language) }));
  }

  format(values: Values, formats: Formats, markup = PLAIN): string {
    return this.#write ? this.#write({ values, formats, markup }, 0) : markup.text(this.source);
  }

  #compileAll(elements: Element[]): Part {
    const [first = (): string => '', ...rest] = elements.map((element) => this.#compile(element));
    return rest.reduce((start, part) => (call, count) => start(call, count) + part(call, count), first);
  }

  #compile(element: Element): Part {
    const { TYPE } = load('@formatjs/icu-messageformat-parser');
    switch (element.type) {
      case TYPE.literal:
        return ({ markup }) => markup.text(element.value);
      case TYPE.pound:
        return ({ formats, markup }, count) => markup.text(formats.count(count));
      case TYPE.argument: {
        const read = this.#declare<string | null>(element.value, 'text');
        return (call) => call.markup.text(String(read(call) ?? ''));
      }
      case TYPE.number:
        return this.#number(element);
      case TYPE.date:
        return this.#moment(element, 'dateStyle');
      case TYPE.time:
        return this.#moment(element, 'timeStyle');
      case TYPE.select: {
        const read = this.#declare<string>(element.value, 'choice');
        const cases = this.#cases(element);
        return (call, count) => (cases.get(String(read(call))) ?? cases.get('other')!)(call, count);
      }
      case TYPE.plural:
        return this.#plural(element);
      case TYPE.tag: {
        const read = EMPHASIS.has(element.value) ? undefined : this.#declare(element.value, 'tag');
        const inner = this.#compileAll(element.children);
        return (call, count) => call.markup.tag(element.value, read?.(call), inner(call, count));
      }
    }
  }

  #number({ value: name, style }: NumberElement): Part {
    const read = this.#declare<Numeric>(name, 'number');
    if (typeof style === 'string' && !Object.hasOwn(NUMBER_STYLES, style))
      throw new Error(
        `a number's style is integer, percent or a skeleton such as ::currency/EUR, not ${style}`,
      );
    const { scale, ...options }: Intl.NumberFormatOptions & { scale?: number } =
      typeof style === 'string' ? NUMBER_STYLES[style]! : ((style?.parsedOptions as object) ?? {});
    // A skeleton may be wrong. Trying a named style too would load Intl's data at every start.
    if (typeof style === 'object' && style) new Intl.NumberFormat(this.language, options).format(0);
    return (call) =>
      call.markup.text(call.formats.number(scale ? Number(read(call)) * scale : read(call), options));
  }

  #moment({ value: name, style }: DateElement | TimeElement, option: 'dateStyle' | 'timeStyle'): Part {
    const read = this.#declare<Moment>(name, 'date');
    if (typeof style === 'string' && !['short', 'medium', 'long', 'full'].includes(style))
      throw new Error(
        `a date's style is short, medium, long, full or a skeleton such as ::yMMMd, not ${style}`,
      );
    const options =
      style && typeof style === 'object' ? style.parsedOptions : { [option]: style ?? 'medium' };
    return (call) => call.markup.text(call.formats.date(read(call), options));
  }

  #plural(element: PluralElement): Part {
    const read = this.#declare<Numeric>(element.value, 'number');
    const cases = this.#cases(element);
    const unknown = [...cases.keys()].find((name) => !CATEGORY.test(name));
    if (unknown)
      throw new Error(`a plural's cases are zero, one, two, few, many, other and =0, not ${unknown}`);
    const { offset, pluralType } = element;
    const rules = new Intl.PluralRules(this.language, { type: pluralType });
    const caseFor = (given: number): Part =>
      cases.get(`=${given}`) ?? cases.get(rules.select(given - offset)) ?? cases.get('other')!;
    const chosen = new Map<Numeric, Part>();
    return (call) => {
      const given = read(call);
      return kept(chosen, given, () => caseFor(Number(given)))(call, offset ? Number(given) - offset : given);
    };
  }

  #cases({ options }: SelectElement | PluralElement): Map<string, Part> {
    return new Map(Object.entries(options).map(([name, { value }]) => [name, this.#compileAll(value)]));
  }

  /** Notes an argument, and gives the function that reads its value. */
  #declare<Value>(name: string, kind: ArgumentKind): (call: Call) => Value {
    const known = this.arguments.get(name) ?? kind;
    const both = commonKind(known, kind);
    if (!both) throw new Error(`${name} is both a ${known} and a ${kind}`);
    this.arguments.set(name, both);
    return ({ values }) => {
      const value = values[name];
      if (value !== undefined) return value as Value;
      throw new PlinthError('E_MISSING_ARGUMENT', `The message '${this.key}' needs a value for ${name}.`);
    };
  }
}

/** The kind of value that serves both uses, if one does. A number can be shown as text or chosen by, too. */
export function commonKind(one: ArgumentKind, other: ArgumentKind): ArgumentKind | undefined {
  if (one === other) return one;
  const pair = [one, other];
  if (pair.includes('tag') || pair.includes('date')) return undefined;
  return pair.includes('number') ? 'number' : 'text';
}
