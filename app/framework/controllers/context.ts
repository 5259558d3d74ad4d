import type { Container } from '../container/container.js';
import type { Reusable } from '../container/reusable.js';
import { MemorySource } from '../http/body/body-source.js';
import { MessageBody, type BodyInit } from '../http/body/message-body.js';
import { NotFoundError, type HttpError } from '../http/http-error.js';
import { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { toNotices, worded, type Notices } from '../http/notice.js';
import { attachment, type DownloadOptions } from '../http/outgoing/attachment.js';
import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import type { JsonPresenter, SuccessOptions } from '../presenter/json-presenter.js';
import { Flash } from '../session/flash.js';
import { sessionOf, type Session } from '../session/session.js';
import type { LocalPath, RouteArguments, RouteName } from '../urls/route-names.js';
import type { Site } from '../urls/site.js';
import type { UrlGenerator } from '../urls/url-generator.js';
import type { RenderArguments, RenderOptions, ViewName } from '../views/view-names.js';
import { fitted, type Answer } from './fitted.js';
import { finished, partOf } from './page-parts.js';
import {
  awayResponse,
  foreignLocation,
  isAddress,
  localLocation,
  redirectResponse,
  referringPath,
} from './redirects.js';
import { ViewRenderer, type Presentation } from './renderer.js';

/** What the helpers work with, on one router of one app. */
export interface Stage extends Presentation {
  readonly site: Site;
  readonly urls: UrlGenerator;
  readonly presenter: Reusable<JsonPresenter>;
}

interface Visit {
  request: ServerRequest;
  readonly container: Container;
  readonly stage: Stage;
  readonly answers: readonly Answer[] | undefined;
  /** What the action has put in `response`. The helpers build on it. */
  draft: HttpResponse | undefined;
  /** What the last helper made. */
  result: HttpResponse | undefined;
}

/** The body of a response that the error path has yet to fill in. */
export class PendingError extends MessageBody {
  constructor(readonly error: HttpError) {
    super(new MemorySource(error.message));
  }
}

/** The helpers of an action. A closure gets them as its second argument, and a controller inherits them. */
export class Context {
  #attached: Visit | undefined;

  /** @internal */
  static attach<C extends Context>(
    context: C,
    request: ServerRequest,
    container: Container,
    stage: Stage,
    answers?: readonly Answer[],
  ): C {
    context.#attached = { request, container, stage, answers, draft: undefined, result: undefined };
    return context;
  }

  /** @internal The response for whatever an action has returned. */
  static responseTo(context: Context, returned: unknown): HttpResponse {
    if (returned instanceof HttpResponse) return returned;
    // Sent as data, an error would be a success that shows its insides.
    if (returned instanceof Error) throw returned;
    // A closure from Slim returns its second argument, which stands for the response so far.
    if (returned !== undefined && returned !== context) return context.success(returned);
    const { result, draft, answers } = context.#visit;
    if (answers && !result && (!draft || isBlank(draft))) return context.success(undefined);
    return result ?? draft ?? HttpResponse.empty();
  }

  /** Assign a changed copy to it, and the helpers, the views and the services built later get that. */
  get request(): ServerRequest {
    return this.#visit.request;
  }

  set request(request: ServerRequest) {
    if (!(request instanceof ServerRequest)) {
      throw new PlinthError(
        'E_INVALID_REQUEST',
        `${this.constructor.name}.request takes a ServerRequest, such as this.request.withAttribute(name, value).`,
      );
    }
    this.#visit.request = this.#visit.container.request = request;
  }

  /** This request's container. */
  get container(): Container {
    return this.#visit.container;
  }

  /** The visitor's session. The route needs the `Sessions` middleware. */
  get session(): Session {
    return sessionOf(this.request);
  }

  get flash(): Flash {
    return new Flash(this.session);
  }

  /** The response so far. Assign to it to set headers, cookies or a status that the helpers then keep. */
  get response(): HttpResponse {
    return this.#visit.result ?? this.#visit.draft ?? new HttpResponse();
  }

  set response(response: HttpResponse) {
    this.#visit.draft = response;
    this.#visit.result = undefined;
  }

  /** A view through the router's renderer: a page, or on a JSON router the data in the envelope. */
  render<Name extends ViewName>(view: Name, ...rest: RenderArguments<Name>): HttpResponse;
  render(view: string, data: object = {}, options?: RenderOptions): HttpResponse {
    const { request, container, stage, answers } = this.#visit;
    const context = { request, container, viewFolders: stage.viewFolders, part: partOf(request, options) };
    const renderer = stage.renderer.in(container);
    let status = options?.status ?? this.#draftStatus();
    if (answers && !(renderer instanceof ViewRenderer)) {
      [data, status] = fitted(answers, data, status);
      if (status === 204) return this.#keep(HttpResponse.empty());
    }
    const response = renderer.render(view, data, context);
    return this.#keep(
      finished(status === undefined ? response : response.withStatus(status), request, options),
    );
  }

  success(data: unknown, options?: SuccessOptions): HttpResponse {
    const { container, stage, answers } = this.#visit;
    let status = options?.status ?? this.#draftStatus();
    if (answers) [data, status] = fitted(answers, data, status);
    return this.#keep(stage.presenter.in(container).success(data, status ? { ...options, status } : options));
  }

  error(status: number, messages: Notices): HttpResponse {
    const { request, container, stage } = this.#visit;
    const said = request.state.exchange.reader
      ? worded(toNotices(messages, 'error'), wordingOf(request))
      : messages;
    return this.#keep(stage.presenter.in(container).error(status, said));
  }

  /** The errors controller's 404, as a page or an envelope. */
  show404(message?: string): HttpResponse {
    return this.#keep(new HttpResponse(404, { body: new PendingError(new NotFoundError(message)) }));
  }

  /** To a named route, or to a path of this site: 302, or 303 after PUT, PATCH or DELETE. */
  redirect<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): HttpResponse;
  redirect<Path extends string>(path: LocalPath<Path>, status?: number): HttpResponse;
  redirect(target: string, second?: object | number, query?: object): HttpResponse {
    const [params, status] = typeof second === 'number' ? [undefined, second] : [second, undefined];
    return this.#keep(redirectResponse(this.request, this.#locationOf(target, params, query), status));
  }

  /** To the referring page if it is one of this site, else to the fallback. */
  redirectBack<Name extends RouteName>(fallbackRoute: Name, ...rest: RouteArguments<Name>): HttpResponse;
  redirectBack(fallbackRoute: string, params?: object, query?: object): HttpResponse {
    // Made first, so that a wrong name shows at once and not for the rare visitor without a referrer.
    const fallback = this.#locationOf(fallbackRoute, params, query);
    return this.#keep(
      redirectResponse(this.request, referringPath(this.request, this.#visit.stage.site) ?? fallback),
    );
  }

  /** To another site, on purpose. Never pass it a visitor's input unchecked. */
  redirectAway(url: string | URL, status?: number): HttpResponse {
    return this.#keep(awayResponse(this.request, foreignLocation(url), status));
  }

  /** A streamed attachment. A string is a file's path; bytes and streams need a `filename`. */
  download(source: BodyInit, options: DownloadOptions = {}): HttpResponse {
    return this.#keep(attachment(source, options));
  }

  urlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.#visit.stage.urls.urlFor(routeName, ...rest);
  }

  relativeUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.#visit.stage.urls.relativeUrlFor(routeName, ...rest);
  }

  fullUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.#visit.stage.urls.fullUrlFor(routeName, ...rest);
  }

  get #visit(): Visit {
    if (this.#attached) return this.#attached;
    throw new PlinthError(
      'E_NO_REQUEST',
      `${this.constructor.name} has no request yet. Use its helpers in an action, not in the constructor.`,
    );
  }

  #locationOf(target: string, params: object | undefined, query: object | undefined): string {
    const { site, urls } = this.#visit.stage;
    if (!isAddress(target)) return urls.linkTo(target, params, query);
    if (!params && !query) return localLocation(target, site);
    throw new PlinthError(
      'E_INVALID_REDIRECT',
      `${target} is a path, so it takes no parameters. Give a route's name.`,
    );
  }

  #draftStatus(): number | undefined {
    const status = this.#visit.draft?.getStatusCode();
    return status === 200 ? undefined : status;
  }

  #keep(made: HttpResponse): HttpResponse {
    const visit = this.#visit;
    const { draft } = visit;
    if (!draft) return (visit.result = made);
    // A type that was set ahead of any body is meant for this one, as for a sitemap rendered from a view.
    const keepsType = draft.hasHeader('Content-Type') && draft.getBody().getSize() === 0;
    return (visit.result = draft.filledWith(keepsType ? made.withoutHeader('Content-Type') : made));
  }
}

function isBlank(response: HttpResponse): boolean {
  return response.getStatusCode() < 300 && response.getBody().getSize() === 0;
}

/**
 * Gives a controller `request`, `response` and the helpers. A subclass passes nothing to `super()`.
 *
 * @example
 * @Controller('/hello')
 * class HelloController extends BaseController {
 *   @Get('/{name}')
 *   show(name: string) { return this.render('hello', { name }); }
 * }
 */
export abstract class BaseController extends Context {}
