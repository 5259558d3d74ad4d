import { PROVIDED_BY } from '../container/token.js';
import type { Database } from '../database/database.js';
import { carrier } from '../logging/tracing.js';
import { PlinthError } from '../plinth-error.js';
import type { JobStore } from './job-store.js';
import { definitionOf, type Definition, type JobClass, type PayloadOf } from './job.js';
import { writePayload } from './payload.js';

export interface DispatchOptions {
  /** Seconds before it may run. */
  delay?: number | undefined;
  /** While a job of this class with this key is waiting or running, no other is added. */
  uniqueKey?: string | undefined;
}

type DispatchArguments<Payload> = undefined extends Payload
  ? [payload?: Payload, options?: DispatchOptions]
  : [payload: Payload, options?: DispatchOptions];

const LONGEST_DELAY = 10 * 365 * 24 * 60 * 60;

/**
 * Queues work for later. Inside a transaction, a job is added only if that commits.
 *
 * @example await this.jobs.dispatch(SendDigest, { userId }, { delay: 60 });
 */
export class Jobs {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideJobs()';
  /** @internal Told the name of a job that is due now, for this process's worker. */
  onDue: ((name: string) => void) | undefined;

  /** @internal */
  constructor(
    private readonly db: Database,
    private readonly store: JobStore,
    /** @internal */
    readonly listed: readonly Definition[],
  ) {}

  /** Gives the job's id, or nothing if its `uniqueKey` is taken. */
  async dispatch<J extends JobClass>(
    job: J,
    ...[payload, { delay = 0, uniqueKey } = {}]: DispatchArguments<PayloadOf<J>>
  ): Promise<string | undefined> {
    const definition = definitionOf(job);
    const { name, attempts } = definition;
    if (!this.listed.includes(definition))
      throw new PlinthError('E_UNKNOWN_JOB', `No worker would run ${job.name}. List it in config/jobs.ts.`);
    if (typeof delay !== 'number' || !(delay <= LONGEST_DELAY))
      throw new PlinthError(
        'E_INVALID_OPTION',
        `The delay of ${name} is ${delay}. Give seconds, up to ten years.`,
      );
    if (
      uniqueKey !== undefined &&
      !(typeof uniqueKey === 'string' && /^[^\0\p{Surrogate}]{1,500}$/u.test(uniqueKey))
    )
      throw new PlinthError(
        'E_INVALID_OPTION',
        `The uniqueKey of ${name} must be text of 1 to 500 characters.`,
      );

    const id = await this.store.add({
      name,
      payload: await writePayload(definition, payload, carrier()),
      delay: Math.max(delay, 0),
      attempts,
      uniqueKey: uniqueKey ?? null,
    });
    if (id && delay <= 0) this.db.afterCommit(() => this.onDue?.(name));
    return id;
  }
}
