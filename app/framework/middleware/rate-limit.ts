import { isIPv6 } from 'node:net';
import type { RateLimiterRes } from 'rate-limiter-flexible';
import type { Awaitable } from '../async.js';
import { injectable } from '../container/decorators.js';
import type { Class } from '../container/provider.js';
import { TooManyRequestsError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { phrase } from '../wording/wording.js';
import { RateLimitStore } from './rate-limit-store.js';

export interface RateLimitOptions {
  /** Routes whose limits have one name share one count. */
  name: string;
  /** Requests in each window. */
  limit: number;
  /** The window's length. */
  seconds: number;
  /** Whom to count. `client` is the IP address, or for IPv6 its /64 network. Default: the client. */
  key?: (request: ServerRequest, client: string) => Awaitable<string>;
  /** Count only requests that end in an error, such as a failed login. */
  failuresOnly?: boolean;
}

/**
 * Answers 429 with `Retry-After` to whoever asks too often. On its own it allows 60 requests a minute.
 *
 * @example RateLimit.with({ name: 'search', limit: 30, seconds: 60 })
 */
@injectable()
export class RateLimit implements Middleware {
  protected readonly options: RateLimitOptions = { name: 'default', limit: 60, seconds: 60 };
  #limiter: ReturnType<RateLimitStore['createLimiter']> | undefined;

  constructor(private readonly store: RateLimitStore) {}

  static with(options: RateLimitOptions): Class<RateLimit> {
    if (!options.name || !(options.limit >= 1) || !(options.seconds >= 1)) {
      throw new PlinthError(
        'E_INVALID_OPTION',
        'RateLimit.with() needs a name, and a limit and seconds of 1 or more.',
      );
    }
    return class extends (this ?? RateLimit) {
      protected override readonly options = options;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const { name, limit, seconds, key: keyOf, failuresOnly } = this.options;
    const limiter = (this.#limiter ??= this.store.createLimiter({
      points: limit,
      duration: seconds,
      keyPrefix: name,
    }));
    const client = networkOf(request.ip);
    // Hashed, so that the store holds no address, and no key of unbounded length.
    const key = digestOf(keyOf ? await keyOf(request, client) : client);
    // It counts first and refunds later, or a burst of parallel guesses would all get through.
    await limiter.consume(key).catch(async (outcome: Error | RateLimiterRes) => {
      if (outcome instanceof Error) throw outcome;
      // A request that never ran has not failed, and a burst of good ones must not lock the client out.
      if (failuresOnly) await limiter.reward(key);
      throw refusal(outcome);
    });
    const response = await next(request);
    const status = response.getStatusCode();
    // A server that is too busy has not looked at the attempt.
    const hasFailed = status !== 503 && (status >= 400 || request.state.exchange.failed);
    if (failuresOnly && !hasFailed) await limiter.reward(key);
    return response;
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

/** One IPv6 customer has a whole /64 to pick addresses from. */
function networkOf(ip: string): string {
  if (!isIPv6(ip)) return ip;
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array.from({ length: 8 - head.length - tail.length }, () => '0'), ...tail];
  return `${groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(':')}::/64`;
}
