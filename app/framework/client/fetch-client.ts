import { Readable } from 'node:stream';
import type { InjectionToken } from 'tsyringe';
import { tsyringe } from '../container/tsyringe.js';
import type { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { Deadline } from './deadline.js';
import { HttpClientError } from './errors.js';
import { toFetch } from './fetch-request.js';
import { fromFetch } from './fetch-response.js';
import { HttpClient, type ClientLimits, type SendOptions } from './http-client.js';
import { numbersFrom } from './options.js';
import { isRedirect, redirected } from './redirects.js';

const DEFAULTS = Object.freeze({ timeout: 30_000, maxSize: 10 * 1024 ** 2, maxRedirects: 10 });

/**
 * The client on Node's `fetch`, and the one that an app gets when it provides no other.
 *
 * @example provide(HttpClient, { useValue: new FetchClient({ timeout: 5_000 }) })
 */
@tsyringe.registry([{ token: HttpClient as unknown as InjectionToken, useFactory: () => new FetchClient() }])
export class FetchClient extends HttpClient {
  readonly #limits: Record<keyof ClientLimits, number>;

  constructor(limits: ClientLimits = {}) {
    super();
    this.#limits = numbersFrom(DEFAULTS, limits);
  }

  async send(request: HttpRequest, options: SendOptions = {}): Promise<HttpResponse> {
    const { timeout, maxSize, maxRedirects } = numbersFrom(this.#limits, options);
    const deadline = new Deadline(request, timeout, options.signal);
    try {
      deadline.start();
      const answer = await follow(request, deadline, maxRedirects, options.onRedirect);
      const response = fromFetch(answer, { request, deadline, maxSize });
      if (options.stream) deadline.stop();
      else await response.getBody().source.bytes();
      return response;
    } catch (error) {
      deadline.end();
      throw error;
    }
  }
}

// Left to follow redirects itself, fetch would hand a header such as X-Api-Key to any other site.
async function follow(
  first: HttpRequest,
  deadline: Deadline,
  maxRedirects: number,
  onRedirect: SendOptions['onRedirect'],
): Promise<Response> {
  for (let request = first, count = 0; ; count++) {
    const [url, init] = await toFetch(request);
    const answer = await fetch(url, { ...init, signal: deadline.signal }).catch((error: Error) => {
      // A body that cannot be read is no fault of the connection, and not worth a retry.
      if (init.body instanceof Readable && init.body.errored === error.cause) throw error.cause;
      throw deadline.explain(error);
    });
    if (maxRedirects === 0 || !isRedirect(answer)) return answer;
    await answer.body?.cancel().catch(() => {});
    if (count >= maxRedirects) {
      const problem = `was redirected more than ${maxRedirects} times (maxRedirects).`;
      throw new HttpClientError('E_BAD_REDIRECT', first, problem);
    }
    request = redirected(request, answer);
    onRedirect?.(request.getUri());
  }
}
