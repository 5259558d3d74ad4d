import type { RateLimiterRes } from 'rate-limiter-flexible';
import { TooManyRequestsError } from '../http/http-error.js';
import { digestOf } from '../secrets.js';
import { phrase } from '../wording/wording.js';
import type { RateLimitStore } from './rate-limit-store.js';

type Limiter = ReturnType<RateLimitStore['createLimiter']>;

export interface Allowance {
  name: string;
  limit: number;
  seconds: number;
}

/** Counts how often each key tries something, and throws a 429 past the limit. */
export class Attempts {
  #made: Limiter | undefined;

  constructor(
    private readonly store: RateLimitStore,
    private readonly allowance: Allowance,
  ) {}

  async count(key: string): Promise<void> {
    // Hashed, so that the store holds no address, and no key of unbounded length.
    await this.#limiter.consume(digestOf(key)).catch((outcome: Error | RateLimiterRes) => {
      throw outcome instanceof Error ? outcome : refusal(outcome);
    });
  }

  /** Counts only a failure. It counts first and refunds later, or a burst of parallel guesses would all get through. */
  async countIf<T>(key: string, attempt: () => Promise<T>, hasFailed: (result: T) => boolean): Promise<T> {
    const refund = (): Promise<unknown> => this.#limiter.reward(digestOf(key));
    // What never ran has not failed, and a burst of good attempts must not lock anybody out.
    await this.count(key).catch(async (error: unknown) => {
      if (error instanceof TooManyRequestsError) await refund();
      throw error;
    });
    let counts = false;
    try {
      const result = await attempt();
      counts = hasFailed(result);
      return result;
    } finally {
      if (!counts) await refund();
    }
  }

  get #limiter(): Limiter {
    const { name, limit, seconds } = this.allowance;
    return (this.#made ??= this.store.createLimiter({ points: limit, duration: seconds, keyPrefix: name }));
  }
}

function refusal(outcome: RateLimiterRes): TooManyRequestsError {
  const seconds = Math.max(1, Math.ceil(outcome.msBeforeNext / 1000));
  const message =
    seconds > 90
      ? phrase('rateLimit.waitMinutes', { minutes: Math.ceil(seconds / 60) })
      : phrase('rateLimit.waitSeconds', { seconds });
  return new TooManyRequestsError(message, { headers: { 'Retry-After': seconds } });
}
