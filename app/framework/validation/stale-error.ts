import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Site } from '../urls/site.js';
import { keepStaleForm } from './failed-form.js';
import { readSentForm } from './form-note.js';

const CHANGED = 'This has been changed since you opened it';

/** A 412: the row is no longer the version that was shown. A page's form comes back, with both sets of values. */
export class StaleError extends DivertingError {
  constructor() {
    super(412, `${CHANGED}. Read it again, and then repeat your change.`, { code: 'stale' });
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
    if (request.getMethod() === 'DELETE') context.flash.error(`${CHANGED}, so it was not deleted.`);
    else
      keepStaleForm(context, sent, `${CHANGED}, so nothing was saved. Compare the values, and save again.`);
    return context.redirect(sent.page);
  }
}
