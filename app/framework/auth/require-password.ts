import { injectable } from '../container/decorators.js';
import type { Context } from '../controllers/context.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { Attempts } from '../middleware/attempts.js';
import type { RateLimitStore } from '../middleware/rate-limit-store.js';
import { findSession } from '../session/session.js';
import { valueAt } from '../validation/messages.js';
import { phrase } from '../wording/wording.js';
import { Auth } from './auth.js';
import { isRecent, loginOf } from './login-record.js';
import { INTENDED_PAGE } from './login-required-error.js';
import { OnceByCookie } from './once-by-cookie.js';
import { Passwords } from './passwords.js';
import { DetourError, refusal } from './refusal.js';
import { idOf, passwordHashOf } from './users.js';

const FIELD = 'currentPassword';

/** Counts the wrong passwords of each user, on all routes together. */
export class PasswordGuesses extends Attempts {
  constructor(store: RateLimitStore) {
    super(store, { name: 'plinth/current-password', limit: 10, seconds: 15 * 60 });
  }
}

/**
 * Guards a sensitive change: the body must have the user's password in `currentPassword`. A user who has none must have
 * logged in within ten minutes. A guest is sent to log in.
 */
@injectable()
export class RequirePassword implements Middleware {
  /** @internal Or a second click would find the password changed. */
  static readonly behind = OnceByCookie;
  static readonly openApi: object = {
    errors: { 422: `${FIELD} is wrong, or other input is not valid.`, 429: 'Too many wrong passwords.' },
  };

  /** @internal */
  constructor(
    private readonly auth: Auth,
    private readonly passwords: Passwords,
    private readonly guesses: PasswordGuesses,
    private readonly logger: Logger,
  ) {}

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const user = await this.auth.requireUser();
    const hash = passwordHashOf(user);
    if (hash) await this.#check(request, idOf(user), hash);
    else if (!hasFreshLogin(request, idOf(user))) throw new StaleLoginError();
    return next(request);
  }

  async #check(request: ServerRequest, userId: string, hash: string): Promise<void> {
    const password = valueAt(await request.getParsedBody(), [FIELD]);
    if (!password || typeof password !== 'string') throw refusal('auth.passwordRequired', 'required', FIELD);
    const verify = (): Promise<boolean> => this.passwords.verify(password, hash, request);
    if (await this.guesses.countIf(userId, verify, (matches) => !matches)) return;
    this.logger.info({ requestId: request.id, userId }, 'A current password was wrong');
    throw refusal('auth.wrongPassword', 'wrong_password', FIELD);
  }
}

function hasFreshLogin(request: ServerRequest, userId: string): boolean {
  const session = findSession(request);
  if (session?.userId !== userId) return false;
  const { at, provedAt = at } = loginOf(session);
  return isRecent(provedAt);
}

class StaleLoginError extends DetourError {
  constructor() {
    super(401, phrase('auth.loginAgain'), { code: 'fresh_login_required', route: 'login' });
  }

  protected override divert(context: Context, referrer: string | undefined): HttpResponse {
    context.session.set(INTENDED_PAGE, referrer);
    return super.divert(context, referrer);
  }
}
