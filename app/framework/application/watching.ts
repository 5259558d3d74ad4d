// What an app does to be seen at work. docs/monitoring.md describes it.
import { andThen } from '../async.js';
import type { Container } from '../container/container.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import { QUERY_LOG, QueryLog, QueryTally } from '../logging/query-log.js';
import { currentSpan, inSpan, isTracing, knownMethod, noteStatus } from '../logging/tracing.js';
import { RequestLog } from '../middleware/request-log.js';
import type { Step } from '../routing/chain.js';

/** Gives each request a span, which is named for its route's pattern and never for its path. */
export function traced(way: Step): Step {
  return (request, container) => {
    if (!isTracing()) return way(request, container);
    const method = knownMethod(request.getOriginalMethod());
    const attributes = { 'http.request.method': method, 'plinth.request.id': request.id };
    const headers = Object.keys(request.getHeaders()).map((name) => [
      name.toLowerCase(),
      request.getHeaderLine(name),
    ]);
    // An instrumentation of Node's server may have begun the trace.
    const origin = currentSpan() ? {} : ({ kind: 'SERVER', from: Object.fromEntries(headers) } as const);
    return inSpan(method, { ...origin, attributes }, (span) =>
      andThen(way(request, container), (response) => {
        const pattern = request.state.exchange.route?.pattern;
        if (pattern) span.updateName(`${method} ${pattern}`).setAttribute('http.route', pattern);
        noteStatus(span, response.getStatusCode(), 500);
        return response;
      }),
    );
  };
}

/** Counts each request's queries, for its log line. */
export function counted(way: Step): Step {
  return (request, container) =>
    container
      .resolve(QueryLog)
      .count((request.state.exchange.queries = new QueryTally()), () => way(request, container));
}

export function withRequestLog(middleware: readonly MiddlewareEntry[]): MiddlewareEntry[] {
  const isLog = (entry: unknown): boolean =>
    entry === RequestLog || Object.prototype.isPrototypeOf.call(RequestLog, entry as object);
  return middleware.some(isLog) ? [...middleware] : [RequestLog, ...middleware];
}

/** The core does not know `Database`, so that an app without one never loads it. */
export function handOutQueryLog(container: Container): void {
  for (const service of container.singletons)
    if (service instanceof Object && QUERY_LOG in service) service[QUERY_LOG] = container.resolve(QueryLog);
}
