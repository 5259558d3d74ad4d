import type { ServerResponse } from 'node:http';
import type { AppOptions } from '../application/app-options.js';
import { createApp } from '../application/create-app.js';
import type { Exchange } from '../http/exchange.js';
import type { HttpResponse } from '../http/http-response.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { defineRoutes } from '../routing/define-routes.js';
import { capture, WRITERS } from './capture.js';
import {
  copyOnto,
  mountPathOf,
  type ConnectHandler,
  type ConnectNext,
  type ConnectRequest,
} from './connect.js';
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
  const onwards = new WeakMap<Exchange, Onward>();
  const goOn: Onward = (request) => onwards.get(request.state.exchange)!(request);
  const app = await createApp({
    ...options,
    routes: defineRoutes(() => {}),
    middleware: [...[middleware].flat(), goOn],
  });
  const { kernel } = app.parts;

  const handler: ConnectHandler = (incoming, outgoing, next) => {
    const request = withNestedForm(receive(kernel, incoming, mountPathOf(incoming) + incoming.url!));
    // The rest of the stack runs once, however often the middleware asks.
    let answer: Promise<HttpResponse> | undefined;
    const wasRead = incoming.readableDidRead;
    onwards.set(
      request.state.exchange,
      (passed) => (answer ??= handOver(passed, incoming, outgoing, next, wasRead)),
    );
    kernel.serve(request, uncaptured(outgoing), writeOnto);
  };
  return Object.assign(handler, { close: () => app.close() });
}

async function handOver(
  request: ServerRequest,
  incoming: ConnectRequest,
  outgoing: ServerResponse,
  next: ConnectNext,
  wasRead: boolean,
): Promise<HttpResponse> {
  copyOnto(incoming, request);
  const mountPath = mountPathOf(incoming);
  const target = request.getRequestTarget();
  if (target.startsWith(`${mountPath}/`)) incoming.url = target.slice(mountPath.length);

  if (!wasRead && incoming.readableDidRead) await leaveBody(request, incoming);
  else if ('body' in request.state.given && !wasRead) incoming.body = request.state.given.body;
  const response = capture(outgoing);
  next();
  return response;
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
