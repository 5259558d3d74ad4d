import { injectable } from '../container/decorators.js';
import { ForbiddenError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { phrase } from '../wording/wording.js';
import { Auth } from './auth.js';
import { DetourError } from './refusal.js';
import { columnOf } from './users.js';

/** Answers 403 unless the user's `isAdmin` is true. A guest is sent to log in. In an API it comes after `RequireToken`. */
@injectable()
export class RequireAdmin implements Middleware {
  static readonly openApi: object = { errors: { 403: 'The user is no admin.' } };

  constructor(private readonly auth: Auth) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (columnOf(await this.auth.requireUser(), 'isAdmin') !== true)
      throw new ForbiddenError(phrase('auth.forbidden'));
    return next(request);
  }
}

/** Sends a user with no `emailVerifiedAt` to the route named `account`, or answers 403 in JSON. Otherwise as `RequireAdmin`. */
@injectable()
export class RequireVerifiedEmail implements Middleware {
  static readonly openApi: object = { errors: { 403: "The user's address is not verified." } };

  constructor(private readonly auth: Auth) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (!columnOf(await this.auth.requireUser(), 'emailVerifiedAt'))
      throw new DetourError(403, phrase('auth.unverified'), { code: 'email_unverified', route: 'account' });
    return next(request);
  }
}
