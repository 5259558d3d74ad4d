import '../container/tsyringe.js';
import type { Awaitable } from '../async.js';
import type { Class, Token } from '../container/token.js';
import type { GroupOptions, RouteOptions } from '../http/middleware.js';
import { PlinthError } from '../plinth-error.js';
import type { Context } from './context.js';
import type { Answer } from './fitted.js';

export type ErrorClass = abstract new (...args: never[]) => Error;

/** Fills one parameter of an action, for a decorator such as `@Body()`. */
export type ArgumentSource = (context: Context) => Awaitable<unknown>;

/** What decorators have said about one method. */
export interface ActionDeclaration {
  routes: { methods: readonly string[]; path: string | undefined; options: RouteOptions }[];
  uses: Token[];
  sources: Map<number, ArgumentSource>;
  catches: ErrorClass[];
  answers?: Answer[];
}

/** What decorators have said about one class. */
export interface ControllerDeclaration {
  prefix: string | undefined;
  /** The options of the class and its ancestors, the oldest first. */
  options: GroupOptions[];
  uses: string[];
  actions: Map<string, ActionDeclaration>;
}

const KEY = Symbol('plinth.controller');

/** The class's own declaration, for a decorator to add to. */
export function declare(controller: object): ControllerDeclaration {
  if (!Reflect.hasOwnMetadata(KEY, controller)) Reflect.defineMetadata(KEY, blank(), controller);
  return Reflect.getOwnMetadata(KEY, controller) as ControllerDeclaration;
}

export function declareAction(prototype: object, method: string | symbol): ActionDeclaration {
  if (typeof prototype === 'function' || typeof method !== 'string') {
    throw new PlinthError(
      'E_INVALID_ACTION',
      `${String(method)} cannot be an action. Use a named instance method.`,
    );
  }
  const { actions } = declare(prototype.constructor);
  if (!actions.has(method)) actions.set(method, { routes: [], uses: [], sources: new Map(), catches: [] });
  return actions.get(method)!;
}

/** All that holds for a class, with what it inherits. A method that is decorated again starts afresh. */
export function declarationOf(controller: Class): ControllerDeclaration {
  const parent = Object.getPrototypeOf(controller) as Class;
  const inherited = parent === Function.prototype ? blank() : declarationOf(parent);
  const own = (Reflect.getOwnMetadata(KEY, controller) ?? blank()) as ControllerDeclaration;
  return {
    prefix: own.prefix ?? inherited.prefix,
    options: [...inherited.options, ...own.options],
    uses: [...inherited.uses, ...own.uses],
    actions: new Map([...inherited.actions, ...own.actions]),
  };
}

function blank(): ControllerDeclaration {
  return { prefix: undefined, options: [], uses: [], actions: new Map() };
}
