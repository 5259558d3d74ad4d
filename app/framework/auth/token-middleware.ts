import { injectable } from '../container/decorators.js';
import type { Class } from '../container/token.js';
import { ForbiddenError, UnauthorizedError, type HttpErrorOptions } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Csrf } from '../session/csrf.js';
import { phrase } from '../wording/wording.js';
import { Auth, type TokenVerdict } from './auth.js';
import type { Ability } from './tokens.js';

const security = { token: { type: 'http', scheme: 'bearer' } };
const errors = { 401: 'The token is missing or not valid.', 403: 'The user may not do this.' };
// A symbol, as an app's subclass may have a member of any name.
const ABILITY = Symbol('ability');

/** Answers 401 unless `Authorization: Bearer` has a valid token. A session cookie never counts. */
@injectable()
export class RequireToken implements Middleware {
  /** No other site can make a browser send this header, so the route needs no CSRF token. */
  static readonly replaces = [Csrf];
  static readonly openApi: object = { security, errors };
  /** @internal */
  protected readonly [ABILITY]?: Ability;

  constructor(private readonly auth: Auth) {}

  /** Also accepts a token that is limited to abilities, if this is among them. */
  static with({ ability }: { ability: Ability }): Class<RequireToken> {
    const lacking = `The token lacks the ability ${String(ability)}, or the user may not do this.`;
    return class extends this {
      static override readonly openApi = { security, errors: { ...errors, 403: lacking } };
      protected override readonly [ABILITY] = ability;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const verdict = await this.auth.loadFromToken(tokenIn(request), this[ABILITY]);
    if (verdict !== 'accepted') throw tokenRefusal(verdict);
    return next(request);
  }
}

/** Knows the user of a bearer token, and lets a request without one pass as it is. A bad token is a 401. */
@injectable()
export class LoadToken implements Middleware {
  static readonly openApi: object = { security, optional: true, errors: { 401: 'The token is not valid.' } };
  /** @internal */
  protected readonly [ABILITY]?: Ability;

  constructor(private readonly auth: Auth) {}

  /** Also knows the user of a token that is limited to abilities, if this is among them. Any other is a guest's. */
  static with({ ability }: { ability: Ability }): Class<LoadToken> {
    return class extends this {
      protected override readonly [ABILITY] = ability;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const token = tokenIn(request);
    if (token === undefined) this.auth.identify(this.auth.currentUser);
    else if ((await this.auth.loadFromToken(token, this[ABILITY])) === 'invalid')
      throw tokenRefusal('invalid');
    // Or a cache would give the guests' answer to a user.
    return (await next(request)).withVary('Authorization');
  }
}

function tokenIn(request: ServerRequest): string | undefined {
  return /^Bearer +(.+)$/i.exec(request.getHeaderLine('Authorization'))?.[1];
}

export function tokenRefusal(verdict: Exclude<TokenVerdict, 'accepted'>): Error {
  if (verdict === 'unable')
    return new ForbiddenError(phrase('auth.limitedToken'), challenge('insufficient_scope'));
  if (verdict === 'invalid')
    return new UnauthorizedError(phrase('auth.invalidToken'), challenge('invalid_token'));
  const headers = { 'WWW-Authenticate': 'Bearer' };
  return new UnauthorizedError(phrase('auth.tokenRequired'), { code: 'token_required', headers });
}

/** The codes are those of RFC 6750. */
function challenge(code: string): HttpErrorOptions {
  return { code, headers: { 'WWW-Authenticate': `Bearer error="${code}"` } };
}
