import { inspect } from 'node:util';
import { PlinthError } from '../plinth-error.js';
import { toBinding, type Binding } from './binding.js';
import type { ProviderIn, RecipeIn } from './recipe.js';
import { nameOf, type Class, type Token } from './token.js';
import { ClassBuilder, type Dependency } from './tsyringe-bridge.js';

/** Knows how each of an app's services is made, and checks what it needs before anything is built. */
export class ServiceGraph {
  /** Every checked binding, after those that it needs. */
  readonly checked: Binding[] = [];
  readonly #builder = new ClassBuilder();
  readonly #recipes = new Map<Token, RecipeIn<never>[]>();
  readonly #bindings = new Map<RecipeIn<never>, Binding>();
  readonly #chosen = new Map<Token, Binding>();
  readonly #answered = new Set<Token>();

  constructor(
    providers: readonly ProviderIn<never>[],
    private readonly supply: (binding: Binding) => unknown,
  ) {
    for (const provider of providers) {
      assertProvider(provider);
      const { token, recipe } = provider;
      this.#recipes.set(token, [...(this.#recipes.get(token) ?? []), recipe]);
    }
  }

  /** Whether a provider or a decorator registers the token. */
  has(token: Token): boolean {
    return this.#recipes.has(token) || this.#builder.declaredRecipes(token).length > 0;
  }

  /** `asker` says who needs it, should that be impossible. */
  find(token: Token, asker = 'container.resolve()'): Binding {
    return this.#chosen.get(token) ?? this.#link({ token, place: '' }, asker, [])[0]!;
  }

  #link(dependency: Dependency, asker: string, path: readonly Binding[]): Binding[] {
    const { token, optional, all } = dependency;
    const recipes = this.#recipesOf(token);
    if (recipes.length === 0 && optional) return [];
    if (recipes.length === 0) {
      throw new PlinthError(
        'E_UNKNOWN_SERVICE',
        `${asker} needs ${nameOf(token)}, but nothing provides it.\n` +
          'Check the spelling, or add provide(token, ...) to the providers in config/container.ts.',
      );
    }
    const bindingOf = (recipe: RecipeIn<never>): Binding => {
      if (!this.#bindings.has(recipe)) this.#bindings.set(recipe, toBinding(token, recipe, this.#builder));
      return this.#bindings.get(recipe)!;
    };
    if (!this.#answered.has(token)) {
      this.#answered.add(token);
      for (const recipe of recipes)
        this.#builder.answer(token, () => this.supply(this.#check(bindingOf(recipe), [])));
    }
    if (dependency.lazy) return [];
    const bindings = (all ? recipes : recipes.slice(-1)).map((recipe) =>
      this.#check(bindingOf(recipe), path),
    );
    this.#chosen.set(token, bindings.at(-1)!);
    return bindings;
  }

  #recipesOf(token: Token): RecipeIn<never>[] {
    if (this.#recipes.has(token)) return this.#recipes.get(token)!;
    const recipes = this.#builder.declaredRecipes(token);
    if (recipes.length === 0 && typeof token === 'function') recipes.push({ useClass: token as Class });
    if (recipes.length > 0) this.#recipes.set(token, recipes);
    return recipes;
  }

  #check(binding: Binding, path: readonly Binding[]): Binding {
    if (binding.needs) return binding;
    assertNoCycle(binding, path);
    const needs = binding.dependencies.flatMap((dependency) =>
      this.#link(dependency, `${nameOf(binding.token)} (${dependency.place})`, [...path, binding]),
    );
    const below = needs.find((needed) => needed.wayToRequest)?.wayToRequest;
    if (below && binding.lifetime === 'singleton') {
      throw new PlinthError(
        'E_CAPTIVE_DEPENDENCY',
        `The singleton ${nameOf(binding.token)} would keep one request's ${nameOf(below.at(-1)!.token)} for good: ` +
          `${describe([binding, ...below])}.\nMake it request-scoped, or pass the value to its methods.`,
      );
    }
    const isScoped = binding.lifetime === 'request';
    const factories = new Set(needs.flatMap((needed) => needed.factories!));
    binding.factories = [...factories, ...(isScoped && binding.isFactory ? [binding] : [])];
    binding.wayToRequest = isScoped ? [binding] : below && [binding, ...below];
    binding.needs = needs;
    this.checked.push(binding);
    return binding;
  }
}

function assertProvider(provider: Partial<ProviderIn<never>> | undefined): void {
  if (provider?.token !== undefined && Object(provider.recipe) === provider.recipe) return;
  throw new PlinthError(
    'E_INVALID_PROVIDER',
    `The provider ${inspect(provider?.token ?? provider, { depth: -1 })} is not valid. List classes, and the results of ` +
      'provide(token, { useValue }) and the like. Spread a list of them with `...`.',
  );
}

/** `path` holds the services that are waiting for `binding`. */
export function assertNoCycle(binding: Binding, path: readonly Binding[]): void {
  if (!path.includes(binding)) return;
  throw new PlinthError(
    'E_DEPENDENCY_CYCLE',
    `${describe([...path.slice(path.indexOf(binding)), binding])}.\n` +
      'Move what they need of each other into a new service.',
  );
}

function describe(way: readonly Binding[]): string {
  return way.map(({ token }) => nameOf(token)).join(' -> ');
}
