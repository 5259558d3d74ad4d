import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import type { Binding } from './binding.js';
import { Container } from './container.js';
import { nameOf, type Token } from './token.js';

const ADVICE = { job: 'Put what it needs in its payload.', command: 'Take what it needs as an argument.' };

/** A class that is built outside any request. Each run has request-scoped services of its own. */
export class Task<Instance> {
  readonly #binding: Binding;

  constructor(
    private readonly root: Container,
    target: Token,
    kind: keyof typeof ADVICE,
  ) {
    this.#binding = root.bind(target, `The ${kind}s`);
    const way = wayToRequest(this.#binding)?.join(' -> ');
    if (way)
      throw new PlinthError(
        'E_NO_REQUEST',
        `A ${kind} has no request, but one needs it: ${way}.\n${ADVICE[kind]}`,
      );
  }

  /** `report` gets the errors of the services' clean-ups. */
  async run(work: (instance: Instance) => unknown, report: (error: unknown) => void): Promise<void> {
    const scope = Container.scopeOf(this.root);
    try {
      await scope.prepare(this.#binding.factories!);
      await work(scope.get(this.#binding) as Instance);
    } finally {
      await scope.endScope(report);
    }
  }
}

function wayToRequest(binding: Binding): string[] | undefined {
  if (!binding.wayToRequest) return undefined;
  const below = binding.token === ServerRequest ? [] : binding.needs!.map(wayToRequest).find(Boolean);
  return below && [nameOf(binding.token), ...below];
}
