import type { MessageBody } from './body/message-body.js';
import { HttpRequest, requestState, withOneSlash, type RequestState } from './http-request.js';
import type { Arrival, ServerParams } from './incoming/arrival.js';
import { Exchange } from './incoming/exchange.js';
import type { MatchedRoute } from './incoming/matched-route.js';
import { isRecord, wrongArgument } from './message/arguments.js';
import { readCookies } from './message/cookies.js';
import { mediaTypeOf, MULTIPART_TYPE } from './message/media-type.js';
import { isState, type MessageInit } from './message/message.js';
import type { Uri } from './message/uri.js';
import { buildFieldTree, type FieldTree } from './parsers/field-tree.js';
import { parseBody } from './parsers/parse-body.js';
import { queryFields } from './parsers/url-encoded.js';
import { copyFiles, type UploadedFile } from './uploads/uploaded-file.js';

/** Turns a body's text into a value, at once or as a promise. Whatever it throws is a 400. */
export type BodyParser = (text: string, request: ServerRequest) => unknown;
export type RouteParams = Readonly<Record<string, string | number | undefined>>;
export type UploadedFiles = FieldTree<UploadedFile>;
type Cookies = Record<string, string | undefined>;

export interface ServerRequestInit extends MessageInit {
  serverParams?: ServerParams;
}

interface ServerState extends RequestState {
  readonly exchange: Exchange<ServerRequest>;
  readonly params: RouteParams;
  readonly attributes: ReadonlyMap<string, unknown> | undefined;
  /** What `with...` calls have put in place of the parsed values. */
  readonly given: { cookies?: Cookies; query?: FieldTree; files?: UploadedFiles; body?: unknown };
}

const NOTHING = Object.freeze({});

/**
 * A request that the app receives, with PSR-7's methods. Nothing is parsed until it is asked for.
 *
 * @example await app.handle(new ServerRequest('GET', '/articles?page=2'))
 */
export class ServerRequest extends HttpRequest {
  /** @internal */
  declare state: ServerState;

  constructor(method: string, uri: string | URL | Uri, init?: ServerRequestInit);
  /** @internal */
  constructor(state: ServerState);
  constructor(method: string | ServerState, uri: string | URL | Uri = '', init?: ServerRequestInit) {
    super(isState(method) ? method : stateFromParts(requestState(method, uri, init), init));
  }

  /** @internal */
  static from(exchange: Exchange<ServerRequest>, protocol: string): ServerRequest {
    return new ServerRequest(serverState(exchange, protocol, undefined));
  }

  /** The matched route's placeholders, decoded. */
  get params(): RouteParams {
    return this.state.params;
  }

  /** The client's address: the peer's, or the one that trusted proxies pass on. */
  get ip(): string {
    return this.state.exchange.client.ip;
  }

  /** A random id that the log lines and the error response of this request carry. */
  get id(): string {
    return this.state.exchange.id;
  }

  override getUri(): Uri {
    return this.state.uri ?? this.state.exchange.uri;
  }

  override getRequestTarget(): string {
    return this.state.target ?? withOneSlash(exactTarget(this));
  }

  override getBody(): MessageBody {
    return this.state.body ?? this.state.exchange.body;
  }

  /** The method that the client used, before any override. */
  getOriginalMethod(): string {
    return this.state.exchange.arrival.method;
  }

  getServerParams(): ServerParams {
    return { ...this.state.exchange.arrival.serverParams };
  }

  getCookieParams(): Cookies {
    return { ...(this.state.given.cookies ?? readCookies(this.getHeader('Cookie'))) };
  }

  withCookieParams(cookies: Cookies): this {
    return this.withGiven({ cookies: { ...checkedRecord(cookies, 'withCookieParams') } });
  }

  getQueryParams(): FieldTree {
    const { given, exchange } = this.state;
    if (given.query) return structuredClone(given.query);
    return buildFieldTree(queryFields(this.getQueryString()), exchange.allowance);
  }

  withQueryParams(query: FieldTree): this {
    return this.withGiven({ query: structuredClone(checkedRecord(query, 'withQueryParams')) });
  }

