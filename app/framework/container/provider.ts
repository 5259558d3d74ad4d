import type { Container } from './container.js';

export type Class<T = object> = new (...args: never[]) => T;

/** What a service is asked for by: a class, also an abstract one, or a string or symbol. */
export type Token<T = unknown> = (abstract new (...args: never[]) => T) | string | symbol;

/** One for the app, one for each request, or a new one each time it is asked for. */
export type Lifetime = 'singleton' | 'request' | 'transient';

type Instances<Tokens extends readonly Token[]> = {
  [K in keyof Tokens]: Tokens[K] extends abstract new (...args: never[]) => infer T ? T : never;
};

export type Recipe<T, Needs extends readonly Token[] = readonly Token[]> = {
  /** Runs when the service's life ends. Default: its own `dispose()`, if it has one. */
  dispose?: (service: T) => unknown;
} & (
  | { useValue: T }
  | { useToken: Token<T> }
  | {
      useClass: Class<T & object>;
      /** Default: as the class is decorated, else `transient`. */
      lifetime?: Lifetime;
    }
  | {
      /** Gets the services in `inject`, then the container. It may be async unless it is `transient`. */
      useFactory: (...services: [...Instances<Needs>, Container]) => T | Promise<T>;
      inject?: Needs;
      /** Default: `singleton`. */
      lifetime?: Lifetime;
    }
);

/** A static member that names the function without whose providers a class cannot be built. */
export const PROVIDED_BY = Symbol('providedBy');

export interface Provider {
  readonly token: Token;
  readonly recipe: Recipe<unknown>;
}

/**
 * Says how to make a service. Of two providers for one token, the later one wins.
 *
 * @example
 * provide(Clock, { useClass: SystemClock, lifetime: 'singleton' })
 * provide(Search, { inject: [Logger], useFactory: async (logger) => Search.connect(logger) })
 */
export function provide<T, const Needs extends readonly Token[] = []>(
  token: Token<T>,
  recipe: Recipe<NoInfer<T>, Needs>,
): Provider {
  return { token, recipe: recipe as Recipe<unknown> };
}

export function nameOf(token: Token): string {
  if (typeof token !== 'function') return typeof token === 'string' ? `'${token}'` : String(token);
  // An anonymous subclass goes by its parent's name.
  const parent = Object.getPrototypeOf(token) as Token;
  return token.name || (parent === Function.prototype ? 'an anonymous class' : nameOf(parent));
}
