import type { HttpRequest } from '../http/http-request.js';
import { HttpClientError } from './errors.js';
import { LONGEST_TIMER } from './options.js';

// The codes of zlib's, Brotli's and Zstandard's errors.
const NOT_INFLATED = /^(?:Z_|ERR__ERROR_|ZSTD_)/;

/** Aborts one request when its time runs out or its caller gives up. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly signal: AbortSignal = this.#controller.signal;
  readonly #follow = (): void => this.#abort(this.caller?.reason);
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly request: HttpRequest,
    private readonly timeout: number,
    private readonly caller: AbortSignal | undefined,
  ) {
    caller?.throwIfAborted();
    caller?.addEventListener('abort', this.#follow);
  }

  /** Starts the clock, unless it is running. */
  start(): void {
    const problem = `timed out after ${this.timeout} ms (timeout).`;
    this.#timer ??= setTimeout(
      () => this.#abort(new HttpClientError('E_TIMEOUT', this.request, problem)),
      Math.min(this.timeout, LONGEST_TIMER),
    );
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Lets go of the timer, the caller's signal, and the connection if it is still in use. */
  end(): void {
    this.#abort(undefined);
  }

  /** What to throw for an error from `fetch`, which says no more than "fetch failed" or "terminated". */
  explain(error: unknown, proxyVariable?: string): unknown {
    if (this.signal.aborted) return this.signal.reason;
    let root = error as NodeJS.ErrnoException;
    while (root.cause instanceof Error) root = root.cause;
    if (root.message === 'unexpected redirect') {
      const problem =
        'was redirected, which a streamed or large upload cannot follow. Send it to the final address.';
      return new HttpClientError('E_BAD_REDIRECT', this.request, problem);
    }
    if (NOT_INFLATED.test(String(root.code))) {
      const problem = `was answered with a corrupt body, which is not compressed as its Content-Encoding says: ${root.message}.`;
      return new HttpClientError('E_INVALID_RESPONSE', this.request, problem, { cause: root });
    }
    const way = proxyVariable ? ` through the proxy in ${proxyVariable}` : '';
    const reason = root.message || root.code || 'fetch gave no reason, as it does for the status 407';
    return new HttpClientError('E_CONNECTION_FAILED', this.request, `failed${way}: ${reason}.`, {
      cause: root,
    });
  }

  #abort(reason: unknown): void {
    this.stop();
    this.caller?.removeEventListener('abort', this.#follow);
    this.#controller.abort(reason);
  }
}
