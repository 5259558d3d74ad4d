import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Awaitable } from '../async.js';
import { injectable } from '../container/decorators.js';
import type { Class } from '../container/provider.js';
import { ConflictError } from '../http/http-error.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { SessionStore } from '../session/session-store.js';
import { findSession } from '../session/session.js';
import { seal, unseal, type Answer } from './sealed-answer.js';
import { defaultCaller, identityOf } from './submission-identity.js';
import { SubmissionStore, type Submission } from './submission-store.js';

export interface OnceOptions {
  /** Seconds for which an answer is given again. Default: a day. */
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
    return class extends Once {
      protected override readonly options = options;
    };
  }

  process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const isExempt = SAFE_METHODS.has(request.getMethod()) || request.getAttribute(COUNTED);
    return isExempt ? next(request) : this.#count(request.withAttribute(COUNTED, true), next);
  }

  async #count(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const identity = await identityOf(request, this.options.caller ?? defaultCaller);
    if (!identity) return next(request);
    const { id, family, secret } = identity;
    const run = randomUUID();
    const deadline = Date.now() + LONGEST_WAIT;
    for (let step = 20; Date.now() < deadline; step = Math.min(step * 2, 250)) {
      const holder = await this.store.claim({ id, family, run, answer: null, expiresAt: Date.now() + LEASE });
      if (holder?.run === run) return this.#run(request, next, holder, secret);
      if (holder?.answer) {
        const answer = unseal(holder.answer, secret);
        if (!answer.sessionId || (await this.sessions.read(digestOf(answer.sessionId))))
          return repeat(answer, request);
        // The login that it made has ended, so logging in again is no repeat.
        await this.store.forget(family);
      }
      await pause(step);
    }
    throw new ConflictError(
      'This has been sent already, and is still being worked on. Try again in a moment.',
      {
        code: 'still_running',
        headers: { 'Retry-After': 5 },
      },
    );
  }

  async #run(
    request: ServerRequest,
    next: Next,
    submission: Submission,
    secret: Buffer,
  ): Promise<HttpResponse> {
    const { exchange } = request.state;
    const session = findSession(request);
    const report = (err: unknown): void =>
      this.logger.error({ requestId: request.id, err }, 'A submission could not be recorded');
    const keep = (milliseconds: number, answer: string | null = null): Promise<void> =>
      this.store.update({ ...submission, answer, expiresAt: Date.now() + milliseconds });

    const renewal = setInterval(() => void keep(LEASE).catch(report), LEASE / 3).unref();
    const response = await next(request);
    const finish = async (): Promise<void> => {
      clearInterval(renewal);
      const hasFailed = exchange.failed || response.getStatusCode() >= 400;
      if (hasFailed || response.getBody().source.content === undefined) return keep(0);
      // A form that sends A, then B, and then A again means the last one.
      if (submission.family !== submission.id) await this.store.forget(submission.family);
      const answer = seal({ response, nonce: exchange.nonce, sessionId: session?.newId }, secret);
      await keep(Math.ceil((this.options.lifetime ?? LIFETIME) * 1000), answer);
    };
    // A repeat that got its answer sooner would miss the login or the flash message.
    if (session) session.afterSave = () => finish().catch(report);
    else await finish().catch(report);
    return response;
  }
}

function repeat({ response, nonce, sessionId }: Answer, request: ServerRequest): HttpResponse {
  request.state.exchange.nonce = nonce;
  if (sessionId) findSession(request)?.replaceWith(sessionId);
  return response.withHeader('Idempotent-Replayed', 'true');
}
