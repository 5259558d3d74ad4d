import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpRequest } from '../../http/http-request.js';
import type { HttpResponse } from '../../http/http-response.js';
import { HttpClientError, ResponseError } from '../errors.js';
import type { ClientMiddleware } from '../http-client.js';
import { LONGEST_TIMER, numbersFrom } from '../options.js';

export interface RetryOptions {
  /** Attempts after the first. Default 2. */
  retries?: number;
  /** The longest first wait, in milliseconds. It doubles each time. Default 500. */
  delay?: number;
  /** The longest wait. A server that asks for more is not tried again. Default 30,000. */
  maxDelay?: number;
  /** Default 408, 429, 500, 502, 503 and 504. */
  statuses?: readonly number[];
  /** Runs before each wait. */
  onRetry?: (retry: { request: HttpRequest; attempt: number; delay: number }) => void;
}

const IDEMPOTENT = new Set(['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS']);
const PASSING_FAULTS = new Set(['E_CONNECTION_FAILED', 'E_TIMEOUT']);

/** Repeats an idempotent request after a lost connection, a timeout or a passing error, as `Retry-After` asks. */
export function retry(options: RetryOptions = {}): ClientMiddleware {
  const { retries, delay, maxDelay } = numbersFrom({ retries: 2, delay: 500, maxDelay: 30_000 }, options);
  const { statuses = [408, 429, 500, 502, 503, 504], onRetry } = options;

  const waitAfter = (outcome: HttpResponse | HttpClientError, attempt: number): number | undefined => {
    if (outcome instanceof ResponseError) return waitAfter(outcome.response, attempt);
    // The random part keeps clients that failed together from coming back together.
    const backOff = Math.round(Math.min(delay * 2 ** (attempt - 1), maxDelay) * (0.5 + Math.random() / 2));
    if (outcome instanceof HttpClientError) return PASSING_FAULTS.has(outcome.code) ? backOff : undefined;
    const wait = retryAfter(outcome) ?? backOff;
    return statuses.includes(outcome.getStatusCode()) && wait <= maxDelay ? wait : undefined;
  };

  return async (request, next, { signal }) => {
    if (!isRepeatable(request)) return next(request);
    for (let attempt = 1; attempt <= retries; attempt++) {
      const outcome = await next(request).catch((error: unknown) => {
        if (error instanceof HttpClientError) return error;
        throw error;
      });
      const wait = waitAfter(outcome, attempt);
      if (wait === undefined) return outcome instanceof Error ? Promise.reject(outcome) : outcome;
      if (!(outcome instanceof Error)) outcome.getBody().close();
      onRetry?.({ request, attempt, delay: wait });
      await sleep(Math.min(wait, LONGEST_TIMER), undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
    return next(request);
  };
}

function isRepeatable(request: HttpRequest): boolean {
  const idempotent =
    IDEMPOTENT.has(request.getMethod().toUpperCase()) || request.hasHeader('Idempotency-Key');
  return idempotent && request.getBody().isSeekable();
}

function retryAfter(response: HttpResponse): number | undefined {
  const value = response.getHeaderLine('Retry-After');
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000;
  // A date is on the server's clock, which may not agree with this one.
  const now = Date.parse(response.getHeaderLine('Date')) || Date.now();
  const wait = value.endsWith('GMT') ? Date.parse(value) - now : NaN;
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}
