import { nameOf, isClass, type Class } from '../../container/token.js';
import { knownControllers, planOf } from '../../routing/route-plan.js';
import type { Route } from '../../routing/router.js';
import { print, table, type Command } from '../command.js';
import { compile, enterProject, loadAppOptions, loadRouters } from '../project.js';

interface RouteListing {
  methods: readonly string[];
  path: string;
  name: string | null;
  handler: string;
  router: string | null;
  middleware: string[];
}

export const routes: Command = {
  flags: { json: { help: 'Print JSON instead of a table' } },
  async run({ flags }) {
    enterProject();
    await compile();
    const routers = await loadRouters();
    const declared = routers.flatMap((router) => router.routes);
    // The options need a valid environment, and matter only to a route that names its controller in a string.
    const needsOptions = declared.some(({ handler }) => typeof handler === 'string');
    const controllers = knownControllers(routers, needsOptions ? await loadAppOptions() : {});
    const listed = declared.map((route) => toListing(route, controllers));
    if (flags.json) return print(JSON.stringify(listed, null, 2));
    const rows = listed.map((route) => [
      route.methods.join('|'),
      route.path,
      route.name ?? '',
      route.handler,
      route.router ?? '',
      route.middleware.join(', '),
    ]);
    print(table([['METHOD', 'PATH', 'NAME', 'HANDLER', 'ROUTER', 'MIDDLEWARE'], ...rows]));
  },
};

function toListing(route: Route, controllers: ReadonlySet<Class>): RouteListing {
  const { methods, pattern, options, handler, router } = route;
  return {
    methods,
    path: pattern.text,
    name: options.name ?? null,
    handler: [handler].flat().map(labelOf).join('@'),
    router: router.definition.name || null,
    middleware: planOf(route, controllers).middleware.map(labelOf),
  };
}

function labelOf(part: string | object): string {
  if (typeof part === 'string') return part;
  if (isClass(part)) return nameOf(part);
  return typeof part === 'function' ? part.name || '(closure)' : nameOf(part.constructor as Class);
}
