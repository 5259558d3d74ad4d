import { AsyncResource } from 'node:async_hooks';
import { setImmediate } from 'node:timers';

/**
 * Runs tasks when this turn of the event loop ends, each in the async context that it came from. With a
 * `setImmediate()` for each, Node would empty its queues of ticks and promises between any two.
 */
export class EndOfTurn {
  #due: [context: AsyncResource, task: () => unknown][] = [];

  run(task: () => unknown): void {
    if (this.#due.length === 0) setImmediate(() => this.#runAll());
    this.#due.push([new AsyncResource('PlinthAnswer'), task]);
  }

  #runAll(): void {
    const due = this.#due;
    this.#due = [];
    for (const [context, task] of due) context.runInAsyncScope(task);
  }
}
