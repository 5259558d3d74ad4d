import { callSite } from '../call-site.js';
import { assertCall, isOptions, runCallback } from './call-checks.js';
import type { RouterDefinition, RouterOptions } from './definitions.js';
import { RouteBuilder } from './route-builder.js';

type Define = (router: RouteBuilder) => void;

/** What `defineRoutes()` hands to its callback. A small app can declare its routes on it, with no router. */
export class RoutesBuilder extends RouteBuilder {
  readonly #routers: RouterDefinition[];

  /** @internal */
  constructor(routers: RouterDefinition[]) {
    super(routers[0]!.routes);
    this.#routers = routers;
  }

  /** Declares a set of routes with a prefix, middleware and a renderer in common. */
  router(name: string, define: Define): void;
  router(name: string, options: RouterOptions, define?: Define): void;
  router(name: string, second: RouterOptions | Define, third?: Define): void {
    const [options, define] = typeof second === 'function' ? [{}, second] : [second, third];
    assertCall(
      typeof name === 'string' && isOptions(options ?? {}) && (define === third || third === undefined),
      'router(name, { prefix, parent, ... }, callback)',
    );
    const router: RouterDefinition = { ...options, name, place: callSite() ?? 'the routes', routes: [] };
    this.#routers.push(router);
    if (define) runCallback(define, new RouteBuilder(router.routes), 'router()');
  }
}

/** An app's routes. Each app that is created from them gets its own copy. */
export interface Routes {
  /** @internal */
  collect(): RouterDefinition[];
}

/**
 * @example
 * export const routes = defineRoutes((app) => {
 *   app.router('web', (r) => r.get('/', HomeController).name('home'));
 *   app.router('api', { prefix: '/api', renderer: 'json' }, (r) => r.controller(ApiArticleController));
 * });
 */
export function defineRoutes(define: (app: RoutesBuilder) => unknown): Routes {
  const place = callSite() ?? 'the routes';
  return {
    collect() {
      const routers: RouterDefinition[] = [{ name: '', place: 'the app', routes: [] }];
      runCallback(define, new RoutesBuilder(routers), 'defineRoutes()', place);
      return routers;
    },
  };
}
