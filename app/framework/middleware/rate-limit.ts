import { isIPv6 } from 'node:net';
import type { Awaitable } from '../async.js';
import { injectable } from '../container/decorators.js';
import type { Class } from '../container/token.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { Attempts } from './attempts.js';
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
  #attempts: Attempts | undefined;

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
    const { key: keyOf, failuresOnly } = this.options;
    const attempts = (this.#attempts ??= new Attempts(this.store, this.options));
    const client = networkOf(request.ip);
    const key = keyOf ? await keyOf(request, client) : client;
    if (!failuresOnly) return attempts.count(key).then(() => next(request));
    const hasFailed = (response: HttpResponse): boolean => {
      const status = response.getStatusCode();
      // A server that is too busy has not looked at the attempt.
      return status !== 503 && (status >= 400 || request.state.exchange.failed);
    };
    return attempts.countIf(key, () => next(request), hasFailed);
  }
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
