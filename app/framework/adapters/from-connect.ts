import type { IncomingMessage, ServerResponse } from 'node:http';
import { isThenable } from '../async.js';
import { HttpError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { HeaderRecord } from '../http/message/header-bag.js';
import { Uri } from '../http/message/uri.js';
import type { MiddlewareFunction } from '../http/middleware.js';
import { headersOn, mergeHeaders } from '../http/outgoing/node-headers.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { capture, WRITERS } from './capture.js';
import { headersOf, withPropertiesOf, type ConnectNext, type ConnectRequest } from './connect.js';
import { withNestedForm } from './receive.js';
import { writeOnto } from './send-response.js';
import { standInsFor } from './stand-ins.js';

/**
 * Runs Connect or Express middleware in Plinth. It may call `next()`, call `next(error)` or answer itself. What
 * it puts on `req`, such as `user`, becomes an attribute of the request.
 *
 * @example const middleware = [...defaultMiddleware(), fromConnect(helmet())];
 */
export function fromConnect<Req extends IncomingMessage, Res extends ServerResponse>(
  handler: (request: Req, response: Res, next: ConnectNext) => unknown,
): MiddlewareFunction {
  if (typeof handler !== 'function' || handler.length > 3) {
    throw new PlinthError(
      'E_INVALID_MIDDLEWARE',
      'fromConnect() takes a function (req, res, next). Errors are handled by the errorsController.',
    );
  }
  return async function connect(request, next) {
    const [incoming, outgoing] = standInsFor(request);
    const before = { url: incoming.url, headers: { ...incoming.headers }, body: incoming.body };
    const written = capture(outgoing);
    const writers = WRITERS.map((name) => Reflect.get(outgoing, name) as unknown);

    const calledNext = new Promise<undefined>((resolve, reject) => {
      const fail = (error: unknown): void => {
        if (outgoing.headersSent && !outgoing.writableEnded) outgoing.destroy(error as Error);
        reject(toPlinthError(error, outgoing) as Error);
      };
      // A body parser would wait for the end of a body that the app has refused.
      incoming.on('error', fail);
      try {
        const result = handler(incoming as Req, outgoing as Res, (error) =>
          !error || error === 'route' || error === 'router' ? resolve(undefined) : fail(error),
        );
        if (isThenable(result)) result.then(undefined, fail);
      } catch (error) {
        fail(error);
      }
    });
    const own = await Promise.race([written, calledNext]);
    if (own || outgoing.headersSent) return written;

    const response = await next(withChanges(request, incoming, before));
    outgoing.statusCode = response.getStatusCode();
    const isWrapped = WRITERS.some((name, at) => outgoing[name] !== writers[at]);
    if (isWrapped) return passThrough(response, outgoing, written);
    const headers = mergeHeaders(headersOn(outgoing), response.state.headers);
    return response.copy({ ...response.state, headers });
  };
}

/** For middleware that has wrapped the response's methods, to save a session or to change the body. */
async function passThrough(
  response: HttpResponse,
  outgoing: ServerResponse,
  written: Promise<HttpResponse>,
): Promise<HttpResponse> {
  const writing = writeOnto(response, outgoing);
  const { state } = await Promise.race([written, Promise.resolve(writing).then(() => written)]);
  return response.copy({ ...state, cookies: response.state.cookies });
}

function withChanges(
  original: ServerRequest,
  incoming: ConnectRequest,
  before: Pick<ConnectRequest, 'url' | 'headers' | 'body'>,
): ServerRequest {
  let request = withPropertiesOf(incoming, original).withMethod(incoming.method!);
  const headers = headersOf(incoming);
  for (const name of Object.keys({ ...before.headers, ...incoming.headers })) {
    if (incoming.headers[name] === before.headers[name]) continue;
    request = headers.has(name) ? request.withHeader(name, headers.get(name)) : request.withoutHeader(name);
  }
  if (incoming.url !== before.url) {
    const rewritten = new Uri(incoming.url);
    const uri = request.getUri().withPath(rewritten.getPath()).withQuery(rewritten.getQuery());
    request = request.withUri(uri, true);
  }
  // Express 4's parsers set an empty `body` even where they read nothing.
  const hasParsed = incoming.body !== before.body && incoming.readableDidRead;
  return hasParsed ? withNestedForm(request.withParsedBody(incoming.body)) : request;
}

/** An error with a `status`, as the http-errors package makes them, keeps it and the headers set so far. */
function toPlinthError(error: unknown, outgoing: ServerResponse): unknown {
  if (error instanceof HttpError) return error;
  const { status, statusCode, expose, message, headers } = Object(error) as Record<string, unknown>;
  const code = [status, statusCode].map(Number).find((each) => Number.isInteger(each) && each >= 400);
  if (code === undefined || code > 599) return error;
  return new HttpError(code, expose !== false && typeof message === 'string' ? message : undefined, {
    cause: error,
    headers: { ...headersOn(outgoing).toRecord(), ...(headers as HeaderRecord | undefined) },
  });
}
