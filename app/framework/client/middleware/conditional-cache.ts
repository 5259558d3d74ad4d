import { createHash } from 'node:crypto';
import { MessageBody } from '../../http/body/message-body.js';
import type { HttpRequest } from '../../http/http-request.js';
import type { HttpResponse } from '../../http/http-response.js';
import type { Message } from '../../http/message/message.js';
import { isConditional } from '../fetch-request.js';
import type { ClientMiddleware } from '../http-client.js';
import { numbersFrom } from '../options.js';

export interface ConditionalCacheOptions {
  /** Bytes to keep, in all. The response that was used longest ago goes first. Default 32 MiB. */
  maxSize?: number;
}

/**
 * Keeps responses that have an ETag or a Last-Modified date, asks the server each time whether they still
 * hold, and turns its 304 back into the 200. Put it after any middleware that adds credentials.
 */
export function conditionalCache(options: ConditionalCacheOptions = {}): ClientMiddleware {
  const store = new ResponseStore(numbersFrom({ maxSize: 32 * 1024 ** 2 }, options).maxSize);
  return async (request, next, { stream }) => {
    if (stream || !isCacheable(request)) return next(request);
    const key = keyOf(request);
    const kept = store.get(key);
    const answer = await next(kept ? withConditions(request, kept) : request);
    const response = kept && answer.getStatusCode() === 304 ? refreshed(kept, answer) : answer;
    if (isStorable(response)) store.set(key, copyOf(response).withoutHeader('Set-Cookie'));
    else if (response.getStatusCode() < 500) store.delete(key);
    return response;
  };
}

class ResponseStore {
  readonly #responses = new Map<string, HttpResponse>();
  #size = 0;

  constructor(private readonly maxSize: number) {}

  get(key: string): HttpResponse | undefined {
    return this.#responses.get(key);
  }

  set(key: string, response: HttpResponse): void {
    this.delete(key);
    if (sizeOf(response) > this.maxSize) return;
    this.#responses.set(key, response);
    this.#size += sizeOf(response);
    while (this.#size > this.maxSize) this.delete(this.#responses.keys().next().value!);
  }

  delete(key: string): void {
    const response = this.#responses.get(key);
    if (response) this.#size -= sizeOf(response);
    this.#responses.delete(key);
  }
}

function sizeOf(response: HttpResponse): number {
  return response.getBody().getSize()! + response.state.headers.flat.join('').length;
}

/** Every header counts, so that no one gets what was fetched with another's credentials, whatever `Vary` says. */
function keyOf(request: HttpRequest): string {
  const identity = JSON.stringify([request.getUri(), request.getHeaders()]);
  return createHash('sha256').update(identity).digest('base64');
}

function isCacheable(request: HttpRequest): boolean {
  return request.getMethod().toUpperCase() === 'GET' && !isConditional(request) && !forbidsStoring(request);
}

function isStorable(response: HttpResponse): boolean {
  return (
    response.getStatusCode() === 200 &&
    (response.hasHeader('ETag') || response.hasHeader('Last-Modified')) &&
    response.getBody().source.content !== undefined &&
    response.getHeaderLine('Vary') !== '*' &&
    !forbidsStoring(response)
  );
}

function forbidsStoring(message: Message): boolean {
  return /\bno-store\b/i.test(message.getHeaderLine('Cache-Control'));
}

function withConditions(request: HttpRequest, kept: HttpResponse): HttpRequest {
  const [etag, date] = [kept.getHeaderLine('ETag'), kept.getHeaderLine('Last-Modified')];
  const tagged = etag ? request.withHeader('If-None-Match', etag) : request;
  return date ? tagged.withHeader('If-Modified-Since', date) : tagged;
}

function refreshed(kept: HttpResponse, notModified: HttpResponse): HttpResponse {
  const news = Object.entries(notModified.getHeaders()).filter(([name]) => !/^content-/i.test(name));
  return news.reduce((response, [name, values]) => response.withHeader(name, values), copyOf(kept));
}

/** The same bytes in a body of its own, which one caller can read or close without the next one noticing. */
function copyOf(response: HttpResponse): HttpResponse {
  return response.withBody(new MessageBody(response.getBody().source));
}
