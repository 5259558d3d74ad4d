import type { Provider } from '../container/provider.js';
import { isClass, type Class } from '../container/token.js';
import { actionsOf } from '../controllers/action.js';
import { declarationOf } from '../controllers/declarations.js';
import type { GroupOptions, MiddlewareEntry } from '../http/middleware.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { overriddenBy } from './route-checks.js';
import type { Route, Router } from './router.js';

/** What runs for a route. It takes no container to find out, so the commands can show it too. */
export interface RoutePlan {
  /** A closure has none. */
  controller: Class | undefined;
  action: string;
  middleware: MiddlewareEntry[];
  /** The options that hold for it, the outermost first. */
  layers: GroupOptions[];
}

/** The classes that `'Controller@action'` can name: those of other routes, and those in the app's options. */
export function knownControllers(
  routers: readonly Router[],
  app: { errorsController?: Class | undefined; providers?: readonly (Provider | Class)[] | undefined },
): Set<Class> {
  const routed = routers.flatMap(({ routes }) => routes.map(({ handler }) => [handler].flat()[0]));
  const provided = (app.providers ?? []).map((entry) => (typeof entry === 'function' ? entry : entry.token));
  return new Set([...routed, app.errorsController, ...provided].filter(isClass));
}

/** `router` is the one that serves the route: its own, or a child that inherits it. */
export function planOf(route: Route, controllers: ReadonlySet<Class>, router = route.router): RoutePlan {
  const [controller, action] = targetOf(route, controllers);
  const own = optionsOf(route, controller);
  // An identity comes from the client, so an override must not be a way around the guards of what it replaces.
  const inherited = overriddenBy(route).flatMap((replaced) =>
    optionsOf(replaced, targetOf(replaced, controllers)[0]),
  );
  const guards = new Set(middlewareIn(inherited));
  const added = middlewareIn(own).filter((entry) => !guards.has(entry));
  const middleware = withOnceLast(withoutReplaced([...middlewareIn(router.options), ...guards, ...added]));
  return { controller, action, middleware, layers: [...router.options, ...inherited, ...own] };
}

function optionsOf(route: Route, controller: Class | undefined): GroupOptions[] {
  return [...route.groups, ...(controller ? declarationOf(controller).options : []), route.options];
}

function middlewareIn(layers: readonly GroupOptions[]): MiddlewareEntry[] {
  return layers.flatMap(({ middleware = [] }) => middleware);
}

/** A middleware class may name others, in a static `replaces`, that its routes have no need of. */
function withoutReplaced(middleware: MiddlewareEntry[]): MiddlewareEntry[] {
  const replaced = middleware.flatMap(
    (entry) => (entry as { replaces?: unknown[] } | undefined)?.replaces ?? [],
  );
  return middleware.filter((entry) => !replaced.includes(entry));
}

/**
 * A repeated submission must pass the guards too, and they come before any file is taken in. The nearest one holds,
 * unless a guard names, in a static `behind`, the one that it must follow.
 */
function withOnceLast(middleware: MiddlewareEntry[]): MiddlewareEntry[] {
  const onceBefore = (entry: unknown): MiddlewareEntry | undefined =>
    (entry as { behind?: MiddlewareEntry } | undefined)?.behind;
  const late = middleware.filter((entry) => isOnce(onceBefore(entry)));
  const once = onceBefore(late[0]) ?? middleware.findLast(isOnce);
  if (!once) return middleware;
  return [...middleware.filter((entry) => !isOnce(entry) && !late.includes(entry)), once, ...new Set(late)];
}

export function isOnce(entry: MiddlewareEntry | undefined): boolean {
  return typeof entry === 'function' && 'countsOnce' in entry;
}

export function targetOf(
  { handler, place }: Route,
  controllers: ReadonlySet<Class>,
): [Class | undefined, string] {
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
  const names = [...controllers].map((controller) => controller.name);
  const [problem, hint] =
    found.length > 1
      ? [`several controllers are named ${name}`, '']
      : [`the app knows no ${name}`, suggestion(name, names)];
  throw new PlinthError(
    'E_UNKNOWN_CONTROLLER',
    `'${name}@${method}' (${place}): ${problem}. Write [${name}, '${method}'], or list the class in the providers.${hint}`,
  );
}