  /** The body as a value, by its Content-Type; `null` if there is none. A 400, 413 or 415 is thrown. */
  getParsedBody(): Promise<unknown> {
    const { given, exchange } = this.state;
    if ('body' in given) return Promise.resolve(given.body);
    return parseBody(this.getBody(), this.getHeaderLine('Content-Type'), exchange, (type) => {
      const parser = exchange.parsers.get(type);
      return parser && ((text) => parser(text, this));
    });
  }

  withParsedBody(body: unknown): this {
    return this.withGiven({ body });
  }

  /** Adds or replaces the parser of a media type, for this request and all of its copies. */
  registerParser(type: string, parser: BodyParser): this {
    const { exchange } = this.state;
    exchange.parsers = new Map(exchange.parsers).set(mediaTypeOf(type), parser);
    return this;
  }

  /** The files of a multipart form, nested by their names as fields are. */
  async getUploadedFiles(): Promise<UploadedFiles> {
    const { given, exchange } = this.state;
    if (given.files) return copyFiles(given.files);
    if (this.getMediaType() !== MULTIPART_TYPE) return {};
    const files = await exchange.multipart(this.getBody(), this.getHeaderLine('Content-Type')).files();
    return buildFieldTree(files, exchange.allowance);
  }

  withUploadedFiles(files: UploadedFiles): this {
    return this.withGiven({ files: copyFiles(files) });
  }

  getAttributes(): Record<string, unknown> {
    return Object.fromEntries(this.state.attributes ?? []);
  }

  getAttribute(name: string, fallback?: unknown): unknown {
    const { attributes } = this.state;
    return attributes?.has(name) ? attributes.get(name) : fallback;
  }

  withAttribute(name: string, value: unknown): this {
    return this.copy({ ...this.state, attributes: new Map(this.state.attributes).set(name, value) });
  }

  withoutAttribute(name: string): this {
    const attributes = new Map(this.state.attributes);
    attributes.delete(name);
    return this.copy({ ...this.state, attributes });
  }

  /** @internal The encoded path, read without building a Uri. */
  getPath(): string {
    return pathOfTarget(exactTarget(this));
  }

  /** @internal The encoded query, read without building a Uri. */
  getQueryString(): string {
    const { uri, exchange } = this.state;
    if (uri) return uri.getQuery();
    const target = before('#', exchange.arrival.target);
    return target.slice(before('?', target).length + 1);
  }

  /** @internal */
  withGiven(given: ServerState['given']): this {
    return this.copy({ ...this.state, given: { ...this.state.given, ...given } });
  }
}

/**
 * The route that took a request. The app's middleware runs before routing, so it asks after `await next(request)`.
 * A public file, a 404 and a 405 have none.
 */
export function routeOf(request: ServerRequest): MatchedRoute | undefined {
  return request.state.exchange.route;
}

/** The target with every slash that it came with. Routers go by this, so that `//admin` is never `/admin`. */
export function exactTarget({ state: { uri, exchange } }: ServerRequest): string {
  return uri ? uri.toOriginForm() : exchange.arrival.target;
}

function checkedRecord<Values>(values: Values, method: string): Values {
  if (isRecord(values)) return values;
  throw wrongArgument('E_INVALID_PARAMS', `Give ${method}() an object of names and values`, values);
}

/** The path in a request target, also where a proxy sends a whole URL. */
function pathOfTarget(target: string): string {
  const path = before('#', before('?', target));
  return path.startsWith('/') ? path : path.replace(/^https?:\/\/[^/]*\/?/i, '/');
}

function before(mark: string, text: string): string {
  const end = text.indexOf(mark);
  return end < 0 ? text : text.slice(0, end);
}

function serverState(exchange: Exchange<ServerRequest>, protocol: string, uri: Uri | undefined): ServerState {
  const { method, headers } = exchange.arrival;
  return {
    protocol,
    headers,
    body: undefined,
    method,
    uri,
    target: undefined,
    exchange,
    params: NOTHING,
    attributes: undefined,
    given: NOTHING,
  };
}

function stateFromParts(
  { method, headers, body, uri, protocol }: RequestState,
  init: ServerRequestInit | undefined,
): ServerState {
  const arrival: Arrival = {
    method,
    headers,
    target: uri!.toOriginForm(),
    serverParams: { ...init?.serverParams },
    size: body!.getSize(),
    open: () => body!.stream(),
  };
  return serverState(new Exchange(arrival), protocol, uri);
}
