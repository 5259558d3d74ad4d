import type { Container } from './container.js';
import type { ProviderIn, RecipeIn } from './recipe.js';
import type { Token } from './token.js';

export type Recipe<T, Needs extends readonly Token[] = readonly Token[]> = RecipeIn<Container, T, Needs>;

export interface Provider extends ProviderIn<Container> {}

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
