import { andThen, isThenable, type Awaitable } from '../async.js';
import type { Container } from '../container/container.js';
import { Reusable } from '../container/reusable.js';
import { isClass, nameOf, type Class } from '../container/token.js';
import { PendingError } from '../controllers/context.js';
import { HttpResponse } from '../http/http-response.js';
import type { Middleware, MiddlewareEntry, MiddlewareFunction, Next } from '../http/middleware.js';
import { isUnservedFile, serveFile } from '../http/outgoing/serve-file.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';

/** The way from some point on to a response. */
export type Step = (request: ServerRequest, container: Container) => Awaitable<HttpResponse>;
export type Recover = (error: unknown, request: ServerRequest, container: Container) => Promise<HttpResponse>;

type Process = (request: ServerRequest, next: Next, container: Container) => Awaitable<HttpResponse>;

/** Joins middleware into steps, at boot. A class is built once for the whole app, however many routes use it. */
export class ChainBuilder {
  readonly #classes = new Map<Class<Middleware>, Process>();

  constructor(private readonly root: Container) {}

  /** The step never throws: an error becomes a response where it is thrown, and outer middleware sees that. */
  build(middleware: readonly MiddlewareEntry[], last: Step, recover: Recover, place: string): Step {
    // What comes last gets the same checks, as a middleware that never passes the request on.
    const end: Process = (request, _next, container) => last(request, container);
    return middleware.reduceRight<Step>(
      (inner, entry) =>
        stepOf(this.#processOf(entry, place), inner, recover, `The middleware ${labelOf(entry)} (${place})`),
      stepOf(end, last, recover, place),
    );
  }

  #processOf(entry: MiddlewareEntry, place: string): Process {
    if (hasProcess(entry)) return (request, next) => entry.process(request, next);
    if (typeof entry === 'function' && hasProcess(entry.prototype))
      return this.#ofClass(entry as Class<Middleware>, place);
    if (typeof entry === 'function' && !isClass(entry) && entry.length < 3) {
      return (request, next) => (entry as MiddlewareFunction)(request, next);
    }
    throw new PlinthError(
      'E_INVALID_MIDDLEWARE',
      `${labelOf(entry)} (${place}) is no middleware. Give (request, next) => response, or a class with a ` +
        "process(request, next) method. Wrap Express middleware in fromConnect() from 'plinth-mvc/adapters'.",
    );
  }

  #ofClass(middleware: Class<Middleware>, place: string): Process {
    if (!this.#classes.has(middleware)) {
      const built = new Reusable(this.root, middleware, place);
      const factories = built.binding.factories!;
      const process: Process = (request, next, container) => built.in(container).process(request, next);
      const prepared: Process = (request, next, container) =>
        andThen(container.prepare(factories), () => process(request, next, container));
      this.#classes.set(middleware, factories.length > 0 ? prepared : process);
    }
    return this.#classes.get(middleware)!;
  }
}

function stepOf(process: Process, inner: Step, recover: Recover, label: string): Step {
  const settle = (
    response: unknown,
    request: ServerRequest,
    container: Container,
  ): Awaitable<HttpResponse> => {
    if (!(response instanceof HttpResponse)) {
      const error = new PlinthError(
        'E_NO_RESPONSE',
        `${label} gave no response. Return what next(request) gives.`,
      );
      return recover(error, request, container);
    }
    const body = response.getBody();
    if (body instanceof PendingError) {
      return recover(body.error, request, container).then((shown) => response.filledWith(shown));
    }
    body.reset();
    if (!isUnservedFile(response)) return response;
    return serveFile(request, response).catch((error: unknown) => recover(error, request, container));
  };

  return (request, container) => {
    let answer: Awaitable<HttpResponse> | undefined;
    let promised: Promise<HttpResponse> | undefined;
    const next: Next = (passed?: ServerRequest) => {
      request.state.exchange.resetBody();
      passed?.state.body?.reset();
      answer = inner(passed ?? request, container);
      return (promised = Promise.resolve(answer));
    };
    container.request = request;
    try {
      const result = process(request, next, container);
      // A middleware that only passes the request on adds no waiting, and its answer is settled already.
      if (answer && result === promised) return answer;
      if (!isThenable(result)) return settle(result, request, container);
      return Promise.resolve(result).then(
        (response) => settle(response, request, container),
        (error: unknown) => recover(error, request, container),
      );
    } catch (error) {
      return recover(error, request, container);
    }
  };
}

function hasProcess(value: unknown): value is Middleware {
  return typeof (value as Partial<Middleware> | null | undefined)?.process === 'function';
}

function labelOf(entry: unknown): string {
  if (typeof entry === 'function') return isClass(entry) ? nameOf(entry) : entry.name || '(anonymous)';
  return hasProcess(entry) ? entry.constructor.name : String(entry);
}
