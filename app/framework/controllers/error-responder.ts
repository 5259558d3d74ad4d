import type { Awaitable } from '../async.js';
import type { Container } from '../container/container.js';
import type { Class } from '../container/token.js';
import { HttpError } from '../http/http-error.js';
import { HttpResponse } from '../http/http-response.js';
import { prefersJson } from '../http/incoming/negotiation.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { HeaderBag } from '../http/message/header-bag.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { codeOf } from '../plinth-error.js';
import { controllerAction, type Action } from './action.js';
import { PendingError, type Context, type Stage } from './context.js';
import { declarationOf } from './declarations.js';
import { DivertingError } from './diverting-error.js';
import { plainErrorPage, toErrorView, type ErrorView } from './error-view.js';
import { ViewRenderer } from './renderer.js';

/** What `errorsController` must have. It may also have `@Catch()` methods. */
export interface ErrorPages {
  /** The page for an error. The response gets the error's status. */
  show(error: ErrorView): Awaitable<HttpResponse | void>;
}

/** A disk that is full, over its quota or read-only is an outage, and no mistake in the app. */
const DISK_FAILURES = new Set<unknown>(['ENOSPC', 'EDQUOT', 'EROFS']);
const SUBJECT = 'plinth.error';
/** What an action that gives no answer leaves. Its usual 204 would make the error a success. */
const UNANSWERED = new HttpResponse();

/** The one way from anything thrown to a response. */
export class ErrorResponder {
  readonly #show: Action | undefined;
  /** Handlers by the prototype of the error class that they catch. */
  readonly #handlers = new Map<unknown, Action>();

  constructor(
    private readonly root: Container,
    controller: Class<ErrorPages> | undefined,
    private readonly debug: boolean,
  ) {
    if (!controller) return;
    const actionOf = (method: string): Action =>
      controllerAction(root, controller, method, [subjectOf], 'errorsController');
    this.#show = actionOf('show');
    for (const [method, { catches }] of declarationOf(controller).actions) {
      for (const errorClass of catches) this.#handlers.set(errorClass.prototype, actionOf(method));
    }
  }

  /** Never rejects: if showing the error fails too, a plain 500 goes out. */
  async respond(
    thrown: unknown,
    request: ServerRequest,
    container: Container,
    stage: Stage,
  ): Promise<HttpResponse> {
    request.state.exchange.failed = true;
    let response: HttpResponse;
    try {
      response = await this.#handle(thrown, request, container, stage);
    } catch (failure) {
      this.log(failure, request, 'The error response failed');
      // The mistake is often in the layout, which the error view shares with the page that failed.
      const view = this.debug && toErrorView(new HttpError(500), failure, request, true);
      response = (view ? plainErrorPage(view) : HttpResponse.text('Internal Server Error')).withStatus(500);
    }
    return response.withHeader('X-Request-Id', request.id);
  }

  log(error: unknown, request: ServerRequest, message: string, level: 'error' | 'debug' = 'error'): void {
    // The query is left out, as it may hold a secret.
    const fields = {
      requestId: request.id,
      method: request.getMethod(),
      path: request.getPath(),
      err: error,
    };
    this.root.resolve(Logger)[level](fields, message);
  }

  async #handle(
    thrown: unknown,
    request: ServerRequest,
    container: Container,
    stage: Stage,
  ): Promise<HttpResponse> {
    const handler = this.#handlerOf(thrown);
    if (!handler) return this.#present(thrown, request, container, stage);
    try {
      const response = await handler(request.withAttribute(SUBJECT, thrown), container, stage);
      if (response === UNANSWERED) throw thrown;
      const body = response.getBody();
      if (body instanceof PendingError) throw body.error;
      if (response.getStatusCode() >= 500) this.log(thrown, request, 'The request failed');
      return response;
    } catch (replacement) {
      const isServerError = !(replacement instanceof HttpError) || replacement.status >= 500;
      if (isServerError && replacement !== thrown) this.log(thrown, request, 'The request failed');
      return this.#present(replacement, request, container, stage);
    }
  }

  #handlerOf(thrown: unknown): Action | undefined {
    for (let kind = thrown; kind instanceof Error; kind = Object.getPrototypeOf(kind)) {
      const handler = this.#handlers.get(Object.getPrototypeOf(kind));
      if (handler) return handler;
    }
    return undefined;
  }

  async #present(
    thrown: unknown,
    request: ServerRequest,
    container: Container,
    stage: Stage,
  ): Promise<HttpResponse> {
    const error =
      thrown instanceof HttpError ? thrown : new HttpError(DISK_FAILURES.has(codeOf(thrown)) ? 503 : 500);
    if (error.status >= 500) this.log(thrown, request, 'The request failed');
    else this.log(thrown, request, 'The request was refused', 'debug');

    const diverted = error instanceof DivertingError && (await error.divertPage(request, container, stage));
    if (diverted) return diverted;

    const view = toErrorView(error, thrown, request, this.debug);
    const response = await this.#draw(view, request, container, stage);
    const withStatus = response.getStatusCode() < 300 ? response.withStatus(error.status) : response;
    return withStatus.withDefaultHeaders(HeaderBag.from(error.headers));
  }

  async #draw(
    view: ErrorView,
    request: ServerRequest,
    container: Container,
    stage: Stage,
  ): Promise<HttpResponse> {
    const renderer = stage.renderer.in(container);
    const context = { request, container, viewFolders: stage.viewFolders };
    if (renderer.renderError) return renderer.renderError(view, context);

    let response: HttpResponse;
    if (prefersJson(request)) response = stage.presenter.in(container).error(view.status, view.messages);
    else if (this.#show) response = await this.#show(request.withAttribute(SUBJECT, view), container, stage);
    else if (renderer instanceof ViewRenderer) response = plainErrorPage(view, wordingOf(request));
    else response = renderer.render('errors/error', view, context);
    return response.withVary('Accept');
  }
}

function subjectOf(context: Context): unknown {
  context.response = UNANSWERED;
  return context.request.getAttribute(SUBJECT);
}
