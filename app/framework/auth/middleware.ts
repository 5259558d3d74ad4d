import { injectable } from '../container/decorators.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { SESSION_COOKIE } from '../session/sessions.js';
import { Auth } from './auth.js';

/** Finds the session's user, if any, for pages that guests may see too. It comes after `Sessions`. */
@injectable()
export class LoadUser implements Middleware {
  constructor(private readonly auth: Auth) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    await this.auth.loadFromSession();
    return next(request);
  }
}

/** Sends a guest to the route named `login`, or answers 401 in JSON. It comes after `Sessions`. */
@injectable()
export class RequireLogin implements Middleware {
  /** @internal It only turns guests away, which needs no CSRF token. */
  static readonly mayPrecedeCsrf = true;
  static readonly openApi: object = {
    security: { session: { type: 'apiKey', in: 'cookie', name: SESSION_COOKIE } },
    errors: { 401: 'Nobody is logged in.', 403: 'The user may not do this.' },
  };

  constructor(private readonly auth: Auth) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (!(await this.auth.loadFromSession())) throw this.auth.refusal();
    return next(request);
  }
}
