import type { Class, Token } from './token.js';

/** One for the app, one for each request, or a new one each time it is asked for. */
export type Lifetime = 'singleton' | 'request' | 'transient';

type Instances<Tokens extends readonly Token[]> = {
  [K in keyof Tokens]: Tokens[K] extends abstract new (...args: never[]) => infer T ? T : never;
};

/** How to make a service. `Scope` is the container that a factory gets. */
export type RecipeIn<Scope, T = unknown, Needs extends readonly Token[] = readonly Token[]> = {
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
      useFactory: (...services: [...Instances<Needs>, Scope]) => T | Promise<T>;
      inject?: Needs;
      /** Default: `singleton`. */
      lifetime?: Lifetime;
    }
);

export interface ProviderIn<Scope> {
  readonly token: Token;
  readonly recipe: RecipeIn<Scope>;
}
