import { finishesWithin } from '../async.js';
import type { Logger } from '../logging/logger.js';
import { Loop } from '../loop.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import type { Attempt } from './attempt.js';
import { FAILED_FOR_GOOD, HeldJobs } from './held-jobs.js';
import { LEASE, LOST, type JobStore } from './job-store.js';
import type { Runner } from './runner.js';
import type { Scheduler } from './scheduler.js';

/** How often the store is asked for jobs that another process has added, or that have come due. */
const POLL = 500;

export interface WorkerParts {
  store: JobStore;
  scheduler: Scheduler;
  logger: Logger;
  runners: readonly Runner[];
  /** How many jobs of each queue may run at once. */
  queues: Readonly<Record<string, number>>;
}

/** Takes jobs that are due, as far as their queues have room, and sees them through. */
export class Worker {
  readonly #held: HeldJobs;
  /** The classes that are thought to have a job due, in the order of their turns. */
  readonly #due = new Set<Runner>();
  #runners: readonly Runner[];
  #polledAt = -Infinity;
  #loops: Loop[] = [];
  /** Resolves when the jobs of the last claim are among those that are held. */
  #taking: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: WorkerParts) {
    this.#held = new HeldJobs(parts.store, parts.logger);
    this.#runners = parts.runners;
  }

  /** Works on these queues, or on all, until it is stopped. */
  start(only?: readonly string[]): void {
    const { scheduler, logger, runners, queues } = this.parts;
    if (this.#loops.length > 0) return;
    const unknown = only?.find((queue) => !Object.hasOwn(queues, queue));
    if (unknown !== undefined)
      throw new PlinthError(
        'E_UNKNOWN_QUEUE',
        `There is no queue '${unknown}'.${suggestion(unknown, Object.keys(queues))}`,
      );
    this.#runners = runners.filter(({ definition }) => only?.includes(definition.queue) ?? true);

    const loop = (pause: number, step: () => Promise<unknown>, problem: string): Loop =>
      new Loop(pause, step, (err) => logger.error({ err }, `${problem}. The worker keeps trying`));
    this.#loops = [
      loop(POLL, () => this.#turn(), 'Jobs cannot be taken or settled'),
      loop(LEASE / 4, () => this.#keepLeases(), "Jobs' leases cannot be renewed"),
      loop(POLL, async () => this.#held.watch(), "Jobs' leases cannot be watched"),
      loop(POLL, () => scheduler.fire(), 'The schedule cannot be kept'),
    ];
    // The loops report a store that is away.
    this.#warnOfStranded().catch(() => {});
  }

  /** Has it look for a job of this name now. */
  wake(name: string): void {
    const runner = this.#runners.find(({ definition }) => definition.name === name);
    if (runner) this.#due.add(runner);
    this.#loops[0]?.wake();
  }

  /** Lets running jobs finish for most of the time. The rest are told to stop, and go back to the queue. */
  async stop(timeout: number): Promise<void> {
    if (this.#loops.length === 0) return;
    const deadline = performance.now() + timeout;
    const leaving = (share: number): number => Math.max(deadline - performance.now() - timeout * share, 0);
    const allEnded = (): Promise<unknown> =>
      Promise.all(Array.from(this.#held.attempts, ({ ended }) => ended));
    this.#runners = [];
    this.#due.clear();

    await finishesWithin(this.#taking.then(allEnded), leaving(0.25));
    for (const attempt of this.#held.attempts) attempt.handBack(leaving(0.1));
    await allEnded();
    const last = Promise.all(this.#loops.map((each) => each.stop())).then(() => this.#held.settle());
    const report = (err: unknown): void =>
      this.parts.logger.error({ err }, 'Jobs could not be handed back, and will run again');
    await finishesWithin(last.catch(report), Math.max(leaving(0), 500));
  }

  /** For tests: runs the jobs that are due, one by one, and those that they add. It throws what one throws. */
  async drain(): Promise<void> {
    const { store } = this.parts;
    for (let due; (due = await this.#findDue()).length > 0;) {
      for (const runner of due) {
        const [claim] = await store.claim(runner.definition.name, 1);
        const attempt = claim && this.#held.start(claim, runner);
        await attempt?.ended;
        await this.#held.settle();
        if (attempt?.outcome?.kind === 'failed') throw attempt.outcome.error;
      }
    }
  }

  /** Stores outcomes while it takes the next jobs, so that a job's place is free as soon as it returns. */
  async #turn(): Promise<void> {
    const both = [this.#held.settle(), this.#takeDue()];
    await Promise.allSettled(both);
    await Promise.all(both);
  }

  async #takeDue(): Promise<void> {
    if (performance.now() - this.#polledAt >= POLL * 0.9) {
      this.#polledAt = performance.now();
      for (const runner of await this.#findDue()) this.#due.add(runner);
    }
    for (const runner of Array.from(this.#due)) {
      if (!this.#runners.includes(runner)) continue;
      const taking = this.#take(runner);
      this.#taking = taking.catch(() => {});
      await taking;
    }
  }

  async #take(runner: Runner): Promise<void> {
    const { name, queue } = runner.definition;
    const room = this.#held.roomIn(queue, this.parts.queues[queue]!);
    if (room <= 0) return;
    this.#due.delete(runner);
    const claims = await this.parts.store.claim(name, room);
    // It goes to the back, so that a flood of one class does not hold up the others of its queue.
    if (claims.length === room) this.#due.add(runner);
    for (const claim of claims) void this.#wakeAfter(this.#held.start(claim, runner));
  }

  async #keepLeases(): Promise<void> {
    await this.#held.renew();
    for (const { id, name } of await this.parts.store.recover())
      this.parts.logger.error({ job: name, jobId: id, reason: LOST }, FAILED_FOR_GOOD);
  }

  async #warnOfStranded(): Promise<void> {
    const { store, runners, logger } = this.parts;
    for (const { name, state, count } of await store.count())
      if (state === 'waiting' && !runners.some(({ definition }) => definition.name === name))
        logger.warn({ job: name, count }, 'Jobs are waiting for a class that this code does not have');
  }

  async #wakeAfter({ ended }: Attempt): Promise<void> {
    await ended;
    this.#loops[0]!.wake();
  }

  async #findDue(): Promise<Runner[]> {
    const names = await this.parts.store.due(this.#runners.map(({ definition }) => definition.name));
    return this.#runners.filter(({ definition }) => names.includes(definition.name));
  }
}
