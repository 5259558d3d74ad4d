import { load } from '../commonjs.js';
import { PROVIDED_BY } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';
import { Formats, kept } from '../wording/formats.js';
import type { Message } from '../wording/message.js';
import type { Preferences } from '../wording/reader.js';
import { Wording, type FindMessage } from '../wording/wording.js';
import { isTimeZone } from '../wording/zones.js';
import { faultsIn } from './catalogue-faults.js';
import { lineageOf, readCatalogues, type Catalogue } from './catalogue.js';
import { matchLanguage } from './match-language.js';
import { shippedMessage } from './shipped.js';
import type { Translator } from './translator.js';
import { Visitor } from './visitor.js';

export interface Language {
  /** Such as `de` or `pt-BR`. */
  tag: string;
  /** What its speakers call it, such as `Deutsch`. */
  name: string;
}

const LONGEST_HEADER = 500;

/**
 * The app's catalogues. Inject it where there is no request, or to speak to someone other than the visitor.
 *
 * @example const { t } = this.translations.for(user);
 */
export class Translations {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideTranslations()';
  #languages: readonly Language[] | undefined;
  readonly #catalogues: ReadonlyMap<string, Catalogue>;
  readonly #finders: ReadonlyMap<string, FindMessage>;
  readonly #default: string;
  readonly #timeZone: string;
  readonly #matches = new Map<string, string>();
  readonly #wordings = new Map<string, Wording>();

  /** @internal */
  constructor(directory: string, defaultLanguage: string, timeZone: string) {
    this.#catalogues = readCatalogues(directory);
    this.#default = defaultLanguage;
    this.#timeZone = timeZone;
    const tags = [...this.#catalogues.keys()];
    if (!tags.includes(defaultLanguage)) {
      throw new PlinthError(
        'E_NO_CATALOGUE',
        `There is no ${directory}/${defaultLanguage}.json. Create it, or name another defaultLanguage.`,
      );
    }
    if (!isTimeZone(timeZone))
      throw new PlinthError(
        'E_INVALID_OPTION',
        `timeZone must be a name such as Europe/Berlin, not ${String(timeZone)}.`,
      );
    const fatal = faultsIn(this.#catalogues, defaultLanguage).filter(({ isFatal }) => isFatal);
    if (fatal.length > 0)
      throw new PlinthError('E_INVALID_CATALOGUE', fatal.map(({ text }) => text).join('\n'));

    this.#finders = new Map(tags.map((tag) => [tag, this.#finderFor(tag)]));
  }

  /** One for each catalogue. */
  get languages(): readonly Language[] {
    return (this.#languages ??= Array.from(this.#catalogues.keys(), (tag) => ({ tag, name: nameOf(tag) })));
  }

  /** A translator for a language and a time zone, such as a user's. For either that is unknown, it has the default. */
  for(preferences: Preferences): Translator {
    const visitor = new Visitor(this);
    visitor.prefer(preferences);
    return visitor.translator;
  }

  /** @internal The app's language for a tag or an `Accept-Language` header, if it has one. */
  match(header: unknown): string | undefined {
    if (typeof header !== 'string' || header === '') return undefined;
    const line = header.slice(0, LONGEST_HEADER);
    const match = (): string => {
      const negotiator = new (load('negotiator'))({ headers: { 'accept-language': line } });
      return matchLanguage(negotiator.languages(), [...this.#catalogues.keys()]) ?? '';
    };
    return kept(this.#matches, line, match) || undefined;
  }

  /** @internal */
  wordingFor(language = this.#default, timeZone?: string): Wording {
    const make = (): Wording =>
      new Wording(new Formats(language, timeZone ?? this.#timeZone), this.#finders.get(language)!);
    return kept(this.#wordings, timeZone ? `${language} ${timeZone}` : language, make);
  }

  /** @internal */
  get keys(): string[] {
    return [...this.#catalogues.get(this.#default)!.messages.keys()];
  }

  /** A language's own message wins, Plinth's translation included, over any of the default language. */
  #finderFor(language: string): FindMessage {
    const fallbacks = [...lineageOf(language), ...lineageOf(this.#default)];
    const found = new Map<string, Message>();
    return (key) => {
      const known = found.get(key);
      if (known) return known;
      for (const tag of fallbacks) {
        const message = this.#catalogues.get(tag)?.messages.get(key) ?? shippedMessage(tag, key);
        if (message) return found.set(key, message).get(key);
      }
      return undefined;
    };
  }
}

function nameOf(tag: string): string {
  const name = new Intl.DisplayNames(tag, { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(tag));
}
