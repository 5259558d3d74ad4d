import { defaultMiddleware } from '../middleware/default-middleware.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { knownControllers, planOf } from '../routing/route-plan.js';
import { linkRouters, type Router } from '../routing/router.js';
import { Site } from '../urls/site.js';
import { Components } from './components.js';
import { guardOf } from './guards.js';
import { operationOf } from './operation.js';
import type { DescribedApp } from './options.js';
import { Paths } from './paths.js';

/** The methods that OpenAPI 3.1 has a place for. */
const METHODS = new Set(['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE']);

/** @internal The OpenAPI 3.1 document of an app, as plain JSON data. It builds no service and opens nothing. */
export function openApiDocument(
  app: DescribedApp,
  routers: readonly Router[] = linkRouters(app.routes.collect()),
): Record<string, unknown> {
  const { title = 'API', version = '1.0.0', description, routers: names, envelope } = app.openApi ?? {};
  const { middleware: outer = defaultMiddleware() } = app;
  const controllers = knownControllers(routers, app);
  const [paths, components, securitySchemes] = [new Paths(), new Components(envelope), {}];

  for (const route of describedRouters(routers, names).flatMap(({ routes }) => routes)) {
    const { controller, action, middleware } = planOf(route, controllers);
    if (controller && 'isUndescribed' in controller) continue;
    const label = { name: route.options.name, pattern: route.pattern.text };
    for (const method of route.methods.filter((each) => METHODS.has(each))) {
      for (const variant of route.pattern.variants) {
        paths.add(method, variant, label, (path, pathParameters) => {
          const guards = [...outer, ...middleware].map((entry) => guardOf(entry, method, path, app));
          for (const { security } of guards) Object.assign(securitySchemes, security);
          return operationOf({ controller, action, pathParameters, guards }, components);
        });
      }
    }
  }

  const document = {
    openapi: '3.1.0',
    info: { title, version, description },
    // With no origin, the document holds under every host name that the app has.
    servers: [{ url: new Site(app.url).basePath || '/' }],
    paths,
    components: { schemas: Object.fromEntries(components.schemas), securitySchemes },
  };
  return JSON.parse(JSON.stringify(document)) as Record<string, unknown>;
}

/** A child router answers on its parent's paths, for requests that OpenAPI cannot tell apart. */
function describedRouters(routers: readonly Router[], names: readonly string[] | undefined): Router[] {
  const candidates = routers.filter((router) => router.renderer === 'json' && router.root === router);
  const rank = ({ definition }: Router): number => (definition.identity ? 1 : 0);
  if (!names) return candidates.toSorted((a, b) => rank(a) - rank(b));

  const byName = new Map(candidates.map((router) => [router.definition.name, router]));
  return [...new Set(names)].map((name) => {
    if (byName.has(name)) return byName.get(name)!;
    throw new PlinthError(
      'E_INVALID_OPTION',
      `openApi.routers has '${name}', which is no JSON router without a parent.${suggestion(name, byName.keys())}`,
    );
  });
}
