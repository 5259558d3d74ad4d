import type { Class } from '../container/provider.js';
import { isOnce, planOf } from '../routing/route-plan.js';
import type { Router } from '../routing/router.js';
import type { FormSettings } from '../validation/form-helpers.js';

type RouteFacts = ReturnType<FormSettings['routeNamed']>;

/** What forms need to know of the routes. A route is looked into when its first form is drawn. */
export function formRoutes(
  routers: readonly Router[],
  controllers: ReadonlySet<Class>,
): Pick<FormSettings, 'routeNamed' | 'hasPageAt'> {
  const routes = routers.flatMap((router) => router.routes);
  const known = new Map<string, RouteFacts>();
  const factsOf = (name: string): RouteFacts => {
    const route = routes.findLast(({ options }) => options.name === name)!;
    return { methods: route.methods, countsOnce: planOf(route, controllers).middleware.some(isOnce) };
  };
  return {
    routeNamed: (name) => known.get(name) ?? known.set(name, factsOf(name)).get(name)!,
    hasPageAt: (text) =>
      routes.some(({ pattern, methods }) => pattern.text === text && methods.includes('GET')),
  };
}
