import { Readable } from 'node:stream';
import type { InjectionToken } from 'tsyringe';
import { tsyringe } from '../container/tsyringe.js';
import type { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { carrier, inSpan, isTracing, knownMethod, noteStatus } from '../logging/tracing.js';
import { Deadline } from './deadline.js';
import { HttpClientError } from './errors.js';
import { toFetch } from './fetch-request.js';
import { fromFetch } from './fetch-response.js';
import { HttpClient, type ClientLimits, type SendOptions } from './http-client.js';
import { numbersFrom } from './options.js';
import { proxyFor } from './proxy.js';
import { RedirectCookies } from './redirect-cookies.js';
import { isRedirect, redirected } from './redirects.js';

export interface FetchClientOptions extends ClientLimits {
  /** Go through the proxy in `HTTPS_PROXY`, `HTTP_PROXY` or `ALL_PROXY`, but for `NO_PROXY`. Default false. */
  proxyFromEnv?: boolean | undefined;
}

const DEFAULTS = Object.freeze({ timeout: 30_000, maxSize: 10 * 1024 ** 2, maxRedirects: 10 });

/**
 * The client on Node's `fetch`, and the one that an app gets when it provides no other.
 *
 * @example provide(HttpClient, { useValue: new FetchClient({ timeout: 5_000 }) })
 */
@tsyringe.registry([{ token: HttpClient as unknown as InjectionToken, useFactory: () => new FetchClient() }])
export class FetchClient extends HttpClient {
  readonly #limits: Record<keyof ClientLimits, number>;
  readonly #proxyFromEnv: boolean;

  constructor(options: FetchClientOptions = {}) {
    super();
    this.#limits = numbersFrom(DEFAULTS, options);
    this.#proxyFromEnv = options.proxyFromEnv ?? false;
  }

  async send(request: HttpRequest, options: SendOptions = {}): Promise<HttpResponse> {
    if (!isTracing()) return this.#send(request, options);
    const method = knownMethod(request.getMethod());
    const attributes = { 'http.request.method': method, 'server.address': request.getUri().getHost() };
    return inSpan(method, { kind: 'CLIENT', attributes }, async (span) => {
      const headers = Object.entries(carrier() ?? {});
      const traced = headers.reduce((each, [name, value]) => each.withHeader(name, value), request);
      const response = await this.#send(traced, options);
      noteStatus(span, response.getStatusCode(), 400);
      return response;
    });
  }

  async #send(request: HttpRequest, options: SendOptions): Promise<HttpResponse> {
    const { timeout, maxSize, maxRedirects } = numbersFrom(this.#limits, options);
    const deadline = new Deadline(request, timeout, options.signal);
    try {
      deadline.start();
      const answer = await this.#follow(request, deadline, { ...options, maxRedirects });
      const response = fromFetch(answer, { request, deadline, maxSize });
      if (options.stream) deadline.stop();
      else await response.getBody().source.bytes();
      return response;
    } catch (error) {
      deadline.end();
      throw error;
    }
  }

  // Left to follow redirects itself, fetch would hand a header such as X-Api-Key to any other site.
  async #follow(
    first: HttpRequest,
    deadline: Deadline,
    { maxRedirects, onRedirect, redirectCookies }: SendOptions & { maxRedirects: number },
  ): Promise<Response> {
    const cookies = redirectCookies ? new RedirectCookies() : undefined;
    for (let request = first, count = 0; ; count++) {
      const answer = await this.#fetch(cookies?.addTo(request) ?? request, deadline);
      if (maxRedirects === 0 || !isRedirect(answer)) return answer;
      await answer.body?.cancel().catch(() => {});
      if (count >= maxRedirects) {
        const problem = `was redirected more than ${maxRedirects} times (maxRedirects).`;
        throw new HttpClientError('E_BAD_REDIRECT', first, problem);
      }
      cookies?.keep(request, answer);
      request = redirected(request, answer);
      onRedirect?.(request.getUri());
    }
  }

  async #fetch(request: HttpRequest, deadline: Deadline): Promise<Response> {
    const [url, init] = await toFetch(request);
    const proxy = this.#proxyFromEnv ? proxyFor(new URL(url)) : undefined;
    return fetch(url, { ...init, signal: deadline.signal, dispatcher: proxy?.dispatcher }).catch(
      (error: Error) => {
        // A body that cannot be read is no fault of the connection, and not worth a retry.
        if (init.body instanceof Readable && init.body.errored === error.cause) throw error.cause;
        throw deadline.explain(error, proxy?.variable);
      },
    );
  }
}
