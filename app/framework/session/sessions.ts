import { injectable } from '../container/decorators.js';
import type { Class } from '../container/token.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { CookieOptions } from '../http/message/cookies.js';
import { HeaderBag } from '../http/message/header-bag.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { Flash } from './flash.js';
import { SessionStore } from './session-store.js';
import { findSession, Session, SESSION_ATTRIBUTE, type StoredSession } from './session.js';

export interface SessionOptions {
  /** Default `session`. */
  cookieName?: string;
  /** Seconds without a request after which a session ends. Default: 14 days. */
  lifetime?: number;
  cookie?: Pick<CookieOptions, 'domain' | 'sameSite' | 'secure'>;
  /** Has browsers keep no copy of a session's pages, so that Back shows none after a logout. Default false. */
  noStore?: boolean;
}

export const SESSION_COOKIE = 'session';
export const SESSION_LIFETIME = 14 * 24 * 60 * 60;

const PRIVATE = HeaderBag.from({ 'Cache-Control': 'private, no-cache' });
const NO_STORE = HeaderBag.from({ 'Cache-Control': 'private, no-store' });

/** Gives each request a session. A visitor who stores nothing gets no row. */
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
    return class extends (this ?? Sessions) {
      protected override readonly options = options;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (findSession(request)) return next(request);
    const { cookieName = SESSION_COOKIE, lifetime = SESSION_LIFETIME, cookie, noStore } = this.options;
    // A session that starts while the browser holds its cookie back must not replace that one, so it waits aside.
    const asideName = `${cookieName}.new`;
    const { [cookieName]: sent, [asideName]: sentAside } = request.getCookieParams();
    const own = sent ? await this.#read(sent) : undefined;
    const aside = sentAside ? await this.#read(sentAside) : undefined;
    const session = new Session(own ?? aside, sent);
    if (own && aside) await this.#takeMessages(aside, session);

    let response = (await next(request.withAttribute(SESSION_ATTRIBUTE, session))).withVary('Cookie');
    const saved = await this.#save(session, lifetime, request);
    const value = saved === undefined && !own ? aside?.id : saved;
    const name = !sent && !session.hasChangedHands && this.#holdsCookieBack(request) ? asideName : cookieName;
    if (value) response = response.withCookie(name, value, { ...cookie, maxAge: Math.ceil(lifetime) });
    if (value === null) response = response.withoutCookie(cookieName, cookie);
    if (sentAside) response = response.withoutCookie(asideName, cookie);
    if (!session.isPersonal) return response;
    if (!noStore || !own) return response.withDefaultHeaders(PRIVATE);
    // Going back to a page that it must load again, a browser would put the old typing into the row's new version.
    // So an edit form stays in its cache, until the session ends.
    if (session.hasEnded) response = response.withHeader('Clear-Site-Data', '"cache"');
    return response.withDefaultHeaders(request.state.exchange.showsEditForm ? PRIVATE : NO_STORE);
  }

  async #read(id: string): Promise<StoredSession | undefined> {
    const record = await this.store.read(digestOf(id));
    return record && { id, record };
  }

  async #save(session: Session, lifetime: number, { id }: ServerRequest): ReturnType<Session['save']> {
    try {
      return await session.save(this.store, lifetime * 1000);
    } catch (error) {
      // The action has run, and what it saved must not be reported as failed for the sake of a flash message.
      if (session.mustBeSaved || !this.#logger) throw error;
      this.#logger.error({ requestId: id, err: error }, 'The session could not be saved');
      return undefined;
    } finally {
      const tasks = session.afterSave ?? [];
      session.afterSave = undefined;
      for (const task of tasks) await task();
    }
  }

  /** Nothing else carries over, or another site could write to the visitor's session. */
  async #takeMessages(from: StoredSession, to: Session): Promise<void> {
    await this.store.delete(digestOf(from.id));
    for (const { type, message } of new Flash(new Session(from)).take()) new Flash(to)[type](message);
  }

  #holdsCookieBack(request: ServerRequest): boolean {
    const { sameSite = 'lax' } = this.options.cookie ?? {};
    if (sameSite === 'none' || request.getHeaderLine('Sec-Fetch-Site') !== 'cross-site') return false;
    return sameSite === 'strict' || !SAFE_METHODS.has(request.getOriginalMethod());
  }
}
