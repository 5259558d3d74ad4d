import type { Container } from '../container/container.js';
import type { Class } from '../container/provider.js';
import {
  actionsOf,
  closureAction,
  controllerAction,
  type Action,
  type Closure,
} from '../controllers/action.js';
import type { Stage } from '../controllers/context.js';
import { declarationOf, type ArgumentSource } from '../controllers/declarations.js';
import type { ErrorResponder } from '../controllers/error-responder.js';
import type { GroupOptions, MiddlewareEntry, RouteOptions } from '../http/middleware.js';
import type { BodyRules } from '../http/exchange.js';
import { mergeLimits, type Limits } from '../http/limits.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { isClass, type ChainBuilder, type Recover, type Step } from './chain.js';
import { overriddenBy } from './route-checks.js';
import type { Route, Router } from './router.js';

/** A route as one router serves it: its middleware and its action, joined into one step. */
export interface Endpoint extends BodyRules {
  readonly route: Route;
  readonly run: Step;
  readonly stage: Stage;
}

export interface EndpointParts {
  container: Container;
  chains: ChainBuilder;
  errors: ErrorResponder;
  limits: Limits;
  /** The classes that `'Controller@action'` can name. */
  controllers: ReadonlySet<Class>;
}

/** A router's own and inherited routes, those of the nearest router first. */
export function endpointsOf(router: Router, stage: Stage, parts: EndpointParts): Endpoint[] {
  const recover: Recover = (error, request, container) =>
    parts.errors.respond(error, request, container, stage);
  const routes = router.lineage.toReversed().flatMap((ancestor) => ancestor.routes);

  return routes.map((route) => {
    const [controller, method] = targetOf(route, parts.controllers);
    const action = controller
      ? actionOf(route, controller, method, parts)
      : closureAction(route.handler as Closure);
    const own = optionsOf(route, parts);
    // An identity comes from the client, so an override must not be a way around the guards of what it replaces.
    const inherited = overriddenBy(route).flatMap((replaced) => optionsOf(replaced, parts));
    const middleware = withoutReplaced(mergeMiddleware([router.options, inherited, own]));

    const layers: RouteOptions[] = [...router.options, ...inherited, ...own];
    const limits = layers.reduce(
      (merged, layer) => (layer.limits ? mergeLimits(merged, layer.limits) : merged),
      parts.limits,
    );
    const streamLimit = route.options.stream ? (route.options.limits?.body ?? Infinity) : undefined;
    const last: Step = (request, container) => action(request, container, stage);
    return {
      route,
      limits,
      streamLimit,
      stage,
      run: parts.chains.build(middleware, last, recover, route.place),
    };
  });
}

/** The controllers that routes name by their class. */
export function controllersIn(routers: readonly Router[]): Class[] {
  return routers.flatMap(({ routes }) => routes.map(({ handler }) => [handler].flat()[0])).filter(isClass);
}

/** What runs for a route of a router with no parent. It needs no container. */
export function outlineOf(
  route: Route,
  controllers: ReadonlySet<Class>,
): { controller: Class | undefined; action: string; middleware: MiddlewareEntry[] } {
  const [controller, action] = targetOf(route, controllers);
  const layers = [route.router.options, [], optionsOf(route, { controllers })];
  return { controller, action, middleware: withoutReplaced(mergeMiddleware(layers)) };
}

function optionsOf(route: Route, { controllers }: Pick<EndpointParts, 'controllers'>): GroupOptions[] {
  const [controller] = targetOf(route, controllers);
  return [...route.groups, ...(controller ? declarationOf(controller).options : []), route.options];
}

function mergeMiddleware([routers = [], inherited = [], own = []]: GroupOptions[][]): MiddlewareEntry[] {
  const listed = (layers: GroupOptions[]): MiddlewareEntry[] =>
    layers.flatMap(({ middleware = [] }) => middleware);
  const guards = new Set(listed(inherited));
  return [...listed(routers), ...guards, ...listed(own).filter((entry) => !guards.has(entry))];
}

/** A middleware class may name others, in a static `replaces`, that its routes have no need of. */
function withoutReplaced(middleware: MiddlewareEntry[]): MiddlewareEntry[] {
  const replaced = middleware.flatMap(
    (entry) => (entry as { replaces?: unknown[] } | undefined)?.replaces ?? [],
  );
  return middleware.filter((entry) => !replaced.includes(entry));
}

function actionOf(
  { pattern, place }: Route,
  controller: Class,
  method: string,
  { container }: EndpointParts,
): Action {
  const placeholders = pattern.placeholders.map(
    ({ name }): ArgumentSource =>
      ({ request }) =>
        request.params[name],
  );
  const given =
    method === 'handle'
      ? ([({ request }) => request, ...placeholders] satisfies ArgumentSource[])
      : placeholders;
  return controllerAction(container, controller, method, given, place);
}

function targetOf({ handler, place }: Route, controllers: ReadonlySet<Class>): [Class | undefined, string] {
  if (isClass(handler)) {
    const actions = actionsOf(handler);
    return [handler, actions.includes('handle') && !actions.includes('index') ? 'handle' : 'index'];
  }
  if (typeof handler === 'function') return [undefined, ''];
  if (typeof handler === 'object' && isClass(handler?.[0])) return [handler[0], handler[1]];

  const [, name, method] = typeof handler === 'string' ? (/^(.+)@(.+)$/.exec(handler) ?? []) : [];
  if (name === undefined) {
    const forms = "a function, a controller, [Controller, 'action'] or 'Controller@action'";
    throw new PlinthError('E_INVALID_HANDLER', `The handler at ${place} must be ${forms}.`);
  }
  const found = [...controllers].filter((controller) => controller.name === name);
  if (found.length === 1) return [found[0], method!];
  const problem = found.length > 1 ? `several controllers are named ${name}` : `the app knows no ${name}`;
  const hint =
    found.length > 1
      ? ''
      : suggestion(
          name,
          [...controllers].map((controller) => controller.name),
        );
  throw new PlinthError(
    'E_UNKNOWN_CONTROLLER',
    `'${name}@${method}' (${place}): ${problem}. Write [${name}, '${method}'], or list the class in the providers.${hint}`,
  );
}
