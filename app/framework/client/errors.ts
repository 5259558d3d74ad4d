import type { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Uri } from '../http/message/uri.js';
import type { Notice } from '../http/notice.js';
import { PlinthError } from '../plinth-error.js';
import { isEnvelope } from './envelope.js';

/** A request that failed. It is no `HttpError`, so another server's 404 never becomes this app's. */
export class HttpClientError extends PlinthError {
  override name = 'HttpClientError';
  // Private, so that logging the error does not write out the request's credentials.
  readonly #request: HttpRequest;

  constructor(code: `E_${string}`, request: HttpRequest, problem: string, options?: ErrorOptions) {
    super(code, `${request.getMethod()} ${withoutSecrets(request.getUri())} ${problem}`, options);
    this.#request = request;
  }

  get request(): HttpRequest {
    return this.#request;
  }
}

interface ResponseErrorOptions extends ErrorOptions {
  messages?: readonly Notice[];
}

/** A response that came, but with an error status or with a body that is not what was asked for. */
export class ResponseError extends HttpClientError {
  override name = 'ResponseError';
  readonly status: number;
  /** The messages of an error envelope, or what a schema found wrong. */
  readonly messages: readonly Notice[];
  readonly #response: HttpResponse;

  constructor(
    code: `E_${string}`,
    { request, response }: RoundTrip,
    problem: string,
    options: ResponseErrorOptions = {},
  ) {
    super(code, request, problem, options);
    this.status = response.getStatusCode();
    this.messages = options.messages ?? [];
    this.#response = response;
  }

  get response(): HttpResponse {
    return this.#response;
  }
}

/** A request and its response. */
export interface RoundTrip {
  readonly request: HttpRequest;
  readonly response: HttpResponse;
}

/** The error for a response's status. A streamed body is taken in, which frees its connection. */
export async function statusError(trip: RoundTrip): Promise<ResponseError> {
  const { response } = trip;
  const body = await response
    .getBody()
    .text()
    .then((text): unknown => JSON.parse(text))
    .catch(() => undefined);
  const status = `${response.getStatusCode()} ${response.getReasonPhrase()}`.trim();
  return new ResponseError('E_RESPONSE_STATUS', trip, `was answered with ${status}.`, {
    messages: isEnvelope(body) ? body.messages : [],
  });
}

/** What an error says of its request, after the code, the method and the address. */
export function problemOf(error: HttpClientError): string {
  return error.message.split(' ').slice(3).join(' ');
}

/** An address for a message or a log: passwords and keys travel in the parts that are left out. */
export function withoutSecrets(uri: Uri): string {
  return uri.withUserInfo('').withQuery('').withFragment('').toString();
}
