import type { Container } from '../container/container.js';
import { JobStore } from '../jobs/job-store.js';
import { definitionOf, type JobClass, type PayloadOf } from '../jobs/job.js';
import { readPayload } from '../jobs/payload.js';
import { Worker } from '../jobs/worker.js';
import { PlinthError } from '../plinth-error.js';

/** The jobs of an app under test. They wait until the test runs them. */
export class TestJobs {
  readonly #container: Container;

  /** @internal */
  constructor(container: Container) {
    this.#container = container;
  }

  /** The payloads of this class's waiting jobs, the first that is due first. */
  async waiting<J extends JobClass>(job: J): Promise<PayloadOf<J>[]> {
    const definition = definitionOf(job);
    const all = await this.#store.list('waiting', Number.MAX_SAFE_INTEGER);
    const own = all.filter(({ name }) => name === definition.name);
    return Promise.all(own.map(({ payload }) => readPayload(definition, payload))) as Promise<PayloadOf<J>[]>;
  }

  /** Runs the jobs that are due, or will be `after` so many seconds, and those that they add. It throws what one throws. */
  async run({ after = 0 } = {}): Promise<void> {
    await this.#store.advance(after);
    await this.#container.resolve(Worker).drain();
  }

  get #store(): JobStore {
    if (this.#container.has(JobStore)) return this.#container.resolve(JobStore);
    throw new PlinthError('E_UNKNOWN_JOB', 'This app has no jobs. Add ...provideJobs() to its providers.');
  }
}
