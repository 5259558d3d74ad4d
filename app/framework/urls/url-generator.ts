import { encodeFields } from '../http/parsers/encode-fields.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { buildPath } from './build-path.js';
import type { Pattern } from './pattern.js';
import type { Site } from './site.js';

/** Values for a route's placeholders. Other members are ignored, so a whole record can be passed. */
export type UrlParams = object;
/** Values for the query. They may nest; `null` and `undefined` are left out. */
export type UrlQuery = object;

/** Makes URLs from route names. Inject it where there is no controller, such as in a service. */
export class UrlGenerator {
  readonly #site: Site;
  readonly #patterns: ReadonlyMap<string, Pattern>;

  /** @internal */
  constructor(site: Site, patterns: ReadonlyMap<string, Pattern>) {
    this.#site = site;
    this.#patterns = patterns;
  }

  /** The route's path, without the base path. */
  relativeUrlFor(name: string, params?: UrlParams, query?: UrlQuery): string {
    const pattern = this.#patterns.get(name);
    if (!pattern) {
      throw new PlinthError(
        'E_UNKNOWN_ROUTE',
        `No route is named '${name}'.${suggestion(name, this.#patterns.keys())}`,
      );
    }
    const search = query && encodeFields(query);
    return buildPath(name, pattern, (params ?? {}) as Record<string, unknown>) + (search ? `?${search}` : '');
  }

  /** The route's path, with the base path: what a link needs. */
  urlFor(name: string, params?: UrlParams, query?: UrlQuery): string {
    return this.#site.basePath + this.relativeUrlFor(name, params, query);
  }

  /** The route's absolute URL, from the app's `url`. */
  fullUrlFor(name: string, params?: UrlParams, query?: UrlQuery): string {
    return this.#site.origin + this.urlFor(name, params, query);
  }
}
