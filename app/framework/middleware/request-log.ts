import { injectable } from '../container/decorators.js';
import type { Class } from '../container/token.js';
import type { HttpResponse } from '../http/http-response.js';
import { MULTIPART_TYPE } from '../http/message/media-type.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { masker } from '../logging/mask.js';

export interface RequestLogOptions {
  /** Also log the headers of the request and the response. */
  headers?: boolean;
  /** Also log the query, the parsed request body, and a JSON response's body. */
  bodies?: boolean;
  /** Keys and headers to mask, besides those named like a password, secret, token, API key or cookie. */
  mask?: readonly string[];
}

const LONGEST_BODY = 16 * 1024;
const UNREADABLE = '[unreadable]';

/**
 * Logs one line for each request.
 *
 * @example RequestLog.with({ bodies: true, mask: ['iban'] })
 */
@injectable()
export class RequestLog implements Middleware {
  protected readonly options: RequestLogOptions = {};

  constructor(private readonly logger: Logger) {}

  static with(options: RequestLogOptions): Class<RequestLog> {
    return class extends (this ?? RequestLog) {
      protected override readonly options = options;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const start = performance.now();
    const response = await next(request);
    const { queries } = request.state.exchange;
    const line = {
      requestId: request.id,
      method: request.getMethod(),
      path: request.getPath(),
      status: response.getStatusCode(),
      ms: rounded(performance.now() - start),
      ...(queries && { queries: queries.count, queryMs: rounded(queries.ms) }),
      ip: request.ip,
    };
    this.logger.info({ ...line, ...(await this.#details(request, response)) }, 'Request');
    return response;
  }

  async #details(request: ServerRequest, response: HttpResponse): Promise<object> {
    const { headers, bodies, mask: names } = this.options;
    const mask = masker(names);
    const shown = async (read: () => unknown): Promise<unknown> => {
      try {
        const value = mask(await read());
        return (JSON.stringify(value)?.length ?? 0) > LONGEST_BODY ? '[too long]' : value;
      } catch {
        return UNREADABLE;
      }
    };
    const details = headers
      ? { requestHeaders: mask(request.getHeaders()), responseHeaders: mask(response.getHeaders()) }
      : {};
    if (!bodies) return details;

    const query = await shown(() => request.getQueryParams());
    const requestBody = await shown(() => (isAtHand(request) ? request.getParsedBody() : '[not read]'));
    // The refusal of a malformed body may quote it, with no keys to mask by.
    const mayQuote = requestBody === UNREADABLE && response.getStatusCode() === 400;
    const responseBody = mayQuote ? '[not read]' : await shown(() => jsonOf(response));
    return { ...details, query, requestBody, responseBody };
  }
}

function rounded(ms: number): number {
  return Math.round(ms * 10) / 10;
}

/** Logging must not use up a one-pass body, nor take in an upload that the app has turned down. */
function isAtHand(request: ServerRequest): boolean {
  if (!request.getBody().isSeekable()) return false;
  return request.getMediaType() !== MULTIPART_TYPE || request.state.exchange.hasReadForm;
}

/** Only JSON has keys to mask by. A page may show a secret anywhere. */
function jsonOf(response: HttpResponse): unknown {
  const { content } = response.getBody().source;
  return content?.length && response.getMediaType().endsWith('json')
    ? JSON.parse(content.toString())
    : undefined;
}
