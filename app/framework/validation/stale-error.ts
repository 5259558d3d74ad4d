import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import type { Site } from '../urls/site.js';
import { phrase } from '../wording/wording.js';
import { keepStaleForm } from './failed-form.js';
import { readSentForm } from './form-note.js';

/** A 412: the row is no longer the version that was shown. A page's form comes back, with both sets of values. */
export class StaleError extends DivertingError {
  constructor() {
    super(412, phrase('stale.repeat'), { code: 'stale' });
  }

  /** @internal */
  protected async divert(
    context: Context,
    referrer: string | undefined,
    site: Site,
  ): Promise<HttpResponse | undefined> {
    const { request } = context;
    const sent = await readSentForm(request, referrer, site);
    if (!sent.page) return undefined;
    const wording = wordingOf(request);
    if (request.getMethod() === 'DELETE') context.flash.error(wording.say('stale.notDeleted'));
    else keepStaleForm(context, sent, wording.say('stale.notSaved'));
    return context.redirect(sent.page);
  }
}
