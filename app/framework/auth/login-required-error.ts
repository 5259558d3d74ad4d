import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { findSession } from '../session/session.js';

export const INTENDED_PAGE = 'plinth.intendedPage';
// Not a literal type, as the compiler would hold that against the app's route names.
const LOGIN_ROUTE: string = 'login';

/** A 401, for which a browser is sent to the route named `login`. */
export class LoginRequiredError extends DivertingError {
  constructor() {
    super(401, 'Log in first.', { code: 'login_required' });
  }

  /** @internal */
  protected divert(context: Context, referrer: string | undefined): HttpResponse | undefined {
    const { request } = context;
    const session = findSession(request);
    // A form's submission cannot be repeated by a redirect, so that goes back to the form.
    session?.set(
      INTENDED_PAGE,
      ['GET', 'HEAD'].includes(request.getMethod()) ? request.getRequestTarget() : referrer,
    );
    return session && context.redirect(LOGIN_ROUTE);
  }
}
