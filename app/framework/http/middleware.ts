import type { Awaitable } from '../async.js';
import type { HttpResponse } from './http-response.js';
import type { RequestLimits } from './incoming/limits.js';
import type { ServerRequest } from './server-request.js';

/** Runs the rest of the way. It never rejects: an error further in has become a response by then. */
export type Next = (request: ServerRequest) => Promise<HttpResponse>;

export type MiddlewareFunction = (request: ServerRequest, next: Next) => Awaitable<HttpResponse>;

/** A middleware class. The container builds it once, or for each request if it needs a request-scoped service. */
export interface Middleware {
  process(request: ServerRequest, next: Next): Awaitable<HttpResponse>;
}

export type MiddlewareEntry = MiddlewareFunction | (new (...args: never[]) => Middleware) | Middleware;

/** What a router, a group, a controller or a route can set for the routes in it. */
export interface GroupOptions {
  /** Runs first to last, after that of whatever is around it. */
  middleware?: readonly MiddlewareEntry[];
  limits?: Partial<RequestLimits>;
}

export interface RouteOptions extends GroupOptions {
  name?: string;
  /** The body passes once and is not kept. `getBody().stream()` has no limit unless `limits.body` is set here. */
  stream?: boolean;
}
