import { PlinthError } from '../plinth-error.js';
import type { Claim } from './job-store.js';
import type { Runner } from './runner.js';

export type Outcome = { kind: 'done' | 'handedBack' } | { kind: 'failed'; error: unknown };

/** How long a job that has been told to stop is waited for. Nothing can end it by force. */
const GRACE = 5000;

/** One run of a job, from its start until its outcome is known. */
export class Attempt {
  outcome: Outcome | undefined;
  /** When the store last confirmed its lease. */
  renewedAt = performance.now();
  /** Resolves once there is an outcome. */
  readonly ended: Promise<void>;
  readonly #stopper = new AbortController();
  #timer: NodeJS.Timeout;
  /** What it comes to, now that it has been told to stop. */
  #verdict: Outcome | undefined;
  #resolve!: () => void;

  constructor(
    readonly claim: Claim,
    readonly runner: Runner,
  ) {
    const { timeout } = runner.definition;
    this.ended = new Promise((resolve) => (this.#resolve = resolve));
    this.#timer = setTimeout(
      () =>
        this.abort(new PlinthError('E_JOB_TIMEOUT', `The job took longer than its timeout, ${timeout} s.`)),
      timeout * 1000,
    );
    runner.run(claim, this.#stopper.signal).then(
      // A job that has been told to stop may have returned early.
      () => this.#end(this.#verdict ?? { kind: 'done' }),
      (error: unknown) => this.#end(this.#verdict ?? { kind: 'failed', error }),
    );
  }

  abort(error: Error): void {
    this.#stop(error, { kind: 'failed', error }, GRACE);
  }

  handBack(grace: number): void {
    this.#stop(
      new PlinthError('E_JOB_STOPPED', 'The worker is shutting down.'),
      { kind: 'handedBack' },
      grace,
    );
  }

  #stop(reason: Error, verdict: Outcome, grace: number): void {
    if (this.outcome || (this.#verdict && verdict.kind === 'failed')) return;
    const outcome = (this.#verdict ??= verdict);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#end(outcome), grace);
    this.#stopper.abort(reason);
  }

  #end(outcome: Outcome): void {
    clearTimeout(this.#timer);
    this.outcome ??= outcome;
    this.#resolve();
  }
}
