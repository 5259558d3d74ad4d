import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Awaitable } from '../async.js';
import { injectable } from '../container/decorators.js';
import type { Class } from '../container/token.js';
import { ConflictError } from '../http/http-error.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { SessionStore } from '../session/session-store.js';
import { findSession, GUEST_STAY } from '../session/session.js';
import { phrase } from '../wording/wording.js';
import { seal, unseal, type Answer } from './sealed-answer.js';
import { defaultCaller, readKeyed, type Identity, type Keyed } from './submission-identity.js';
import { SubmissionStore, type Submission } from './submission-store.js';

export interface OnceOptions {
  /** Seconds for which an answer is given again. Default: a day, and for a guest's form an hour. */
  lifetime?: number;
  /** Whose key it is. Default: the headers `Authorization` and `X-API-Key` with the session, else the address. */
  caller?: (request: ServerRequest) => Awaitable<string>;
}

const LIFETIME = 24 * 60 * 60;
// In milliseconds. A run renews its lease, so that only one whose process has died loses it.
const LEASE = 15_000;
const LONGEST_WAIT = 30_000;
const COUNTED = 'plinth.once';

/**
 * Makes a submission count once: the same key with the same values gets the first one's answer. `form()` adds the
 * key, and a program sends `Idempotency-Key`.
 *
 * @example app.router('web', { middleware: [Sessions, Csrf, Once] }, (r) => { ... });
 */
@injectable()
export class Once implements Middleware {
  /** @internal Routes put it behind their other middleware, and their forms get a key. */
  static readonly countsOnce = true;
  protected readonly options: OnceOptions = {};

  /** @internal */
  constructor(
    private readonly store: SubmissionStore,
    private readonly sessions: SessionStore,
    private readonly logger: Logger,
  ) {}

  static with(options: OnceOptions): Class<Once> {
    const { lifetime = LIFETIME } = options;
    if (!Number.isFinite(lifetime) || lifetime <= 0)
      throw new PlinthError(
        'E_INVALID_OPTION',
        `Once.with() needs a lifetime of more than 0 seconds, not ${lifetime}.`,
      );
    return class extends (this ?? Once) {
      protected override readonly options = options;
    };
  }

  process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const isExempt = SAFE_METHODS.has(request.getMethod()) || request.getAttribute(COUNTED);
    return isExempt ? next(request) : this.#count(request.withAttribute(COUNTED, true), next);
  }

  async #count(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const keyed = await readKeyed(request);
    if (!keyed) return next(request);
    const { id, family, secret } = await this.#identityOf(request, keyed);
    const run = randomUUID();
    const deadline = Date.now() + LONGEST_WAIT;
    for (let step = 20; Date.now() < deadline; step = Math.min(step * 2, 250)) {
      const holder = await this.store.claim({ id, family, run, answer: null, expiresAt: Date.now() + LEASE });
      if (holder?.run === run) return this.#run(request, next, keyed, { ...holder, secret });
      if (holder?.answer) {
        const answer = unseal(holder.answer, secret);
        if (!answer.sessionId || (await this.sessions.read(digestOf(answer.sessionId))))
          return repeat(answer, request);
        // The login that it made has ended, so logging in again is no repeat.
        await this.store.forget(family);
      }
      await pause(step);
    }
    throw new ConflictError(phrase('once.stillRunning'), {
      code: 'still_running',
      headers: { 'Retry-After': 5 },
    });
  }

  async #run(
    request: ServerRequest,
    next: Next,
    keyed: Keyed,
    { secret, ...claim }: Submission & Identity,
  ): Promise<HttpResponse> {
    const { exchange } = request.state;
    const session = findSession(request);
    const report = (err: unknown): void =>
      this.logger.error({ requestId: request.id, err }, 'A submission could not be recorded');
    const lease = (milliseconds: number): Promise<void> =>
      this.store.update({ ...claim, expiresAt: Date.now() + milliseconds });

    const renewal = setInterval(() => void lease(LEASE).catch(report), LEASE / 3).unref();
    const response = await next(request);
    const finish = async (): Promise<void> => {
      clearInterval(renewal);
      const hasFailed = exchange.failed || response.getStatusCode() >= 400;
      if (hasFailed || response.getBody().source.content === undefined) return lease(0);
      // A form that sends A, then B, and then A again means the last one.
      if (keyed.isForm) await this.store.forget(claim.family);

      const answer = { response, nonce: exchange.nonce, sessionId: session?.newId };
      const { lifetime = keyed.isForm && !session?.userId ? GUEST_STAY / 1000 : LIFETIME } = this.options;
      const expiresAt = Date.now() + Math.ceil(lifetime * 1000);
      await this.store.update({ ...claim, answer: seal(answer, secret), expiresAt });
      if (!answer.sessionId) return;
      // After a login, the second click may come with the new cookie, and so from another caller.
      const { secret: newSecret, ...later } = await this.#identityOf(request, keyed);
      await this.store.claim({ ...claim, ...later, answer: seal(answer, newSecret), expiresAt });
    };
    // A repeat that got its answer sooner would miss the login or the flash message.
    if (session?.afterSave) session.afterSave.push(() => finish().catch(report));
    else await finish().catch(report);
    return response;
  }

  async #identityOf(request: ServerRequest, keyed: Keyed): Promise<Identity> {
    return keyed.identityFor(await (this.options.caller ?? defaultCaller)(request));
  }
}

function repeat({ response, nonce, sessionId }: Answer, request: ServerRequest): HttpResponse {
  request.state.exchange.nonce = nonce;
  if (sessionId) findSession(request)?.replaceWith(sessionId);
  return response.withHeader('Idempotent-Replayed', 'true');
}
