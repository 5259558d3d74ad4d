import type { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Uri } from '../http/message/uri.js';

export interface ClientLimits {
  /** Milliseconds for the whole response; with `stream`, for its head and then for each chunk. Default 30,000. */
  timeout?: number | undefined;
  /** Bytes of a response, once inflated, that may be held in memory. Default 10 MiB. */
  maxSize?: number | undefined;
  /** Redirects to follow. With 0, the redirect itself is the response. Default 10. */
  maxRedirects?: number | undefined;
}

export interface SendOptions extends ClientLimits {
  /** Cancels the request, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Resolve as soon as the headers are in. The caller then reads the body or closes it. */
  stream?: boolean | undefined;
  /** Runs before each redirect is followed. Throw to refuse it. */
  onRedirect?: ((to: Uri) => void) | undefined;
  /** Send the cookies that a redirect sets back to its host, until this request ends. Default false. */
  redirectCookies?: boolean | undefined;
}

/** One step on a request's way out. `next` keeps the options unless it is given others. */
export type ClientMiddleware = (
  request: HttpRequest,
  next: (request: HttpRequest, options?: SendOptions) => Promise<HttpResponse>,
  options: SendOptions,
) => Promise<HttpResponse>;

/**
 * Sends requests to other servers. Inject it: the container gives a `FetchClient` unless a provider says
 * otherwise.
 *
 * @example await client.with(retry()).send(new HttpRequest('GET', 'https://example.com/status'))
 */
export abstract class HttpClient {
  /** Resolves to the response, whatever its status. */
  abstract send(request: HttpRequest, options?: SendOptions): Promise<HttpResponse>;

  /** A client whose requests pass through `middleware`, first to last, and then through this client. */
  with(...middleware: ClientMiddleware[]): HttpClient {
    return middleware.reduceRight<HttpClient>((inner, step) => new WrappedClient(step, inner), this);
  }
}

class WrappedClient extends HttpClient {
  constructor(
    private readonly step: ClientMiddleware,
    private readonly inner: HttpClient,
  ) {
    super();
  }

  async send(request: HttpRequest, options: SendOptions = {}): Promise<HttpResponse> {
    const next: Parameters<ClientMiddleware>[1] = async (changed, others = options) =>
      rewound(await this.inner.send(rewound(changed), others));
    return rewound(await this.step(rewound(request), next, options));
  }
}

/** Each step reads a body from its start, whatever the step before it has read. */
function rewound<Kind extends HttpRequest | HttpResponse>(message: Kind): Kind {
  message.getBody().reset();
  return message;
}
