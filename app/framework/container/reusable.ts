import type { Binding } from './binding.js';
import type { Container } from './container.js';
import type { Token } from './token.js';

/**
 * A stateless part, such as a middleware or the presenter. It is built once for the app, unless it needs
 * something request-scoped: then it is built for each use.
 */
export class Reusable<T> {
  readonly binding: Binding;
  #instance: T | undefined;

  constructor(
    private readonly root: Container,
    token: Token<T>,
    asker: string,
  ) {
    this.binding = root.bind(token, asker);
    root.onStart(() => this.binding.wayToRequest ?? this.in(root));
  }

  in(container: Container): T {
    if (this.binding.wayToRequest) return container.get(this.binding) as T;
    return (this.#instance ??= this.root.get(this.binding) as T);
  }
}
