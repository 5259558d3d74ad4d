import { isThenable, runLastFirst, type Awaitable } from '../async.js';
import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { disposerOf, type Binding } from './binding.js';
import type { ProviderIn, RecipeIn } from './recipe.js';
import { assertNoCycle, ServiceGraph } from './service-graph.js';
import { nameOf, type Token } from './token.js';

/** What the app's container and those of its requests share. */
interface Shared {
  readonly graph: ServiceGraph;
  readonly root: Container;
  readonly starters: (() => unknown)[];
  readonly disposers: (() => unknown)[];
  /** The services that are yet to be disposed of. */
  readonly owned: Set<unknown>;
  /** What is being built just now, the outermost first. */
  readonly making: Binding[];
  /** The container that a constructor now running takes its parameters from. */
  active: Container;
}

/** A factory's result that is still on its way. */
class Pending {
  constructor(readonly promise: Promise<unknown>) {}
}

/**
 * Gives services. The app has one, and each request has a light one of its own that adds the request-scoped
 * services. Prefer constructor parameters to it: those are checked at boot.
 */
export class Container {
  /** @internal The request as the middleware so far has left it. */
  request: ServerRequest | undefined;
  readonly #shared: Shared;
  #instances: Map<Binding, unknown> | undefined;
  /** Set in a scope that is no request's. */
  #cleanups: (() => unknown)[] | undefined;

  /** @internal */
  constructor(origin: Container | readonly ProviderIn<Container>[], request?: ServerRequest) {
    this.request = request;
    if (origin instanceof Container) {
      this.#shared = origin.#shared;
    } else {
      const supply = (binding: Binding): unknown => this.#shared.active.get(binding);
      const graph = new ServiceGraph([...builtIn(), ...origin], supply);
      this.#shared = {
        graph,
        root: this,
        starters: [],
        disposers: [],
        owned: new Set(),
        making: [],
        active: this,
      };
    }
  }

  /** @internal A container with request-scoped services of its own, but no request, as for one run of a job. */
  static scopeOf(root: Container): Container {
    const scope = new Container(root);
    scope.#cleanups = [];
    return scope;
  }

  /** @internal */
  endScope(report: (error: unknown) => void): Promise<void> {
    return runLastFirst(this.#cleanups!, report);
  }

  resolve<T>(token: Token<T>): T {
    return this.get(this.#shared.graph.find(token)) as T;
  }

  /** As `resolve()`, for a service that needs an async request-scoped factory. */
  async resolveAsync<T>(token: Token<T>): Promise<T> {
    const binding = this.#shared.graph.find(token);
    await this.prepare(binding.factories!);
    return this.get(binding) as T;
  }

  /** Whether a provider or a decorator registers the token. */
  has(token: Token): boolean {
    return this.#shared.graph.has(token);
  }

  /** @internal Checks all that a service needs, without building it. */
  bind(token: Token, asker: string): Binding {
    return this.#shared.graph.find(token, asker);
  }

  /** @internal Builds the checked singletons that are not yet built, waiting for async factories. */
  async start(): Promise<void> {
    for (const binding of this.#shared.graph.checked) {
      if (binding.lifetime === 'singleton') await this.prepare([binding]);
    }
    for (const starter of this.#shared.starters.splice(0)) starter();
  }

  /** @internal Those that have been built. */
  get singletons(): Iterable<unknown> {
    return this.#shared.root.#instances?.values() ?? [];
  }

  /** @internal Has `start()` run a task once the singletons are there. */
  onStart(starter: () => unknown): void {
    this.#shared.starters.push(starter);
  }

  /** @internal Builds these services in order, so that `get()` has them. Only an async one gives a promise. */
  prepare(bindings: readonly Binding[]): Awaitable<void> {
    for (let at = 0; at < bindings.length; at++) {
      const service = this.#kept(bindings[at]!);
      if (service instanceof Pending) return service.promise.then(() => this.prepare(bindings.slice(at + 1)));
    }
  }

  /** @internal */
  get(binding: Binding): unknown {
    // PSR-11's name for `resolve()`, which code without types may still call.
    if (typeof binding !== 'object') {
      throw new PlinthError(
        'E_INVALID_CALL',
        `The container has no get(). Write container.resolve(${nameOf(binding)}).`,
      );
    }
    const service = binding.lifetime === 'transient' ? this.#make(binding) : this.#kept(binding);
    if (!binding.isFactory || !(service instanceof Pending)) return service;
    service.promise.catch(() => {});
    throw new PlinthError(
      'E_ASYNC_FACTORY',
      `The factory of ${nameOf(binding.token)} is async, and has not finished.\n` +
        'Make it a singleton or request-scoped, and inject it or ask with container.resolveAsync().',
    );
  }

  /** @internal Disposes of the app's services, the last built first. */
  stop(report: (error: unknown) => void): Promise<void> {
    return runLastFirst(this.#shared.disposers, report);
  }

  #kept(binding: Binding): unknown {
    const owner = binding.lifetime === 'singleton' ? this.#shared.root : this;
    const isScope = this.#cleanups !== undefined && binding.token !== ServerRequest;
    if (binding.lifetime === 'request' && !this.request && !isScope) {
      throw new PlinthError(
        'E_NO_REQUEST',
        `${nameOf(binding.token)} is request-scoped, so only a request's container has it, and no singleton can.`,
      );
    }
    // Not kept, since middleware may still replace it.
    if (binding.token === ServerRequest) return this.request;
    const instances = (owner.#instances ??= new Map<Binding, unknown>());
    const known = instances.get(binding);
    if (known !== undefined || instances.has(binding)) return known;
    const service = owner.#make(binding);
    instances.set(binding, service);
    return service;
  }

  #make(binding: Binding): unknown {
    const shared = this.#shared;
    const outer = shared.active;
    // The graph cannot see what a factory asks the container for.
    if (binding.isFactory || binding.lifetime !== 'transient') assertNoCycle(binding, shared.making);
    shared.making.push(binding);
    shared.active = this;
    try {
      const service = binding.make(this);
      if (!binding.isFactory || !isThenable(service)) return this.#own(binding, service);
      const keep = (ready: unknown): unknown => this.#instances?.set(binding, this.#own(binding, ready));
      return new Pending(Promise.resolve(service).then(keep));
    } finally {
      shared.making.pop();
      shared.active = outer;
    }
  }

  #own(binding: Binding, service: unknown): unknown {
    const disposer = disposerOf(binding, service);
    const { owned, disposers } = this.#shared;
    // A factory may hand on a service that lives longer than its own result would.
    if (!disposer || (owned.has(service) && !binding.dispose)) return service;
    const isFirstOwner = !owned.has(service);
    owned.add(service);
    const end = (): unknown => {
      if (isFirstOwner) owned.delete(service);
      return disposer();
    };
    if (this.request) this.request.state.exchange.onEnd(end);
    else (this.#cleanups ?? disposers).push(end);
    return service;
  }
}

function builtIn(): ProviderIn<Container>[] {
  const itself: RecipeIn<Container, unknown, []> = { useFactory: (scope) => scope, lifetime: 'transient' };
  const request: typeof itself = { useFactory: (scope) => scope.request, lifetime: 'request' };
  return [
    { token: Container, recipe: itself as never },
    { token: ServerRequest, recipe: request as never },
  ];
}
