import type { Binding } from '../container/binding.js';
import { Container } from '../container/container.js';
import { nameOf } from '../container/provider.js';
import { ServerRequest } from '../http/server-request.js';
import type { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import type { Claim } from './job-store.js';
import type { Definition, JobContext } from './job.js';
import { readPayload } from './payload.js';

/** Builds one class of job, in a scope of its own for each run, and calls it. */
export class Runner {
  readonly #binding: Binding;

  constructor(
    readonly definition: Definition,
    private readonly root: Container,
    private readonly logger: Logger,
  ) {
    this.#binding = root.bind(definition.target, 'The jobs');
    const way = wayToRequest(this.#binding);
    if (!way) return;
    throw new PlinthError(
      'E_NO_REQUEST',
      `A job has no request, but one needs it: ${way.join(' -> ')}.\nPut what it needs in its payload.`,
    );
  }

  async run({ id, name, payload, attempt, attempts }: Claim, signal: AbortSignal): Promise<void> {
    const input = await readPayload(this.definition, payload);
    const scope = Container.scopeOf(this.root);
    try {
      await scope.prepare(this.#binding.factories!);
      const job = scope.get(this.#binding) as { handle(payload: unknown, context: JobContext): unknown };
      await job.handle(input, { id, attempt, isLastAttempt: attempt >= attempts, signal });
    } finally {
      await scope.endScope((err) => this.logger.error({ err, job: name, jobId: id }, 'A clean-up failed'));
    }
  }
}

function wayToRequest(binding: Binding): string[] | undefined {
  if (!binding.wayToRequest) return undefined;
  const below = binding.token === ServerRequest ? [] : binding.needs!.map(wayToRequest).find(Boolean);
  return below && [nameOf(binding.token), ...below];
}
