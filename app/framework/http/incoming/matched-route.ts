import type { ServerRequest } from '../server-request.js';

/** What middleware and actions can know of a route. It is the same frozen object for each of its requests. */
export interface MatchedRoute {
  readonly name: string | undefined;
  /** With its prefixes, and without the app's base path, such as `/articles/{id:int}`. */
  readonly pattern: string;
}

/**
 * The route that took a request. The app's middleware runs before routing, so it asks after `await next(request)`.
 * A public file, a 404 and a 405 have none.
 */
export function routeOf(request: ServerRequest): MatchedRoute | undefined {
  return request.state.exchange.route;
}
