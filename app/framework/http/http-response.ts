import { STATUS_CODES } from 'node:http';
import { PlinthError } from '../plinth-error.js';
import { MessageBody, type BodyInit, type StreamInit } from './body/message-body.js';
import { assertOptions, wrongArgument } from './message/arguments.js';
import { setCookieLine, type Cookie, type CookieOptions, type CookieSite } from './message/cookies.js';
import {
  HeaderBag,
  NOT_FIELD_TEXT,
  tokensOf,
  type HeaderValue,
  type HeaderRecord,
} from './message/header-bag.js';
import { EVENT_STREAM_TYPE } from './message/media-type.js';
import { checkedProtocol, isState, Message, type MessageInit, type MessageState } from './message/message.js';
import { EventStreamSource, type ServerEvents } from './outgoing/event-stream.js';
import { toJson } from './text/to-json.js';

export interface ResponseOptions {
  /** Default 200. */
  status?: number;
  headers?: HeaderRecord;
}

interface ResponseState extends MessageState {
  readonly status: number;
  readonly reason: string;
  /** Cookies set by `withCookie()`, whose default path and Secure flag the app fills in. */
  readonly cookies: readonly Cookie[] | undefined;
}

const typed = (type: string, ...more: string[]): HeaderBag => new HeaderBag(['Content-Type', type, ...more]);
const TEXT = typed('text/plain; charset=utf-8');
const HTML = typed('text/html; charset=utf-8');
const JSON_TEXT = typed('application/json; charset=utf-8');
const BINARY = typed('application/octet-stream');
const EVENTS = typed(EVENT_STREAM_TYPE, 'Cache-Control', 'no-cache', 'X-Accel-Buffering', 'no');

/**
 * A response, with PSR-7's methods.
 *
 * @example HttpResponse.text('Created', { status: 201 }).withHeader('Location', '/articles/7')
 */
export class HttpResponse extends Message {
  /** @internal */
  declare state: ResponseState;

  constructor(status?: number, init?: MessageInit & { reasonPhrase?: string });
  /** @internal */
  constructor(state: ResponseState);
  constructor(status: number | ResponseState = 200, init?: MessageInit & { reasonPhrase?: string }) {
    super(isState(status) ? status : stateFromParts(status, init ?? {}));
  }

  static text(text: string, options?: ResponseOptions): HttpResponse {
    return create(text, TEXT, options);
  }

  static html(html: string, options?: ResponseOptions): HttpResponse {
    return create(html, HTML, options);
  }

  /** JSON as it is, with no envelope. */
  static json(value: unknown, options?: ResponseOptions): HttpResponse {
    return create(toJson(value), JSON_TEXT, options);
  }

  static empty(status = 204): HttpResponse {
    return create('', HeaderBag.empty, { status });
  }

  /** Sends a stream or an async iterable, no faster than the client takes it. */
  static stream(source: StreamInit, options?: ResponseOptions): HttpResponse {
    return create(source, BINARY, options);
  }

  /** Sends a file with its type, an ETag and support for ranges; 404 if it is missing. */
  static file(path: string, options?: ResponseOptions): HttpResponse {
    return create(MessageBody.fromFile(path), HeaderBag.empty, options);
  }

  /**
   * Sends server-sent events until they end, the client leaves or the app shuts down.
   *
   * @example HttpResponse.events(async function* () { yield { event: 'progress', data: { done: 1 } }; })
   */
  static events(events: ServerEvents, options?: ResponseOptions): HttpResponse {
    return create(new MessageBody(new EventStreamSource(events)), EVENTS, options);
  }

  getStatusCode(): number {
    return this.state.status;
  }

  /** The phrase that was set, else the status's usual one, else `''`. */
  getReasonPhrase(): string {
    return this.state.reason || (STATUS_CODES[this.state.status] ?? '');
  }

  override withHeader(name: string, value: HeaderValue): this {
    return changed(this, this.state.headers.set(name, value));
  }

  withStatus(status: number, reasonPhrase = ''): this {
    return this.copy({ ...this.state, status: checkedStatus(status), reason: checkedReason(reasonPhrase) });
  }

