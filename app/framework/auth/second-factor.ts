import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { isPrefetch } from '../http/incoming/page-requests.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { phrase } from '../wording/wording.js';
import { INTENDED_PAGE } from './login-required-error.js';
import type { User } from './users.js';

/** The name of the page that asks for the code. */
const CODE_PAGE = 'two-factor.challenge';

/** The pages that a waiting login may open: the one for its code, and those that reset a password. */
export function isOpenWithoutCode(routeName = ''): boolean {
  return routeName === CODE_PAGE || routeName.startsWith('password.');
}

/** Says whose logins need a code. `Auth` asks it, so that no way of logging in can skip that. */
export abstract class SecondFactor {
  abstract isOn(user: User): Promise<boolean>;
}

/** A 401, for which a browser is sent to the page that asks for the code. */
export class CodeRequiredError extends DivertingError {
  constructor() {
    super(401, phrase('auth.codeRequired'), { code: 'code_required' });
  }

  /** @internal */
  protected divert(context: Context): HttpResponse {
    const { request, session, container } = context;
    if (!isPrefetch(request)) session.set(INTENDED_PAGE, request.getRequestTarget());
    return context.redirect(container.resolve(UrlGenerator).linkTo(CODE_PAGE));
  }
}
