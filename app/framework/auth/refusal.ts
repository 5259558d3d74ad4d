import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { errorNotice, worded } from '../http/notice.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { ValidationError } from '../validation/validation-error.js';
import type { OwnKey } from '../wording/english/index.js';
import { phrase, type Phrase } from '../wording/wording.js';

/** Sends a form back with one message, on a field or above the page. */
export function refusal(key: OwnKey, code: string, field?: string): ValidationError {
  return new ValidationError([errorNotice(phrase(key), field ? { code, field } : { code })]);
}

/** An error for which a browser is sent to a named route, which shows the message. */
export class DetourError extends DivertingError {
  readonly #route: string;

  constructor(status: number, message: Phrase, { code, route }: { code: string; route: string }) {
    super(status, message, { code });
    this.#route = route;
  }

  /** @internal */
  protected divert(context: Context, _referrer: string | undefined): HttpResponse {
    context.flash.warning(worded(this.messages, wordingOf(context.request))[0]!.message);
    return context.redirect(context.container.resolve(UrlGenerator).linkTo(this.#route));
  }
}
