import { PlinthError } from '../plinth-error.js';
import type { RecipeIn, Lifetime } from './recipe.js';
import { nameOf, type Token } from './token.js';
import { dependenciesOf, type ClassBuilder, type Dependency } from './tsyringe-bridge.js';

/** One way to make one service, checked and linked to those that it needs. */
export interface Binding {
  readonly token: Token;
  readonly lifetime: Lifetime;
  readonly dependencies: readonly Dependency[];
  readonly isFactory: boolean;
  readonly make: (this: Binding, container: Resolver) => unknown;
  readonly dispose: ((service: unknown) => unknown) | undefined;
  /** Set once the graph has checked it. */
  needs?: readonly Binding[];
  /** The way from here to the nearest request-scoped service, if there is one. */
  wayToRequest?: readonly Binding[] | undefined;
  /** The request-scoped factories below it, deepest first. They may be async, so they run beforehand. */
  factories?: readonly Binding[];
}

/** What a binding needs of the container. */
interface Resolver {
  resolve(token: Token): unknown;
  get(binding: Binding): unknown;
}

const LIFETIMES = new Set<unknown>([undefined, 'singleton', 'request', 'transient']);
const LEAVE_ALONE = (): void => {};

export function toBinding(token: Token, recipe: RecipeIn<never>, builder: ClassBuilder): Binding {
  const { lifetime } = recipe as { lifetime?: Lifetime };
  if (!LIFETIMES.has(lifetime)) throw invalid(token, "a lifetime of 'singleton', 'request' or 'transient'");
  const base = { token, dependencies: [], isFactory: false, dispose: recipe.dispose };

  if ('useValue' in recipe) return { ...base, lifetime: 'singleton', make: () => recipe.useValue };
  if ('useToken' in recipe) {
    return {
      ...base,
      lifetime: lifetime ?? 'transient',
      dependencies: [{ token: recipe.useToken, place: 'useToken' }],
      make: (container) => container.resolve(recipe.useToken),
      dispose: LEAVE_ALONE,
    };
  }
  if ('useFactory' in recipe && typeof recipe.useFactory === 'function') {
    const { inject = [] } = recipe;
    const factory = recipe.useFactory as (...services: unknown[]) => unknown;
    return {
      ...base,
      lifetime: lifetime ?? 'singleton',
      dependencies: inject.map((needed, index) => ({ token: needed, place: `inject[${index}]` })),
      isFactory: true,
      make: (container) => factory(...inject.map((needed) => container.resolve(needed)), container),
    };
  }
  if ('useClass' in recipe && typeof recipe.useClass === 'function') {
    const decorated = builder.declaredRecipes(recipe.useClass).at(-1) as { lifetime?: Lifetime } | undefined;
    const dependencies = dependenciesOf(recipe.useClass);
    const target = recipe.useClass as new (...services: unknown[]) => unknown;
    return {
      ...base,
      lifetime: lifetime ?? decorated?.lifetime ?? 'transient',
      dependencies,
      // The way through tsyringe and back takes longer than most constructors.
      make: dependencies.every(({ isPlain }) => isPlain)
        ? function (container) {
            return new target(...this.needs!.map((needed) => container.get(needed)));
          }
        : builder.builderOf(recipe.useClass),
    };
  }
  throw invalid(token, 'one of useClass, useValue, useFactory or useToken');
}

/** How to end a service's life, if there is anything to do. */
export function disposerOf({ dispose }: Binding, service: unknown): (() => unknown) | undefined {
  if (dispose) return dispose === LEAVE_ALONE ? undefined : () => dispose(service);
  const methods = service as Partial<Record<string | symbol, unknown>> | null | undefined;
  const own = methods?.dispose ?? methods?.[Symbol.asyncDispose] ?? methods?.[Symbol.dispose];
  return typeof own === 'function' ? () => own.call(service) as unknown : undefined;
}

function invalid(token: Token, wanted: string): PlinthError {
  return new PlinthError('E_INVALID_PROVIDER', `The provider of ${nameOf(token)} needs ${wanted}.`);
}
