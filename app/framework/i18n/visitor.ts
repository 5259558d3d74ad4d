import type { HttpResponse } from '../http/http-response.js';
import type { ServerRequest } from '../http/server-request.js';
import type { Preferences, Reader } from '../wording/reader.js';
import type { Wording } from '../wording/wording.js';
import { isTimeZone } from '../wording/zones.js';
import type { Translations } from './translations.js';

const COOKIE = 'language';
const ONE_YEAR = 365 * 24 * 60 * 60;

/** One reader's language and time zone. Nothing is worked out for a request that needs no words. */
export class Visitor implements Reader {
  #language: string | undefined;
  #timeZone: string | undefined;
  #wording: Wording | undefined;
  #wasAsked = false;
  #isRemembered = false;

  constructor(
    readonly translations: Translations,
    private readonly request?: ServerRequest,
  ) {}

  get choice(): string | undefined {
    return this.#language ?? this.translations.match(this.request?.getCookieParams()[COOKIE]);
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
    let labelled = response.withVary('Accept-Language').withVary('Cookie');
    if (!labelled.hasHeader('Content-Language')) labelled = labelled.withHeader('Content-Language', language);
    return this.#isRemembered ? labelled.withCookie(COOKIE, language, { maxAge: ONE_YEAR }) : labelled;
  }
}
