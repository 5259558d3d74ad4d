import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { phraseOf } from '../http/notice.js';
import type { Phrase } from '../wording/wording.js';

/** A 409 for a row that others refer to. A page comes back, and says so. `label` tells which of a selection it is. */
export class InUseError extends DivertingError {
  constructor(cause: HttpError, label: string | undefined) {
    const reason = phraseOf(cause.messages[0]!);
    const message: Phrase = label ? (wording) => `${label}: ${reason(wording)}` : reason;
    super(409, message, { code: cause.code, cause });
  }

  /** @internal */
  protected divert(context: Context, referrer: string | undefined): HttpResponse | undefined {
    if (!referrer) return undefined;
    context.flash.error(phraseOf(this.messages[0]!)(wordingOf(context.request)));
    return context.redirect(referrer);
  }
}
