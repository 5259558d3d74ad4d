import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../plinth-error.js';

const LONGEST_PAUSE = 50;

/** Writes that wait for another process's lock. They keep their order, and only the first one asks for it. */
export class WriteQueue {
  #last: Promise<unknown> | undefined;

  async run<T>(attempt: () => Promise<T>, patience: number): Promise<T> {
    const deadline = Date.now() + patience;
    try {
      if (!this.#last) return await attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
    const turn = Promise.resolve(this.#last).then(() => whenUnlocked(attempt, deadline - Date.now()));
    const last = (this.#last = turn.catch(() => {}));
    return turn.finally(() => this.#last === last && (this.#last = undefined));
  }
}

/** Tries again while another process has the lock. SQLite's own way to wait would stop the event loop. */
export async function whenUnlocked<T>(attempt: () => T | Promise<T>, patience: number): Promise<T> {
  const deadline = Date.now() + patience;
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() >= deadline) throw error;
    }
    await setTimeout(pause);
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof Error && (String(codeOf(error)).startsWith('SQLITE_BUSY') || isBusy(error.cause));
}
