import type { HttpResponse } from '../http/http-response.js';
import { HeaderBag } from '../http/message/header-bag.js';
import type { ServerRequest } from '../http/server-request.js';
import type { Preferences } from '../wording/reader.js';
import type { Wording } from '../wording/wording.js';
import { isTimeZone } from '../wording/zones.js';
import { Translator, type Audience } from './translator.js';

/** What a visitor needs of `Translations`. */
interface Catalogues {
  readonly keys: string[];
  match(header: unknown): string | undefined;
  wordingFor(language?: string, timeZone?: string): Wording;
}

const COOKIE = 'language';
const ONE_YEAR = 365 * 24 * 60 * 60;

/** One reader's language and time zone. Nothing is worked out for a request that needs no words. */
export class Visitor implements Audience {
  #language: string | undefined;
  #timeZone: string | undefined;
  #wording: Wording | undefined;
  #translator: Translator | undefined;
  #wasAsked = false;
  #isRemembered = false;

  constructor(
    readonly translations: Catalogues,
    private readonly request?: ServerRequest,
  ) {}

  get translator(): Translator {
    return (this.#translator ??= new Translator(this));
  }

  get choice(): string | undefined {
    if (this.#language || !this.request?.getHeaderLine('Cookie').includes(COOKIE)) return this.#language;
    return this.translations.match(this.request.getCookieParams()[COOKIE]);
  }

  get wording(): Wording {
    this.#wasAsked = true;
    return (this.#wording ??= this.translations.wordingFor(
      this.choice ?? this.translations.match(this.request?.getHeaderLine('Accept-Language')),
      this.#timeZone,
    ));
  }

  prefer({ language, timeZone }: Preferences): void {
    this.#language = this.translations.match(language) ?? this.#language;
    if (isTimeZone(timeZone)) this.#timeZone = timeZone;
    this.#wording = undefined;
  }

  remember(language: string): boolean {
    if (!this.translations.match(language)) return false;
    this.prefer({ language });
    return (this.#isRemembered = true);
  }

  /** The response, saying which language it is in and what that depends on. */
  label(response: HttpResponse): HttpResponse {
    if (!this.#wasAsked && !this.#isRemembered) return response;
    const { language } = this.wording.formats;
    const varied = response.hasHeader('Vary')
      ? response.withVary('Accept-Language').withVary('Cookie')
      : response;
    const labelled = varied.withDefaultHeaders(
      new HeaderBag(['Content-Language', language, 'Vary', 'Accept-Language, Cookie']),
    );
    return this.#isRemembered ? labelled.withCookie(COOKIE, language, { maxAge: ONE_YEAR }) : labelled;
  }
}
