import { METHODS } from 'node:http';
import type { Awaitable } from '../async.js';
import type { Container } from '../container/container.js';
import type { Stage } from '../controllers/context.js';
import type { ErrorResponder } from '../controllers/error-responder.js';
import { BadRequestError, MethodNotAllowedError, NotFoundError } from '../http/http-error.js';
import { withOneSlash } from '../http/http-request.js';
import { HttpResponse } from '../http/http-response.js';
import type { BodyRules } from '../http/incoming/exchange.js';
import { peekFormField } from '../http/incoming/form-field.js';
import type { RequestLimits } from '../http/incoming/limits.js';
import { isFormType } from '../http/message/media-type.js';
import type { ServerRequest } from '../http/server-request.js';
import { isDecodable } from '../http/text/percent-encoding.js';
import { choicesPhrase } from '../http/text/phrases.js';
import type { Site } from '../urls/site.js';
import type { PublicFiles } from '../views/public-files.js';
import { phrase } from '../wording/wording.js';
import type { Recover } from './chain.js';
import type { Endpoint } from './endpoints.js';
import type { MethodOverride } from './method-override.js';
import type { RouteMap, Selection } from './route-map.js';
import { malformedPath, type Match } from './route-table.js';

export interface DispatcherParts {
  map: RouteMap;
  site: Site;
  files: PublicFiles;
  override: MethodOverride | undefined;
  limits: RequestLimits;
  errors: ErrorResponder;
}

/** Takes a request to its route, else to a public file, else to a 404 or a 405. */
export class Dispatcher {
  constructor(private readonly parts: DispatcherParts) {}

  dispatch(request: ServerRequest, container: Container): Awaitable<HttpResponse> {
    const { map } = this.parts;
    if (!map.hasIdentities) return this.#within(map.plain, request, container);

    const { selection, vary } = map.select(request);
    const withVary = (response: HttpResponse): HttpResponse => {
      for (const name of vary) response = response.withVary(name);
      return response;
    };
    const recover = (error: unknown): Promise<HttpResponse> =>
      this.recover(error, request, container).then(withVary);
    try {
      const response = this.#within(selection, request, container);
      return response instanceof Promise ? response.then(withVary, recover) : withVary(response);
    } catch (error) {
      return recover(error);
    }
  }

  /** Answers an error that was thrown outside any route. */
  readonly recover: Recover = (error, request, container) =>
    this.parts.errors.respond(error, request, container, this.#stageFor(request));

  /** Whether a route or a public file answers this request, by its path and method. No body is read for it. */
  async knows(request: ServerRequest): Promise<boolean> {
    const routed = this.#endpointsAt(request);
    const methods = await this.#methodsMeantBy(request);
    if (methods.some((method) => routed.has(method === 'HEAD' && !routed.has(method) ? 'GET' : method)))
      return true;
    const path = this.#pathOf(request);
    const readsFile = methods.includes('GET') || methods.includes('HEAD');
    return readsFile && isDecodable(path) && (await this.parts.files.find(path)) !== undefined;
  }

  /** For a body that is read before its route is known: the most that any route at its path allows. */
  rulesFor(request: ServerRequest): BodyRules {
    const [first = this.parts, ...others] = this.#endpointsAt(request).values();
    const limits = { ...first.limits };
    for (const endpoint of others) {
      for (const name of Object.keys(limits) as (keyof RequestLimits)[]) {
        limits[name] = Math.max(limits[name], endpoint.limits[name]);
      }
    }
    return { limits, streamLimit: undefined };
  }

  #within(selection: Selection, request: ServerRequest, container: Container): Awaitable<HttpResponse> {
    const { override } = this.parts;
    if (!override || request.getMethod() !== 'POST') return this.#route(selection, request, container);
    return override.apply(
      request,
      () => selection.table.findAll(this.#pathOf(request)),
      (meant) => this.#route(selection, meant, container),
    );
  }

  #route(selection: Selection, request: ServerRequest, container: Container): Awaitable<HttpResponse> {
    const { table } = selection;
    const method = request.getMethod();
    const path = this.#pathOf(request);
    // The router would take `*` for `/`.
    if (path[0] !== '/') return answerPathless(method, path);
    const match = matchIn(table, method, path);
    if (match && path[1] === '/') {
      // Middleware sees `//login` as `/login`. What it lets pass for one route must not reach another.
      const seen = this.parts.site.innerPath(withOneSlash(request.getPath()));
      if (matchIn(table, method, seen)?.target !== match.target) throw new NotFoundError();
    }
    const { exchange } = request.state;
    exchange.route = match?.target.matched;
    if (!match)
      return (
        (method === 'GET' && this.parts.files.recall(path, request)) || this.#miss(selection, request, path)
      );

    exchange.follow(match.target);
    return match.target.run(request.copy({ ...request.state, params: match.params }), container);
  }

