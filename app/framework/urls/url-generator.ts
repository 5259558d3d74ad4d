import { encodeFields } from '../http/parsers/encode-fields.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { buildPath } from './build-path.js';
import type { Pattern } from './pattern.js';
import type { RouteArguments, RouteName } from './route-names.js';
import type { Site } from './site.js';

/** Makes URLs from route names. Inject it where there is no controller, such as in a service. */
export class UrlGenerator {
  readonly #site: Site;
  readonly #patterns: ReadonlyMap<string, Pattern>;

  /** @internal */
  constructor(site: Site, patterns: ReadonlyMap<string, Pattern>) {
    this.#site = site;
    this.#patterns = patterns;
  }

  /**
   * The route's path, with the base path: what a link needs. Members of the parameters that the route does not
   * have are ignored, so a whole record can be passed. The query may nest, and leaves out `null` and `undefined`.
   */
  urlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string;
  urlFor(routeName: string, params?: object, query?: object): string {
    return this.linkTo(routeName, params, query);
  }

  /** The route's path, without the base path. */
  relativeUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.urlFor(routeName, ...rest).slice(this.#site.basePath.length);
  }

  /** The route's absolute URL, from the app's `url`. */
  fullUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.#site.origin + this.urlFor(routeName, ...rest);
  }

  /** @internal `urlFor()` for a name that is known only at run time. */
  linkTo(name: string, params?: object, query?: object): string {
    const pattern = this.#patterns.get(name);
    if (!pattern) {
      const hint = suggestion(name, this.#patterns.keys());
      throw new PlinthError('E_UNKNOWN_ROUTE', `No route is named '${name}'.${hint}`);
    }
    const path = buildPath(name, pattern, (params ?? {}) as Record<string, unknown>);
    const search = query && encodeFields(query);
    return this.#site.basePath + path + (search ? `?${search}` : '');
  }
}
