import type { Class } from '../container/token.js';
import type { Closure } from '../controllers/action.js';
import type { Renderer } from '../controllers/renderer.js';
import type { GroupOptions, RouteOptions } from '../http/middleware.js';
import type { Identity } from './identities.js';

/** A closure, a controller (its `index` or `handle`), a controller with an action, or `'Controller@action'`. */
export type Handler = Closure | Class | readonly [Class, string] | `${string}@${string}`;

export interface RouterOptions extends GroupOptions {
  prefix?: string;
  /** What `render()` and errors give. Default: the parent's, else `view`. */
  renderer?: 'view' | 'json' | Class<Renderer>;
  /** The router whose routes, middleware and views this one inherits. */
  parent?: string;
  /** The router takes only requests for which this holds. A child router must have one. */
  identity?: Identity;
}

export interface RouterDefinition extends RouterOptions {
  /** `''` for the routes that are declared on the app itself. */
  readonly name: string;
  readonly place: string;
  readonly routes: RouteDefinition[];
}

export interface RouteDefinition {
  readonly methods: readonly string[];
  /** With the prefixes of its groups, but not yet its router's. */
  readonly path: string;
  readonly handler: Handler;
  readonly groups: readonly GroupOptions[];
  readonly options: RouteOptions;
  /** Where it was declared, for error messages. */
  readonly place: string;
  /** For `redirect()`, the name of the route that it leads to. */
  readonly leadsTo?: string;
}
