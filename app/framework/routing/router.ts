import { isClass } from '../container/token.js';
import type { GroupOptions } from '../http/middleware.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { joinPaths, Pattern } from '../urls/pattern.js';
import type { RouteDefinition, RouterDefinition } from './definitions.js';

/** A route with its whole path, and the router that declares it. */
export interface Route extends RouteDefinition {
  readonly pattern: Pattern;
  readonly router: Router;
}

/** A router, linked to its ancestors. */
export class Router {
  /** From the oldest ancestor down to this one. */
  readonly lineage: readonly Router[];
  readonly prefix: string;
  readonly routes: readonly Route[];

  constructor(
    readonly definition: RouterDefinition,
    parent: Router | undefined,
  ) {
    this.lineage = [...(parent?.lineage ?? []), this];
    this.prefix = parent?.prefix ?? joinPaths(definition.prefix ?? '');
    this.routes = definition.routes.map((route) => ({
      ...route,
      pattern: new Pattern(joinPaths(this.prefix, route.path), route.place),
      router: this,
    }));
  }

  get root(): Router {
    return this.lineage[0]!;
  }

  get options(): GroupOptions[] {
    return this.lineage.map(({ definition }) => definition);
  }

  get renderer(): NonNullable<RouterDefinition['renderer']> {
    return this.lineage.findLast(({ definition }) => definition.renderer)?.definition.renderer ?? 'view';
  }

  get viewFolders(): string[] {
    return this.lineage
      .map(({ definition }) => definition.name)
      .filter(Boolean)
      .toReversed();
  }
}

/** Links each router to its parent, which may be declared before or after it. */
export function linkRouters(definitions: readonly RouterDefinition[]): Router[] {
  const byName = new Map<string, RouterDefinition>();
  for (const definition of definitions) {
    const other = byName.get(definition.name);
    if (other) throw invalid(definition, `has the name of the one at ${other.place}. Rename one of them.`);
    byName.set(definition.name, definition);
  }

  const linked = new Map<RouterDefinition, Router>();
  const link = (definition: RouterDefinition, descendants: RouterDefinition[]): Router => {
    if (descendants.includes(definition)) throw invalid(definition, 'is its own ancestor. Remove a parent.');
    if (!linked.has(definition)) {
      const parent = parentOf(definition, byName);
      linked.set(definition, new Router(definition, parent && link(parent, [...descendants, definition])));
    }
    return linked.get(definition)!;
  };
  return definitions.map((definition) => link(definition, []));
}

function parentOf(
  child: RouterDefinition,
  byName: Map<string, RouterDefinition>,
): RouterDefinition | undefined {
  const { renderer = 'view' } = child;
  if (typeof renderer !== 'function' && !['view', 'json'].includes(renderer)) {
    throw invalid(child, `has the renderer '${renderer}'. Give 'view', 'json' or a class.`);
  }
  if (child.identity && (typeof child.identity !== 'function' || isClass(child.identity)))
    throw invalid(
      child,
      'has an identity that is no function. Give (request) => boolean, or headerIs(name, value).',
    );
  if (child.parent === undefined) return undefined;
  const parent = byName.get(child.parent);
  if (!parent) {
    const hint = suggestion(child.parent, [...byName.keys()].filter(Boolean));
    throw invalid(child, `has the unknown parent '${child.parent}'.${hint}`);
  }
  if (!child.identity)
    throw invalid(child, 'has a parent, so it needs an identity that says which requests it takes.');
  if (child.prefix !== undefined) throw invalid(child, "answers on its parent's paths. Remove its prefix.");
  return parent;
}

function invalid({ name, place }: RouterDefinition, problem: string): PlinthError {
  return new PlinthError('E_INVALID_ROUTER', `The router '${name}' (${place}) ${problem}`);
}
