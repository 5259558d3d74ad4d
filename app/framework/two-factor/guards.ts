import { Auth } from '../auth/auth.js';
import { RequireLogin } from '../auth/middleware.js';
import { OnceByCookie } from '../auth/once-by-cookie.js';
import { DetourError } from '../auth/refusal.js';
import { injectable } from '../container/decorators.js';
import { redirectResponse } from '../controllers/redirects.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { phrase } from '../wording/wording.js';

/** Guards the page that asks for the code. A guest is sent to the route named `login`, and a user to `home`. */
@injectable()
export class RequireWaitingLogin implements Middleware {
  /** @internal */
  static readonly behind = OnceByCookie;

  /** @internal */
  constructor(
    private readonly auth: Auth,
    private readonly urls: UrlGenerator,
  ) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (await this.auth.loadFromSession()) return redirectResponse(request, this.urls.linkTo('home'));
    if (this.auth.waitingUser) return next(request);
    throw new DetourError(401, phrase('auth.expired'), { code: 'login_required', route: 'login' });
  }
}

/** As `RequireLogin`, for the route that confirms a setup. That gives the login a new id, which a second click lacks. */
@injectable()
export class RequireSetupLogin extends RequireLogin {
  /** @internal */
  static readonly behind = OnceByCookie;
}
