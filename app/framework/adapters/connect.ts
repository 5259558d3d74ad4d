import { IncomingMessage, type ServerResponse } from 'node:http';
import { HeaderBag } from '../http/message/header-bag.js';
import { exactTarget, type ServerRequest } from '../http/server-request.js';

export type ConnectNext = (error?: unknown) => void;

/** Middleware for Express or Connect. */
export type ConnectHandler = (request: IncomingMessage, response: ServerResponse, next: ConnectNext) => void;

/** Node's request, with what Express, Connect and their body parsers add. */
export interface ConnectRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  body?: unknown;
  rawBody?: unknown;
}

const PLUMBING: ReadonlySet<string> = new Set([
  ...Object.keys(new IncomingMessage(null as never)),
  ...'baseUrl originalUrl body rawBody length next params parser query res route'.split(' '),
]);

/** The request with an attribute for each property that middleware has put on Node's, such as `user`. */
export function withPropertiesOf(incoming: IncomingMessage, request: ServerRequest): ServerRequest {
  return Object.entries(incoming)
    .filter(([name]) => isCargo(name))
    .reduce((each, [name, value]) => each.withAttribute(name, value), request);
}

/** Gives Node's request the method and headers of Plinth's, and a property for each attribute. */
export function copyOnto(incoming: IncomingMessage, request: ServerRequest): void {
  incoming.method = request.getMethod();
  incoming.headers = Object.fromEntries(
    Object.entries(request.getHeaders()).map(([spelled, values]) => {
      const name = spelled.toLowerCase();
      return [name, values.join(name === 'cookie' ? '; ' : ', ')];
    }),
  );
  for (const [name, value] of Object.entries(request.getAttributes())) {
    if (isCargo(name) && !(name in Object.getPrototypeOf(incoming))) Reflect.set(incoming, name, value);
  }
}

/** Node's `url` for a request. It keeps a doubled slash, which earlier guards have seen too. */
export function urlOf(request: ServerRequest): string {
  return request.state.target ?? exactTarget(request);
}

/** The headers as middleware has left them, which `rawHeaders` does not show. */
export function headersOf({ headers }: IncomingMessage): HeaderBag {
  return new HeaderBag(
    Object.entries(headers).flatMap(([name, values = []]) =>
      [values].flat().flatMap((value) => [name, String(value)]),
    ),
  );
}

/** The start of the path that Express or Connect has taken off `url`. */
export function mountPathOf({ baseUrl, originalUrl = '', url = '' }: ConnectRequest): string {
  if (baseUrl !== undefined) return baseUrl;
  // At the mount path itself, Connect makes up the slash.
  const rest = originalUrl.endsWith(url) ? url : url.slice(1);
  return originalUrl.endsWith(rest) ? originalUrl.slice(0, originalUrl.length - rest.length) : '';
}

function isCargo(name: string): boolean {
  return !name.startsWith('_') && !PLUMBING.has(name);
}