  async #miss(selection: Selection, request: ServerRequest, path: string): Promise<HttpResponse> {
    if (!isDecodable(path)) throw malformedPath();
    const method = request.getMethod();
    const file = await this.parts.files.find(path);
    if (file && (method === 'GET' || method === 'HEAD')) return this.parts.files.respond(path, file, request);

    const allowed = new Set([...(file ? ['GET'] : []), ...selection.table.findAll(path).keys()]);
    if (allowed.size === 0) throw new NotFoundError();
    if (allowed.has('GET')) allowed.add('HEAD');
    const methods = [...allowed.add('OPTIONS')].toSorted();
    const allow = methods.join(', ');
    if (method === 'OPTIONS') return HttpResponse.empty().withHeader('Allow', allow);
    const message = phrase('request.methodNotAllowed', { method, methods: choicesPhrase(methods) });
    throw new MethodNotAllowedError(message, { headers: { Allow: allow } });
  }

  /** The methods that a request may turn out to be about. */
  async #methodsMeantBy(request: ServerRequest): Promise<string[]> {
    const { override } = this.parts;
    const method = request.getMethod();
    if (method === 'OPTIONS') {
      const asked = request.getHeaderLine('Access-Control-Request-Method');
      return asked ? [method, asked] : METHODS;
    }
    if (method !== 'POST' || !override) return [method];
    const inHeader = request.getHeaderLine(override.header);
    if (inHeader) return [inHeader.toUpperCase()];
    if (override.fields.length === 0 || !isFormType(request.getMediaType())) return [method];
    if (!('body' in request.state.given)) return [method, 'PUT', 'PATCH', 'DELETE'];
    return [(await peekFormField(request, override.fields))?.trim().toUpperCase() || method];
  }

  #pathOf(request: ServerRequest): string {
    return this.parts.site.innerPath(request.getPath());
  }

  #stageFor(request: ServerRequest): Stage {
    const endpoints = this.#endpointsAt(request);
    const nearest = endpoints.get(request.getMethod()) ?? [...endpoints.values()][0];
    const path = this.#pathOf(request);
    return nearest?.stage ?? this.#selectionFor(request).stageAt(path[0] === '/' ? path : '/');
  }

  // These two serve questions asked before or after routing. Whatever they swallow, `dispatch()` reports.

  #endpointsAt(request: ServerRequest): Map<string, Endpoint> {
    try {
      return this.#selectionFor(request).table.findAll(this.#pathOf(request));
    } catch {
      return new Map();
    }
  }

  #selectionFor(request: ServerRequest): Selection {
    try {
      return this.parts.map.select(request).selection;
    } catch {
      return this.parts.map.plain;
    }
  }
}

function matchIn(table: Selection['table'], method: string, path: string): Match<Endpoint> | undefined {
  return table.find(method, path) ?? (method === 'HEAD' ? table.find('GET', path) : undefined);
}

/** `OPTIONS *` asks about the server as a whole. Any other target needs a path. */
function answerPathless(method: string, target: string): HttpResponse {
  if (method === 'OPTIONS' && target === '*') return HttpResponse.empty();
  throw new BadRequestError(phrase('request.invalidTarget'), { code: 'invalid_path' });
}
