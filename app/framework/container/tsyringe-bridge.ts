import type { InjectionToken, Lifecycle as Life } from 'tsyringe';
import { PlinthError } from '../plinth-error.js';
import type { RecipeIn, Lifetime } from './recipe.js';
import { nameOf, PROVIDED_BY, type Class, type Token } from './token.js';
import { tsyringe } from './tsyringe.js';

// This file alone knows tsyringe's private parts, which is why package.json pins its minor version.

export interface Dependency {
  token: Token;
  /** Which parameter asks for it, for error messages. */
  place: string;
  optional?: boolean | undefined;
  all?: boolean | undefined;
  /** Wrapped in `delay()`: resolved on first use. */
  lazy?: boolean;
  /** Whether the parameter is just the token's service. */
  isPlain?: boolean;
}

interface Registration {
  provider: { useClass?: Class; useFactory?: (container: unknown) => unknown };
  options: { lifecycle: Life };
}
interface Privates {
  getAllRegistrations(token: Token): Registration[] | null;
  construct(target: Class, context: object): unknown;
  disposables: Set<unknown>;
}
interface Descriptor {
  token: unknown;
  multiple?: boolean;
  isOptional?: boolean;
  transform?: Token;
}

const { container: globalContainer, injectable, Lifecycle } = tsyringe;

// `resolve()` would make a context for each call, which only registrations of a kind that is never made here read.
const NO_RESOLUTION_SCOPE = Object.freeze({});
const PARAMETER_TYPES = 'design:paramtypes';
const NO_RUNTIME_TYPE = new Set<unknown>([
  undefined,
  Object,
  Function,
  String,
  Number,
  Boolean,
  Array,
  Symbol,
  BigInt,
  Promise,
]);
const LIFETIMES: Record<Life, Lifetime> = {
  [Lifecycle.Singleton]: 'singleton',
  [Lifecycle.ContainerScoped]: 'request',
  [Lifecycle.ResolutionScoped]: 'request',
  [Lifecycle.Transient]: 'transient',
};

/** One app's tsyringe container. It constructs classes, and asks back for each of their parameters. */
export class ClassBuilder {
  readonly #container = globalContainer.createChildContainer();
  #failure: { error: unknown } | undefined;

  constructor() {
    this.#container.reset();
  }

  /** Has `supply` answer whenever a constructor needs `token`. */
  answer(token: Token, supply: () => unknown): void {
    const useFactory = (): unknown => {
      try {
        return supply();
      } catch (error) {
        this.#failure = { error };
        throw error;
      }
    };
    this.#container.register(token as InjectionToken, { useFactory });
  }

  builderOf(target: Class): () => unknown {
    const container = this.#container as unknown as Privates;
    const { disposables } = container;
    return () => {
      try {
        return container.construct(target, NO_RESOLUTION_SCOPE);
      } catch (wrapped) {
        // tsyringe swaps a dependency's error for one without its class or its cause.
        const { error } = this.#failure ?? { error: wrapped };
        this.#failure = undefined;
        throw error;
      } finally {
        // tsyringe would hold on to every disposable it ever built.
        if (disposables.size > 0) disposables.clear();
      }
    };
  }

  /** What tsyringe's own decorators, such as `@singleton()`, have declared for a token. */
  declaredRecipes(token: Token): RecipeIn<never>[] {
    const registrations = (globalContainer as unknown as Privates).getAllRegistrations(token) ?? [];
    return registrations.map(({ provider, options }) => {
      const lifetime = LIFETIMES[options.lifecycle];
      const { useFactory } = provider;
      if (useFactory) return { useFactory: () => useFactory(this.#container), lifetime };
      return { ...provider, ...(lifetime !== 'transient' && { lifetime }) } as RecipeIn<never>;
    });
  }
}

/** What a class's constructor needs. It throws where tsyringe would quietly inject the wrong thing. */
export function dependenciesOf(target: Class): Dependency[] {
  const providedBy = Reflect.get(target, PROVIDED_BY) as string | undefined;
  if (providedBy)
    throw new PlinthError(
      'E_UNRESOLVABLE_DEPENDENCY',
      `${nameOf(target)} needs ...${providedBy} among the app's providers.`,
    );
  const owner = constructorOwnerOf(target);
  if (!Reflect.hasOwnMetadata(PARAMETER_TYPES, owner) && owner.length > 0) {
    throw new PlinthError(
      'E_MISSING_METADATA',
      `${nameOf(owner)} has constructor parameters, but their types were not recorded.\n` +
        'Decorate it with @injectable() or @Controller() and compile with emitDecoratorMetadata, or give it a provider.',
    );
  }
  // A subclass with no constructor and no decorator takes its parent's parameters.
  injectable()(target as new () => object);
  const parameters = (Reflect.getMetadata(PARAMETER_TYPES, target) ?? []) as unknown[];
  return parameters.flatMap((parameter, index) => describe(parameter, target, `parameter ${index + 1}`));
}

/** The class whose constructor runs first: `target`, or the ancestor that it inherits one from. */
function constructorOwnerOf(target: Class): Class {
  const parent = Object.getPrototypeOf(target) as Class;
  const hasOwn =
    Reflect.hasOwnMetadata(PARAMETER_TYPES, target) ||
    target.length > 0 ||
    /\bconstructor\s*\(/.test(String(target));
  // A built-in such as EventEmitter has parameters, but needs none.
  return hasOwn || !String(parent).startsWith('class') ? target : constructorOwnerOf(parent);
}

function describe(parameter: unknown, owner: Class, place: string): Dependency[] {
  const { token, multiple, isOptional, transform }: Descriptor =
    typeof parameter === 'object' && parameter && 'token' in parameter ? parameter : { token: parameter };
  if (NO_RUNTIME_TYPE.has(token)) {
    throw new PlinthError(
      'E_UNRESOLVABLE_DEPENDENCY',
      `${nameOf(owner)} needs ${place}, but its type is unknown at run time.\n` +
        'Import the class with `import`, not `import type`, or name a token with @inject().',
    );
  }
  const lazy = typeof token === 'object';
  const needed = lazy ? (token as { wrap(): Token }).wrap() : (token as Token);
  const dependency = { token: needed, place, optional: isOptional, all: multiple, lazy };
  return transform
    ? [dependency, { token: transform, place }]
    : [{ ...dependency, isPlain: !isOptional && !multiple && !lazy }];
}
