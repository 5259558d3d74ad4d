import type { ServerResponse } from 'node:http';
import type { AppOptions } from '../application/app-options.js';
import { createApp } from '../application/create-app.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Exchange } from '../http/incoming/exchange.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { defineRoutes } from '../routing/define-routes.js';
import { capture, WRITERS } from './capture.js';
import { copyOnto, mountPathOf, urlOf, type ConnectHandler, type ConnectRequest } from './connect.js';
import { receive, withNestedForm } from './receive.js';
import { writeOnto } from './send-response.js';

/** The options of `createApp()`, for what the middleware needs: `providers`, `corsOrigins` and so on. */
export type MiddlewareToConnectOptions = Omit<AppOptions, 'routes' | 'middleware'>;

type Onward = (request: ServerRequest) => Promise<HttpResponse>;

/**
 * Runs Plinth middleware, one or a list, in Express or Connect. Its `next()` gives the response of whatever
 * comes after it there. `close()` disposes of its services.
 *
 * @example server.use(await middlewareToConnect(Cors, { corsOrigins: ['https://app.example.com'] }));
 */
export async function middlewareToConnect(
  middleware: MiddlewareEntry | readonly MiddlewareEntry[],
  options: MiddlewareToConnectOptions = {},
): Promise<ConnectHandler & { close(): Promise<void> }> {
  const onwards = new WeakMap<Exchange<ServerRequest>, Onward>();
  const goOn: Onward = (request) => onwards.get(request.state.exchange)!(request);
  const app = await createApp({
    ...options,
    routes: defineRoutes(() => {}),
    middleware: [...[middleware].flat(), goOn],
  });
  const { kernel } = app.parts;

  const handler: ConnectHandler = (incoming: ConnectRequest, outgoing, next) => {
    const request = withNestedForm(receive(kernel, incoming, mountPathOf(incoming) + incoming.url!));
    const wasRead = incoming.readableDidRead;
    const handOver: Onward = async (passed) => {
      copyOnto(incoming, passed);
      copyTarget(incoming, passed);
      const { given } = passed.state;
      if (!wasRead && incoming.readableDidRead) await leaveBody(passed, incoming);
      else if (given.body !== request.state.given.body) incoming.body = given.body;
      const response = capture(outgoing);
      next();
      return response;
    };
    // The rest of the stack runs once, however often the middleware asks.
    let answer: Promise<HttpResponse> | undefined;
    onwards.set(request.state.exchange, (passed) => (answer ??= handOver(passed)));
    kernel.serve(request, uncaptured(outgoing), writeOnto);
  };
  return Object.assign(handler, { close: () => app.close() });
}

/** A path that has left the mount path cannot be handed over, as the host puts that back in front. */
function copyTarget(incoming: ConnectRequest, request: ServerRequest): void {
  const mountPath = mountPathOf(incoming);
  const target = urlOf(request);
  if (target.startsWith(`${mountPath}/`)) incoming.url = target.slice(mountPath.length);
}

/** A body parser further on would find the stream empty, so its work is done here. */
async function leaveBody(request: ServerRequest, incoming: ConnectRequest): Promise<void> {
  const rawBody = await request.getBody().bytes();
  const body = await request.getParsedBody().catch((error: { status?: number }) => {
    if (error.status === 415) return rawBody;
    throw error;
  });
  // `_body` tells Express 4's parsers that there is nothing to do.
  Object.assign(incoming, { body, rawBody, _body: true });
}

/** A view of the response that still writes to the client after `capture()` has taken the response over. */
function uncaptured(outgoing: ServerResponse): ServerResponse {
  const writers = new Map<PropertyKey, unknown>(WRITERS.map((name) => [name, outgoing[name].bind(outgoing)]));
  return new Proxy(outgoing, {
    get(target, name) {
      if (name === 'headersSent') return Reflect.get(Object.getPrototypeOf(target) as object, name, target);
      const value: unknown = writers.get(name) ?? Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
