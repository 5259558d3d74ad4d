import type { Context } from '../controllers/context.js';
import { departure } from '../controllers/departure.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import {
  isFromOwnPage,
  isHtmx,
  isNavigation,
  isPrefetch,
  wantsFragment,
} from '../http/incoming/page-requests.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { isFormType } from '../http/message/media-type.js';
import type { Site } from '../urls/site.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { keepUnsentForm } from '../validation/failed-form.js';
import { readSentForm } from '../validation/form-note.js';
import { phrase } from '../wording/wording.js';

export const INTENDED_PAGE = 'plinth.intendedPage';
/** The login page's query parameter that stands in for the session's value. */
export const INTENDED_PARAMETER = 'intended';

/** A 401, for which a browser is sent to the route named `login`. */
export class LoginRequiredError extends DivertingError {
  constructor() {
    super(401, phrase('auth.loginRequired'), { code: 'login_required' });
  }

  /** @internal */
  protected async divert(context: Context, referrer: string | undefined, site: Site): Promise<HttpResponse> {
    const { request, session } = context;
    // The visitor may never follow the link, and if they do, the answer to this request is used.
    if (isPrefetch(request)) return context.redirect(loginPage(context, request.getRequestTarget()));

    const isScripted = isHtmx(request) || wantsFragment(request);
    if (!['GET', 'HEAD'].includes(request.getMethod()))
      session.set(INTENDED_PAGE, await keepForm(context, referrer, site));
    else if (isNavigation(request)) session.set(INTENDED_PAGE, request.getRequestTarget());
    else if (isScripted) session.set(INTENDED_PAGE, referrer);
    return isScripted ? departure(request, loginPage(context)) : context.redirect(loginPage(context));
  }
}

function loginPage({ container }: Context, intended?: string): string {
  return container.resolve(UrlGenerator).linkTo('login', {}, { [INTENDED_PARAMETER]: intended });
}

/** A submission cannot be repeated by a redirect, so the way leads back to the form. Gives its page. */
async function keepForm(
  context: Context,
  referrer: string | undefined,
  site: Site,
): Promise<string | undefined> {
  const { request, flash } = context;
  // Another site must not fill in a form for the visitor.
  if (!isFormType(request.getMediaType()) || !(referrer || isFromOwnPage(request))) return referrer;
  const sent = await readSentForm(request, referrer, site);
  const wording = wordingOf(request);
  const isKept = keepUnsentForm(context, sent, wording.say('auth.formNotSentYet'));
  flash.warning(wording.say(isKept ? 'auth.formKept' : 'auth.formNotKept'));
  return sent.page;
}
