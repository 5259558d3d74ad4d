import { nameOf, type Class } from '../../container/provider.js';
import { declarationOf } from '../../controllers/declarations.js';
import { isClass } from '../../routing/chain.js';
import type { Route } from '../../routing/router.js';
import { print, table, type Command } from '../command.js';
import { compile, enterProject, loadRouters } from '../project.js';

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
    const listed = (await loadRouters()).flatMap((router) => router.routes).map(toListing);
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

function toListing({ methods, pattern, options, handler, router, groups }: Route): RouteListing {
  const parts = [handler].flat();
  const layers = [
    ...router.options,
    ...groups,
    ...(isClass(parts[0]) ? declarationOf(parts[0]).options : []),
    options,
  ];
  return {
    methods,
    path: pattern.text,
    name: options.name ?? null,
    handler: parts.map(labelOf).join('@'),
    router: router.definition.name || null,
    middleware: layers.flatMap(({ middleware = [] }) => middleware).map(labelOf),
  };
}

function labelOf(part: string | object): string {
  if (typeof part === 'string') return part;
  if (isClass(part)) return nameOf(part);
  return typeof part === 'function' ? part.name || '(closure)' : nameOf(part.constructor as Class);
}
