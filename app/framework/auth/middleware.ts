import { injectable } from '../container/decorators.js';
import { UnauthorizedError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Csrf } from '../session/csrf.js';
import { SESSION_COOKIE } from '../session/sessions.js';
import { phrase } from '../wording/wording.js';
import { Auth } from './auth.js';
import { LoginRequiredError } from './login-required-error.js';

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
    if (!(await this.auth.loadFromSession())) throw new LoginRequiredError();
    return next(request);
  }
}

/** Answers 401 unless `Authorization: Bearer` has a valid token. A session cookie never counts. */
@injectable()
export class RequireToken implements Middleware {
  /** No other site can make a browser send this header, so the route needs no CSRF token. */
  static readonly replaces = [Csrf];
  static readonly openApi: object = {
    security: { token: { type: 'http', scheme: 'bearer' } },
    errors: { 401: 'The token is missing or not valid.', 403: 'The user may not do this.' },
  };

  constructor(private readonly auth: Auth) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const token = /^Bearer +(\S+)$/i.exec(request.getHeaderLine('Authorization'))?.[1];
    if (await this.auth.loadFromToken(token)) return next(request);
    throw new UnauthorizedError(phrase(token ? 'auth.invalidToken' : 'auth.tokenRequired'), {
      code: token ? 'invalid_token' : 'token_required',
      headers: { 'WWW-Authenticate': token ? 'Bearer error="invalid_token"' : 'Bearer' },
    });
  }
}
