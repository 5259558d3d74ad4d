import { inspect } from 'node:util';
import type { Logger } from '../logging/logger.js';
import { maskText } from '../logging/mask-text.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { Attempt } from './attempt.js';
import { LEASE, type Claim, type JobStore } from './job-store.js';
import type { Runner } from './runner.js';

export const FAILED_FOR_GOOD = 'A job failed for the last time. See: plinth jobs';

const LONGEST_BACKOFF = 60 * 60;
const LONGEST_ERROR = 4000;

/** The jobs that this process has claimed. Each stays here until the store has taken its outcome. */
export class HeldJobs {
  readonly attempts = new Set<Attempt>();
  #isCutOff = false;

  constructor(
    private readonly store: JobStore,
    private readonly logger: Logger,
  ) {}

  start(claim: Claim, runner: Runner): Attempt {
    const attempt = new Attempt(claim, runner);
    this.attempts.add(attempt);
    return attempt;
  }

  /** How many more may start. As many as may run at once may also wait for their outcome to be stored. */
  roomIn(queue: string, concurrency: number): number {
    const held = [...this.attempts].filter(({ runner }) => runner.definition.queue === queue);
    const running = held.filter(({ outcome }) => !outcome);
    return Math.min(concurrency - running.length, 2 * concurrency - held.length);
  }

  /** Stores the outcomes that are known. If that fails they stay, so that an outage has no job run again. */
  async settle(): Promise<void> {
    const ended = [...this.attempts].filter(({ outcome }) => outcome);
    for (const [name, done] of byName(ended.filter(({ outcome }) => outcome!.kind === 'done'))) {
      await this.store.finish(
        name,
        done.map(({ claim }) => claim),
      );
      for (const attempt of done) this.attempts.delete(attempt);
    }
    for (const attempt of ended) {
      const outcome = attempt.outcome!;
      if (outcome.kind === 'failed') await this.#fail(attempt, outcome.error);
      if (outcome.kind === 'handedBack') await this.store.handBack(attempt.claim);
      this.attempts.delete(attempt);
    }
  }

  /** Extends the leases. A job that has lost its own is told to stop. */
  async renew(): Promise<void> {
    try {
      for (const [name, attempts] of byName([...this.attempts])) {
        const held = await this.store.renew(
          name,
          attempts.map(({ claim }) => claim),
        );
        for (const attempt of attempts) {
          if (held.includes(attempt.claim.id)) attempt.renewedAt = performance.now();
          else attempt.abort(leaseLost());
        }
      }
      this.#isCutOff = false;
    } catch (error) {
      this.#isCutOff = true;
      throw error;
    }
  }

  /** While the store is out of reach, a job is told to stop well before another worker could be given it. */
  watch(): void {
    if (!this.#isCutOff) return;
    for (const attempt of this.attempts)
      if (performance.now() - attempt.renewedAt > LEASE * 0.7) attempt.abort(leaseLost());
  }

  async #fail({ claim, runner }: Attempt, err: unknown): Promise<void> {
    const { id, name, attempt, attempts } = claim;
    // With some chance in it, jobs that failed together do not all come back together.
    const delay = Math.min(
      runner.definition.backoff * 2 ** Math.min(attempt - 1, 30) * (1 + Math.random() / 4),
      LONGEST_BACKOFF,
    );
    await this.store.fail(claim, describe(err), delay);
    const fields = { err, job: name, jobId: id, attempt, ...claim.traceFields };
    if (attempt < attempts)
      this.logger.warn(fields, `A job failed, and will be tried again in ${Math.round(delay)} s`);
    else this.logger.error(fields, FAILED_FOR_GOOD);
  }
}

function leaseLost(): Error {
  return new PlinthError('E_JOB_LOST', 'The lease could not be renewed, so another worker may have the job.');
}

function byName(attempts: readonly Attempt[]): Map<string, Attempt[]> {
  const groups = new Map<string, Attempt[]>();
  for (const attempt of attempts)
    groups.set(attempt.claim.name, [...(groups.get(attempt.claim.name) ?? []), attempt]);
  return groups;
}

/** Text that either database can store. A store that refused it would hold the job for good. */
function describe(error: unknown): string {
  const text = error instanceof Error ? (error.stack ?? messageOf(error)) : inspect(error);
  return maskText(text.slice(0, LONGEST_ERROR)).replaceAll(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