  /** Adds a cookie: HttpOnly, SameSite=Lax and for the whole app, unless `options` say otherwise. */
  withCookie(name: string, value: string, options: CookieOptions = {}): this {
    assertOptions(options, '{ maxAge: 3600 }');
    const { headers, cookies = [] } = this.state;
    const cookie = { name, value, options: { ...options } };
    return changed(this, headers.add('Set-Cookie', setCookieLine(cookie)), [...cookies, cookie]);
  }

  /** Tells the browser to delete a cookie. Give the path and domain that it was set with. */
  withoutCookie(name: string, options: CookieOptions = {}): this {
    return this.withCookie(name, '', { ...options, maxAge: 0, expires: new Date(0) });
  }

  /** Adds a request header to `Vary`, unless it is covered already. */
  withVary(name: string): this {
    const vary = this.getHeaderLine('Vary');
    if (vary === '') return this.withHeader('Vary', name);
    const mayBeListed = vary.includes('*') || vary.toLowerCase().includes(name.toLowerCase());
    const listed = mayBeListed ? tokensOf(vary) : [];
    if (listed.includes('*') || listed.includes(name.toLowerCase())) return this;
    return this.withHeader('Vary', `${vary}, ${name}`);
  }

  /** @internal Adds those of `defaults` that are not set. */
  withDefaultHeaders(defaults: HeaderBag): this {
    return changed(this, this.state.headers.withDefaults(defaults));
  }

  /** @internal Takes on another response's status, body and headers, and keeps what else was gathered here. */
  filledWith(other: HttpResponse): this {
    const { headers, cookies = [] } = this.state;
    const earlier = headers.get('Set-Cookie').flatMap((line) => ['Set-Cookie', line]);
    return this.copy({
      ...other.state,
      headers: new HeaderBag([...earlier, ...other.state.headers.flat]).withDefaults(headers),
      cookies: [...cookies, ...(other.state.cookies ?? [])],
    });
  }

  /** @internal */
  withCookiesFor(site: CookieSite): this {
    const { cookies } = this.state;
    if (!cookies || (site.path === '/' && !site.secure) || !this.hasHeader('Set-Cookie')) return this;
    const placed = new Map(cookies.map((cookie) => [setCookieLine(cookie), setCookieLine(cookie, site)]));
    const lines = this.getHeader('Set-Cookie').map((line) => placed.get(line) ?? line);
    return this.withHeader('Set-Cookie', lines);
  }
}

/** A response whose body is JSON text already. */
export function jsonTextResponse(json: string, options?: ResponseOptions): HttpResponse {
  return create(json, JSON_TEXT, options);
}

/** Each middleware adds headers, and a spread of a spread is slow. */
function changed<Response extends HttpResponse>(
  response: Response,
  headers: HeaderBag,
  cookies = response.state.cookies,
): Response {
  const { protocol, body, status, reason } = response.state;
  return response.copy({ protocol, headers, body, status, reason, cookies });
}

function create(body: BodyInit, defaults: HeaderBag, options: ResponseOptions | undefined): HttpResponse {
  assertOptions(options, '{ status: 201 }');
  return new HttpResponse({
    protocol: '1.1',
    headers: options?.headers ? HeaderBag.from(options.headers).withDefaults(defaults) : defaults,
    body: MessageBody.from(body),
    status: checkedStatus(options?.status ?? 200),
    reason: '',
    cookies: undefined,
  });
}

function stateFromParts(status: number, init: MessageInit & { reasonPhrase?: string }): ResponseState {
  assertOptions(init, '{ headers, body }');
  return {
    protocol: checkedProtocol(init.protocolVersion),
    headers: HeaderBag.from(init.headers),
    body: MessageBody.from(init.body),
    status: checkedStatus(status),
    reason: checkedReason(init.reasonPhrase ?? ''),
    cookies: undefined,
  };
}

function checkedStatus(status: number): number {
  if (Number.isInteger(status) && status >= 100 && status <= 599) return status;
  if (typeof status !== 'number')
    throw wrongArgument('E_INVALID_STATUS', 'Give the status as a number from 100 to 599', status);
  throw new PlinthError('E_INVALID_STATUS', `${status} is not a status code from 100 to 599.`);
}

function checkedReason(reason: string): string {
  if (typeof reason === 'string' && !NOT_FIELD_TEXT.test(reason)) return reason;
  throw new PlinthError('E_INVALID_STATUS', 'A reason phrase must be Latin-1 text with no line break.');
}
