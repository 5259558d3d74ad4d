import { inspect } from 'node:util';
import { injectable } from '../container/decorators.js';
import type { Class, Token } from '../container/token.js';
import type { GroupOptions, RouteOptions } from '../http/middleware.js';
import { PlinthError } from '../plinth-error.js';
import { declare, declareAction, type ErrorClass } from './declarations.js';

type ActionDecorator = (prototype: object, method: string | symbol) => void;

interface VerbDecorator {
  (path?: string, options?: RouteOptions): ActionDecorator;
  (options: RouteOptions): ActionDecorator;
}

/** Marks a controller, which the container builds anew for each request. Its middleware guards every action. */
export function Controller(prefix?: string, options: GroupOptions = {}): (target: Class) => void {
  if (typeof (prefix ?? '') !== 'string' || options === null) {
    throw new PlinthError(
      'E_INVALID_ROUTES',
      `@Controller cannot take ${inspect(options && prefix, { depth: 0 })}. Write @Controller() or @Controller('/prefix', { middleware: [...] }).`,
    );
  }
  return (target) => {
    const declaration = declare(target);
    declaration.prefix = prefix;
    declaration.options.push(options);
    injectable()(target);
  };
}

/** Routes these methods to the action. With no path, `ProfileController.edit(x)` gets `/profile/edit/{x}`. */
export function Route(methods: readonly string[], path?: string, options?: RouteOptions): ActionDecorator;
export function Route(methods: readonly string[], options: RouteOptions): ActionDecorator;
export function Route(
  methods: readonly string[],
  second?: string | RouteOptions,
  third?: RouteOptions,
): ActionDecorator {
  const [path, options = {}] = typeof second === 'object' ? [undefined, second] : [second, third];
  // Decorators run from the bottom up.
  return (prototype, method) =>
    void declareAction(prototype, method).routes.unshift({ methods, path, options });
}

const verb = (method: string): VerbDecorator => Route.bind(undefined, [method]) as VerbDecorator;

export const Get = verb('GET');
export const Post = verb('POST');
export const Put = verb('PUT');
export const Patch = verb('PATCH');
export const Delete = verb('DELETE');

/** On an action, passes these services as its first arguments. On a class, `@Use('key')` sets `this.key`. */
export function Use(...tokens: Token[]): (target: object, method?: string | symbol) => void {
  return (target, method) => {
    if (method !== undefined) return void declareAction(target, method).uses.unshift(...tokens);
    if (!tokens.every((token) => typeof token === 'string')) {
      const fix = 'Take a class as a constructor parameter instead.';
      throw new PlinthError(
        'E_INVALID_USE',
        `@Use on the class ${(target as Class).name} takes string keys. ${fix}`,
      );
    }
    declare(target).uses.push(...tokens);
  };
}

/**
 * On a method of the errors controller, handles these errors and their subclasses. The method gets the error,
 * and returns a response, or an `HttpError` to show in its place. If it gives nothing, the error goes its usual way.
 */
export function Catch(...errors: ErrorClass[]): ActionDecorator {
  return (prototype, method) => void declareAction(prototype, method).catches.push(...errors);
}
