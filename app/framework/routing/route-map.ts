import type { Stage } from '../controllers/context.js';
import type { ServerRequest } from '../http/server-request.js';
import { isDecodable } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import { joinPaths, Pattern } from '../urls/pattern.js';
import type { Endpoint } from './endpoints.js';
import { WatchedHeaders } from './identities.js';
import { RouteTable } from './route-table.js';
import type { Router } from './router.js';

export interface ServedRouter {
  readonly router: Router;
  readonly stage: Stage;
  readonly endpoints: readonly Endpoint[];
}

/** The routes that hold for a request, once identities have picked its routers. */
export class Selection {
  readonly table = new RouteTable<Endpoint>();
  readonly #prefixes = new RouteTable<Stage>();

  /** `routers` come in order of precedence. The last is the app's own, which has no prefix. */
  constructor(private readonly routers: readonly ServedRouter[]) {
    for (const { router, stage, endpoints } of routers) {
      for (const endpoint of endpoints) {
        const { methods, pattern } = endpoint.route;
        for (const method of methods)
          for (const variant of pattern.variants) this.table.add(method, variant, endpoint);
      }
      const below = new Pattern(joinPaths(router.prefix, '[/{plinthRest:.*}]'), router.definition.place);
      for (const variant of below.variants) this.#prefixes.add('GET', variant, stage);
    }
  }

  /** How to show an error for a path that has no route: as the router with the longest prefix of it would. */
  stageAt(path: string): Stage {
    // The error may be that the path is malformed or too long, and then its start must still be found.
    const start = path.slice(0, 1024);
    const readable = isDecodable(start) ? start : start.replaceAll('%', '_');
    return this.#prefixes.find('GET', readable.replaceAll(/\/+/g, '/'))?.target ?? this.routers.at(-1)!.stage;
  }
}

/** All of an app's routers, and which of them a request gets. */
export class RouteMap {
  /** The routes of a request that meets no identity. */
  readonly plain: Selection;
  /** Routers with an identity, the deepest first. */
  readonly #conditional: readonly ServedRouter[];
  readonly #unconditional: readonly ServedRouter[];
  readonly #selections = new Map<string, Selection>();

  constructor([own, ...named]: readonly ServedRouter[]) {
    const depth = ({ router }: ServedRouter): number => router.lineage.length;
    this.#conditional = named
      .filter(({ router }) => router.definition.identity)
      .toSorted((a, b) => depth(b) - depth(a));
    this.#unconditional = [...named.filter(({ router }) => !router.definition.identity), own!];
    this.plain = this.#selectionWith([]);
  }

  get hasIdentities(): boolean {
    return this.#conditional.length > 0;
  }

  /** The request's routes, and the headers that were read to choose them. */
  select(request: ServerRequest): { selection: Selection; vary: Iterable<string> } {
    if (!this.hasIdentities) return { selection: this.plain, vary: [] };
    const headers = new WatchedHeaders(request.state.headers.flat);
    const watched = request.copy({ ...request.state, headers });
    const chosen: ServedRouter[] = [];
    for (const candidate of this.#conditional) {
      const { root, definition } = candidate.router;
      if (chosen.some(({ router }) => router.root === root)) continue;
      if (holds(definition, watched) && (root === candidate.router || holds(root.definition, watched)))
        chosen.push(candidate);
    }
    return { selection: this.#selectionWith(chosen), vary: headers.read };
  }

  #selectionWith(chosen: readonly ServedRouter[]): Selection {
    if (chosen.length === 0 && this.plain) return this.plain;
    const key = chosen.map(({ router }) => router.definition.name).join('\n');
    if (!this.#selections.has(key)) {
      const others = this.#unconditional.filter(
        (other) => !chosen.some(({ router }) => router.root === other.router),
      );
      this.#selections.set(key, new Selection([...chosen, ...others]));
    }
    return this.#selections.get(key)!;
  }
}

function holds({ identity, name, place }: Router['definition'], request: ServerRequest): boolean {
  const result: unknown = identity?.(request) ?? !identity;
  if (!(result instanceof Promise)) return Boolean(result);
  result.catch(() => {});
  throw new PlinthError(
    'E_INVALID_ROUTER',
    `The identity of the router '${name}' (${place}) cannot be async.`,
  );
}
