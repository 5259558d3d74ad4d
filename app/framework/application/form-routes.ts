import { isOnce, knownControllers, planOf } from '../routing/route-plan.js';
import type { Router } from '../routing/router.js';
import type { FormSettings } from '../validation/form-helpers.js';

type RouteFacts = ReturnType<FormSettings['routeNamed']>;

/** What forms need to know of the routes. A route is looked into when its first form is drawn. */
export function formRoutes(
  routers: readonly Router[],
  app: Parameters<typeof knownControllers>[1],
): Pick<FormSettings, 'routeNamed' | 'hasPageAt'> {
  const routes = routers.flatMap((router) => router.routes);
  const known = new Map<string, RouteFacts>();
  const factsOf = (name: string): RouteFacts => {
    const route = routes.findLast(({ options }) => options.name === name)!;
    const { middleware } = planOf(route, knownControllers(routers, app));
    return { methods: route.methods, countsOnce: middleware.some(isOnce) };
  };
  return {
    routeNamed: (name) => known.get(name) ?? known.set(name, factsOf(name)).get(name)!,
    hasPageAt: (text) =>
      routes.some(({ pattern, methods }) => pattern.text === text && methods.includes('GET')),
  };
}
