import { setImmediate } from 'node:timers/promises';

/** Runs a step again and again: after a pause, or sooner when it is woken. Two never overlap. */
export class Loop {
  #isWoken = false;
  #isStopped = false;
  #resume: (() => void) | undefined;
  readonly #ended: Promise<void>;

  /** `report` gets the first of a run of failures, so that an outage is logged once. */
  constructor(pause: number, step: () => Promise<unknown>, report: (error: unknown) => void) {
    this.#ended = this.#run(pause, step, report);
  }

  wake(): void {
    this.#isWoken = true;
    this.#resume?.();
  }

  /** Resolves when the step that is running has ended. */
  stop(): Promise<void> {
    this.#isStopped = true;
    this.wake();
    return this.#ended;
  }

  async #run(pause: number, step: () => Promise<unknown>, report: (error: unknown) => void): Promise<void> {
    let isFailing = false;
    // SQLite's queries never wait, so without this turn a full queue would keep all requests out.
    while ((await setImmediate(), !this.#isStopped)) {
      this.#isWoken = false;
      try {
        await step();
        isFailing = false;
      } catch (error) {
        if (!isFailing) report(error);
        isFailing = true;
      }
      if (!this.#isWoken) await this.#sleep(pause);
    }
  }

  #sleep(pause: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, pause);
      this.#resume = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
