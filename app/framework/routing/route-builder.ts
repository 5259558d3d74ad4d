import { METHODS } from 'node:http';
import { callSite } from '../call-site.js';
import type { Class } from '../container/token.js';
import { declarationOf } from '../controllers/declarations.js';
import { derivedPath, derivedPrefix } from '../controllers/derived-path.js';
import { assertRedirectStatus, isAddress } from '../controllers/redirects.js';
import type { RequestLimits } from '../http/incoming/limits.js';
import type { GroupOptions, MiddlewareEntry, RouteOptions } from '../http/middleware.js';
import { PlinthError } from '../plinth-error.js';
import { joinPaths } from '../urls/pattern.js';
import { assertCall, isOptions, runCallback } from './call-checks.js';
import type { Handler, RouteDefinition } from './definitions.js';
import { redirectHandler } from './redirect-handler.js';

const ANY = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** A route that has just been declared, for setting its options in a chain. */
export class DeclaredRoute {
  readonly #options: RouteOptions;

  /** @internal */
  constructor(options: RouteOptions) {
    this.#options = options;
  }

  name(name: string): this {
    this.#options.name = name;
    return this;
  }

  middleware(...middleware: (MiddlewareEntry | readonly MiddlewareEntry[])[]): this {
    this.#options.middleware = [...(this.#options.middleware ?? []), ...middleware.flat()];
    return this;
  }

  limits(limits: Partial<RequestLimits>): this {
    this.#options.limits = { ...this.#options.limits, ...limits };
    return this;
  }
}

/** Declares the routes of a router or a group. */
export class RouteBuilder {
  readonly #routes: RouteDefinition[];
  readonly #prefix: string;
  readonly #groups: readonly GroupOptions[];

  /** @internal */
  constructor(routes: RouteDefinition[], prefix = '', groups: readonly GroupOptions[] = []) {
    this.#routes = routes;
    this.#prefix = prefix;
    this.#groups = groups;
  }

  /** Answers HEAD too, unless that has a route of its own. */
  get(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['GET'], path, handler, options);
  }

  post(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['POST'], path, handler, options);
  }

  put(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['PUT'], path, handler, options);
  }

  patch(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['PATCH'], path, handler, options);
  }

  delete(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['DELETE'], path, handler, options);
  }

  options(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['OPTIONS'], path, handler, options);
  }

  head(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(['HEAD'], path, handler, options);
  }

  /** GET, HEAD, POST, PUT, PATCH, DELETE and OPTIONS. */
  any(path: string, handler: Handler, options?: RouteOptions): DeclaredRoute {
    return this.map(ANY, path, handler, options);
  }

  map(methods: readonly string[], path: string, handler: Handler, options: RouteOptions = {}): DeclaredRoute {
    return this.#add({ methods, path, handler, options, place: callSite() ?? 'the routes' });
  }

  /** Sends GET requests on to a path, a URL, or a named route with the same placeholders. The query is kept. */
  redirect(from: string, to: string, status = 302): DeclaredRoute {
    assertCall(typeof to === 'string', "redirect('/from', '/to', status)");
    assertRedirectStatus(status);
    const place = callSite() ?? 'the routes';
    const route = {
      methods: ['GET'],
      path: from,
      handler: redirectHandler(to, status, place),
      options: {},
      place,
    };
    return this.#add(isAddress(to) ? route : { ...route, leadsTo: to });
  }

  /** Adds the routes that a controller's decorators declare. */
  controller(controller: Class): void {
    assertCall(typeof controller === 'function', 'controller(TheClass), once for each');
    const before = this.#routes.length;
    const { prefix, actions } = declarationOf(controller);
    for (const [action, declaration] of actions) {
      for (const { methods, path, options } of declaration.routes) {
        const full =
          path === undefined
            ? joinPaths(prefix ?? derivedPrefix(controller), derivedPath(controller, action, declaration))
            : joinPaths(prefix ?? '', path);
        this.#add({
          methods,
          path: full,
          handler: [controller, action],
          options,
          place: `${controller.name}.${action}`,
        });
      }
    }
    if (this.#routes.length === before) {
      const fix = 'Decorate an action with @Get() or the like.';
      throw new PlinthError(
        'E_NO_ROUTES',
        `${controller.name} (${callSite() ?? 'the routes'}) declares no route. ${fix}`,
      );
    }
  }

  group(prefix: string, define: (group: RouteBuilder) => void): void;
  group(prefix: string, options: GroupOptions, define: (group: RouteBuilder) => void): void;
  group(
    prefix: string,
    second: GroupOptions | ((group: RouteBuilder) => void),
    third?: (group: RouteBuilder) => void,
  ): void {
    const [options, define] = typeof second === 'function' ? [{}, second] : [second, third];
    assertCall(
      typeof prefix === 'string' && isOptions(options),
      "group('/prefix', { middleware: [...] }, callback)",
    );
    const group = new RouteBuilder(this.#routes, joinPaths(this.#prefix, prefix), [...this.#groups, options]);
    runCallback(define, group, 'group()');
  }

  #add(route: Omit<RouteDefinition, 'groups'>): DeclaredRoute {
    assertCall(
      typeof route.path === 'string' && isOptions(route.options ?? {}),
      "the path, one handler, and then any options: get('/path', handler, { middleware: [...] })",
      route.place,
    );
    const methods = methodsOf(route);
    const options = { ...route.options };
    this.#routes.push({
      ...route,
      methods,
      options,
      path: joinPaths(this.#prefix, route.path),
      groups: this.#groups,
    });
    return new DeclaredRoute(options);
  }
}

function methodsOf({ methods: given, place }: Pick<RouteDefinition, 'methods' | 'place'>): string[] {
  assertCall(Array.isArray(given), "the methods as a list, such as ['GET', 'POST']", place);
  const methods = [...new Set(given.map((method) => String(method).toUpperCase()))];
  const invalid = (problem: string): PlinthError =>
    new PlinthError('E_INVALID_METHOD', `[${methods.join(', ')}] (${place}) ${problem}`);
  if (methods.length === 0 || !methods.every((method) => METHODS.includes(method)))
    throw invalid('is no list of HTTP methods.');
  // Among others it does no harm, as in a list of all the methods that Node knows.
  if (methods.join() === 'CONNECT')
    throw invalid(
      "never reaches a route. For a tunnel, handle the 'connect' event of a Node server of your own.",
    );
  return methods;
}
