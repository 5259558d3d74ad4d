import { PlinthError, suggestion } from '../plinth-error.js';
import type { Pattern } from '../urls/pattern.js';
import { shapeOf } from './route-table.js';
import type { Route, Router } from './router.js';

/** Each method and path that a route answers, in a form that is equal for routes that clash. */
export function claimsOf({ methods, pattern }: Route): string[] {
  return methods.flatMap((method) => pattern.variants.map((variant) => `${method} ${shapeOf(variant)}`));
}

export function assertNoDuplicates(routers: readonly Router[]): void {
  const claimed = new Map<string, Route[]>();
  for (const route of routers.flatMap(({ routes }) => routes)) {
    for (const claim of claimsOf(route)) {
      const others = claimed.get(claim) ?? [];
      const rival = others.find((other) => areRivals(route.router, other.router));
      if (rival) {
        throw new PlinthError(
          'E_DUPLICATE_ROUTE',
          `${claim.split(' ')[0]} ${route.pattern.text} (${route.place}) is already taken by ` +
            `${rival.pattern.text} (${rival.place}).\nRemove one, or change its path or method.`,
        );
      }
      claimed.set(claim, [...others, route]);
    }
  }
}

/** The pattern of each named route. A child router's override may repeat the name of the route it replaces. */
export function namedPatterns(routers: readonly Router[]): Map<string, Pattern> {
  const routes = routers.flatMap((router) => router.routes);
  const named = new Map<string, Route>();
  for (const route of routes) {
    const { name } = route.options;
    if (name === undefined) continue;
    const other = named.get(name);
    const isOverride = other?.router !== route.router && other?.router.root === route.router.root;
    if (other && !(isOverride && other.pattern.text === route.pattern.text)) {
      throw new PlinthError(
        'E_DUPLICATE_ROUTE_NAME',
        `The name '${name}' is given to ${other.pattern.text} (${other.place}) and to ` +
          `${route.pattern.text} (${route.place}).\nRename one of them.`,
      );
    }
    named.set(name, route);
  }
  for (const { leadsTo, place } of routes) {
    if (leadsTo === undefined || named.has(leadsTo)) continue;
    const hint = suggestion(leadsTo, named.keys());
    throw new PlinthError(
      'E_UNKNOWN_ROUTE',
      `The redirect at ${place} leads to '${leadsTo}', which no route is named.${hint}`,
    );
  }
  return new Map([...named].map(([name, { pattern }]) => [name, pattern]));
}

/** Routers may share a path only where an identity decides between them. */
function areRivals(a: Router, b: Router): boolean {
  return a === b || (a.root !== b.root && !a.root.definition.identity && !b.root.definition.identity);
}
