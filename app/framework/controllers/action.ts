import { andThen, isThenable, type Awaitable } from '../async.js';
import type { Container } from '../container/container.js';
import { nameOf, type Class } from '../container/token.js';
import type { HttpResponse } from '../http/http-response.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { Context, type Stage } from './context.js';
import { declarationOf, type ArgumentSource } from './declarations.js';

/** A route's handler written as a function. It returns what an action may. */
export type Closure = (request: ServerRequest, context: Context) => unknown;

/** A handler, ready to run: all that could be looked up has been. */
export type Action = (request: ServerRequest, container: Container, stage: Stage) => Awaitable<HttpResponse>;

type Instance = Record<string, (...values: unknown[]) => unknown>;

export function closureAction(closure: Closure): Action {
  return (request, container, stage) => {
    const context = Context.attach(new Context(), request, container, stage);
    return responseTo(closure(request, context), context);
  };
}

/** `given` fills the parameters that no decorator does: for a route, its placeholders in order. */
export function controllerAction(
  root: Container,
  controller: Class,
  method: string,
  given: readonly ArgumentSource[],
  place: string,
): Action {
  const label = `${controller.name}.${method}`;
  assertAction(controller, method, place);
  const declaration = declarationOf(controller);
  const { uses = [], sources = new Map<number, ArgumentSource>() } = declaration.actions.get(method) ?? {};
  const answers = declaration.actions.get(method)?.answers;

  const binding = root.bind(controller, label);
  const members = declaration.uses.map(
    (key) => [checkedKey(controller, key), root.bind(key, `@Use on ${controller.name}`)] as const,
  );
  const holdsRequest =
    controller.prototype instanceof Context || members.some(([, each]) => each.wayToRequest);
  if (binding.lifetime === 'singleton' && holdsRequest) {
    const fix = 'Remove the singleton lifetime, and keep shared state in a service.';
    throw new PlinthError(
      'E_SHARED_CONTROLLER',
      `${controller.name} would share one request with all others.\n${fix}`,
    );
  }
  const services = uses.map((token) => root.bind(token, `@Use on ${label}`));
  const needed = [binding, ...members.map(([, member]) => member), ...services];
  const factories = [...new Set(needed.flatMap((each) => each.factories!))];

  const fromContainer = services.map(
    (service): ArgumentSource =>
      (context) =>
        context.container.get(service),
  );
  const plan = inParameterOrder([...fromContainer, ...given], sources, () => undefined);

  const run: Action = (request, container, stage) => {
    const instance = container.get(binding) as Instance;
    for (const [key, member] of members) Reflect.set(instance, key, container.get(member));
    const context = Context.attach(
      instance instanceof Context ? instance : new Context(),
      request,
      container,
      stage,
      answers,
    );
    const call = (values: unknown[]): Awaitable<HttpResponse> =>
      responseTo(instance[method]!(...values), context);
    return sources.size === 0
      ? call(plan.map((source) => source(context)))
      : inTurn(plan, context).then(call);
  };
  if (factories.length === 0) return run;
  return (request, container, stage) =>
    andThen(container.prepare(factories), () => run(request, container, stage));
}

/** What decorators fill keeps its place. The `others` take the rest in turn, and then `nothing` does. */
export function inParameterOrder<T>(
  others: readonly T[],
  decorated: ReadonlyMap<number, T>,
  nothing: T,
): T[] {
  const all = [...others];
  for (const [index, each] of [...decorated].toSorted(([a], [b]) => a - b)) {
    while (all.length < index) all.push(nothing);
    all.splice(index, 0, each);
  }
  return all;
}

/** The methods of a controller that a route may name. */
export function actionsOf(controller: Class): string[] {
  const names = new Set<string>();
  let prototype = controller.prototype as object;
  for (
    ;
    prototype !== Context.prototype && prototype !== Object.prototype;
    prototype = Object.getPrototypeOf(prototype) as object
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value === 'function' && name !== 'constructor') names.add(name);
    }
  }
  return [...names];
}

function responseTo(returned: unknown, context: Context): Awaitable<HttpResponse> {
  if (!isThenable(returned)) return Context.responseTo(context, returned);
  return Promise.resolve(returned).then((value) => Context.responseTo(context, value));
}

async function inTurn(plan: readonly ArgumentSource[], context: Context): Promise<unknown[]> {
  const values: unknown[] = [];
  for (const source of plan) values.push(await source(context));
  return values;
}

function assertAction(controller: Class, method: string, place: string): void {
  const actions = actionsOf(controller);
  if (!actions.includes(method)) {
    const hint = suggestion(method, actions);
    throw new PlinthError(
      'E_UNKNOWN_ACTION',
      `${nameOf(controller)} has no action '${method}' (${place}). Add that method.${hint}`,
    );
  }
  // The container calls `dispose()` at the end of every request, and the others are helpers.
  if (method === 'dispose' || (controller.prototype instanceof Context && method in Context.prototype)) {
    throw new PlinthError(
      'E_INVALID_ACTION',
      `${controller.name}.${method} (${place}) has a name that Plinth uses. Rename it.`,
    );
  }
}

function checkedKey(controller: Class, key: string): string {
  if (!(key in controller.prototype)) return key;
  throw new PlinthError(
    'E_INVALID_USE',
    `@Use('${key}') would hide ${controller.name}.${key}. Choose another key.`,
  );
}
