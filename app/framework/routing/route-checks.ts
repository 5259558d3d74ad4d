import { PlinthError, suggestion } from '../plinth-error.js';
import type { Pattern } from '../urls/pattern.js';
import { outlineOf, shapeOf } from './route-table.js';
import type { Route, Router } from './router.js';

/** Each method and path that a route answers, in a form that is equal for routes that clash. */
function claimsOf({ methods, pattern }: Route, formOf = shapeOf): string[] {
  return methods.flatMap((method) => pattern.variants.map((variant) => `${method} ${formOf(variant)}`));
}

/** The ancestors' routes that a route replaces: those of its shape, else those that differ only in a rule. */
export function overriddenBy(route: Route): Route[] {
  const inherited = route.router.lineage.slice(0, -1).flatMap(({ routes }) => routes);
  const outlines = claimsOf(route, outlineOf);
  const replaced = claimsOf(route).flatMap((claim, at) => {
    const exact = inherited.filter((other) => claimsOf(other).includes(claim));
    return exact.length > 0
      ? exact
      : inherited.filter((other) => claimsOf(other, outlineOf).includes(outlines[at]!));
  });
  return inherited.filter((other) => replaced.includes(other));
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
  for (const route of routes) assertLeadsSomewhere(route, named);
  return new Map([...named].map(([name, { pattern }]) => [name, pattern]));
}

function assertLeadsSomewhere({ leadsTo, place, pattern }: Route, named: ReadonlyMap<string, Route>): void {
  if (leadsTo === undefined) return;
  const start = `The redirect at ${place} leads to '${leadsTo}'`;
  const target = named.get(leadsTo)?.pattern;
  if (!target) {
    throw new PlinthError(
      'E_UNKNOWN_ROUTE',
      `${start}, which no route is named.${suggestion(leadsTo, named.keys())}`,
    );
  }
  const given = pattern.variants[0]!.placeholders.map(({ name }) => name);
  const missing = target.variants[0]!.placeholders.find(({ name }) => !given.includes(name));
  if (missing) {
    throw new PlinthError(
      'E_MISSING_ROUTE_PARAM',
      `${start} (${target.text}), but ${pattern.text} has no {${missing.name}} to pass on. Use the same names.`,
    );
  }
}

/** Routers may share a path only where an identity decides between them. */
function areRivals(a: Router, b: Router): boolean {
  return a === b || (a.root !== b.root && !a.root.definition.identity && !b.root.definition.identity);
}
