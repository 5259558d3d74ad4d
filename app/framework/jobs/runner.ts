import type { Container } from '../container/container.js';
import { Task } from '../container/task.js';
import type { Logger } from '../logging/logger.js';
import { inSpan, isTracing, traceFields } from '../logging/tracing.js';
import type { Claim } from './job-store.js';
import type { Definition, JobContext } from './job.js';
import { readPayload, traceIn } from './payload.js';

/** Builds one class of job for each run, and calls it. */
export class Runner {
  readonly #task: Task<{ handle(payload: unknown, context: JobContext): unknown }>;

  constructor(
    readonly definition: Definition,
    root: Container,
    private readonly logger: Logger,
  ) {
    this.#task = new Task(root, definition.target, 'job');
  }

  async run(claim: Claim, signal: AbortSignal): Promise<void> {
    if (!isTracing()) return this.#run(claim, signal);
    const attributes = {
      'messaging.destination.name': this.definition.queue,
      'messaging.message.id': claim.id,
      'plinth.job.attempt': claim.attempt,
    };
    return inSpan(
      `process ${claim.name}`,
      { kind: 'CONSUMER', attributes, from: traceIn(claim.payload) },
      () => {
        claim.traceFields = traceFields();
        return this.#run(claim, signal);
      },
    );
  }

  async #run({ id, name, payload, attempt, attempts }: Claim, signal: AbortSignal): Promise<void> {
    const input = await readPayload(this.definition, payload);
    await this.#task.run(
      (job) => job.handle(input, { id, attempt, isLastAttempt: attempt >= attempts, signal }),
      (err) => this.logger.error({ err, job: name, jobId: id }, 'A clean-up failed'),
    );
  }
}
