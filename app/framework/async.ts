/** A value, or a promise of one. Most of a request's way needs no waiting, and then makes no promise. */
export type Awaitable<T> = T | Promise<T>;

/** Goes on with `next`: at once for a plain value, later for a promise. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Empties `tasks` from its end. A failing task is reported, and the others still run. */
export async function runLastFirst(
  tasks: (() => unknown)[],
  report: (error: unknown) => void,
): Promise<void> {
  for (let task; (task = tasks.pop());) {
    try {
      await task();
    } catch (error) {
      report(error);
    }
  }
}

/**
 * Listens to a long-lived signal until another aborts. `addEventListener()` has an option for that, but with it
 * Node 20 leaves listeners in place for good if garbage was collected meanwhile.
 */
export function onAbort(signal: AbortSignal, listener: () => void, { until }: { until: AbortSignal }): void {
  if (until.aborted) return;
  signal.addEventListener('abort', listener);
  until.addEventListener('abort', () => signal.removeEventListener('abort', listener));
}

/** Whether `work` resolves in time. It goes on running either way. */
export function finishesWithin(work: Promise<unknown>, timeout: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, timeout, false)));
  return Promise.race([work.then(() => true), late]).finally(() => clearTimeout(timer));
}
