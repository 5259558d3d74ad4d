import { PROVIDED_BY } from '../container/token.js';
import { worded, type Notice } from '../http/notice.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { escapeHtml, safeUrl } from '../views/escape.js';
import type { Moment, Numeric } from '../wording/formats.js';
import { PLAIN, type Markup, type Values } from '../wording/message.js';
import type { Preferences, Reader } from '../wording/reader.js';
import type { Tag, Translate } from './message-keys.js';

/** @internal Whom a translator speaks to. */
export interface Audience extends Reader {
  readonly translations: { readonly keys: string[] };
  remember(language: string): boolean;
}

const HTML: Markup = {
  text: escapeHtml,
  tag(name, value: Tag | undefined, inner) {
    if (value === undefined) return `<${name}>${inner}</${name}>`;
    if (value === null) return inner;
    return typeof value === 'function'
      ? value(inner)
      : `<a href="${escapeHtml(safeUrl(value))}">${inner}</a>`;
  },
};
const NO_VALUES: Values = {};
const DATE: Intl.DateTimeFormatOptions = Object.freeze({ dateStyle: 'medium' });
const DATE_AND_TIME: Intl.DateTimeFormatOptions = Object.freeze({ dateStyle: 'medium', timeStyle: 'short' });

/**
 * Speaks one reader's language. Injected, it is the visitor's, and so request-scoped.
 *
 * @example this.flash.success(this.translator.t('articles.saved', { title }));
 */
export class Translator {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideTranslations()';
  readonly #visitor: Audience;

  /** @internal */
  constructor(visitor: Audience) {
    this.#visitor = visitor;
  }

  /** A message as plain text, which a page must escape. */
  readonly t = ((key: string, values?: Values) => this.#write(key, values, PLAIN)) as Translate;

  /** A message as HTML. Its text and its values are escaped, and its tags become links or emphasis. */
  readonly tHtml = ((key: string, values?: Values) => this.#write(key, values, HTML)) as Translate;

  /** That of one of the app's catalogues. */
  get language(): string {
    return this.#visitor.wording.formats.language;
  }

  get direction(): 'ltr' | 'rtl' {
    return this.#visitor.wording.formats.direction;
  }

  get timeZone(): string {
    return this.#visitor.wording.formats.timeZone;
  }

  formatNumber(value: Numeric | null | undefined, options?: Intl.NumberFormatOptions): string {
    return isAbsent(value) ? '' : this.#visitor.wording.formats.number(value, options);
  }

  /** `amount` is in the currency's main unit: `'12.50'` and `EUR` give `12,50 €` in German. */
  formatMoney(amount: Numeric | null | undefined, currency: string): string {
    return this.formatNumber(amount, { style: 'currency', currency });
  }

  formatDate(value: Moment | null | undefined, options = DATE): string {
    return isAbsent(value) ? '' : this.#visitor.wording.formats.date(value, options);
  }

  formatDateTime(value: Moment | null | undefined): string {
    return this.formatDate(value, DATE_AND_TIME);
  }

  /** The messages of an `HttpError` that the app has caught, and shows by itself. */
  messagesOf(error: { messages: readonly Notice[] }): readonly Notice[] {
    return worded(error.messages, this.#visitor.wording);
  }

  /** Goes by these for the rest of the request. */
  prefer(preferences: Preferences): void {
    this.#visitor.prefer(preferences);
  }

  /** Switches to a language, and has the browser keep it. Gives false, and does nothing, if the app lacks it. */
  remember(language: string): boolean {
    return this.#visitor.remember(language);
  }

  #write(key: string, values: Values | undefined, markup: Markup): string {
    const { find, formats } = this.#visitor.wording;
    const message = typeof key === 'string' && find(key);
    if (!message) throw this.#unknown(key);
    return message.format(values ?? NO_VALUES, formats, markup);
  }

  #unknown(key: string): PlinthError {
    const hint = suggestion(String(key), this.#visitor.translations.keys);
    return new PlinthError(
      'E_UNKNOWN_MESSAGE',
      `There is no message '${key}' in ${this.language}.json.${hint}`,
    );
  }
}

function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}
