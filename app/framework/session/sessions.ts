import { injectable } from '../container/decorators.js';
import type { Class } from '../container/provider.js';
import type { CookieOptions } from '../http/cookies.js';
import { HeaderBag } from '../http/header-bag.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { SessionStore } from './session-store.js';
import { findSession, Session, SESSION_ATTRIBUTE } from './session.js';

export interface SessionOptions {
  /** Default `session`. */
  cookieName?: string;
  /** Seconds without a request after which a session ends. Default: 14 days. */
  lifetime?: number;
  cookie?: Pick<CookieOptions, 'domain' | 'sameSite' | 'secure'>;
}

export const SESSION_COOKIE = 'session';
export const SESSION_LIFETIME = 14 * 24 * 60 * 60;

const PRIVATE = HeaderBag.from({ 'Cache-Control': 'private, no-cache' });

/** Gives each request a session. A visitor who stores nothing gets no cookie and costs no query. */
@injectable()
export class Sessions implements Middleware {
  protected readonly options: SessionOptions = {};
  readonly #logger: Logger | undefined;

  constructor(
    private readonly store: SessionStore,
    logger?: Logger,
  ) {
    this.#logger = logger;
  }

  static with(options: SessionOptions): Class<Sessions> {
    const { lifetime = SESSION_LIFETIME } = options;
    if (!Number.isFinite(lifetime) || lifetime <= 0)
      throw new PlinthError(
        'E_INVALID_OPTION',
        `Sessions.with() needs a lifetime of more than 0 seconds, not ${lifetime}.`,
      );
    return class extends Sessions {
      protected override readonly options = options;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (findSession(request)) return next(request);
    const { cookieName = SESSION_COOKIE, lifetime = SESSION_LIFETIME, cookie } = this.options;
    const sent = request.getCookieParams()[cookieName];
    // An id that the store does not know is never taken over, so nobody can plant one.
    const record = sent && (await this.store.read(digestOf(sent)));
    const session = new Session(record ? { id: sent, record } : undefined);

    let response = (await next(request.withAttribute(SESSION_ATTRIBUTE, session))).withVary('Cookie');
    const id = await session.save(this.store, lifetime * 1000).catch((error: unknown) => {
      // The action has run, and what it saved must not be reported as failed for the sake of a flash message.
      if (session.mustBeSaved || !this.#logger) throw error;
      this.#logger.error({ requestId: request.id, err: error }, 'The session could not be saved');
      return undefined;
    });
    if (id) response = response.withCookie(cookieName, id, { ...cookie, maxAge: Math.ceil(lifetime) });
    if (id === null) response = response.withoutCookie(cookieName, cookie);
    return record || id ? response.withDefaultHeaders(PRIVATE) : response;
  }
}
