import type { Logger } from '../logging/logger.js';
import { Loop } from '../loop.js';
import type { Batch, Cursor, EventLog } from './event-log.js';

interface Follower extends Cursor {
  readonly endsAt: number;
  /** Set while it waits. One that is still sending is not read for, so a slow one holds one batch at most. */
  resume?: ((batch?: Batch) => void) | undefined;
}

const CURSORS_PER_QUERY = 200;

/** Reads the log for all of this process's followers together, for as long as there are any. */
export class Poller {
  readonly #followers = new Set<Follower>();
  #loop: Loop | undefined;

  constructor(
    private readonly log: EventLog,
    private readonly logger: Logger,
    private readonly timing: { pause: number; streamTime: number },
  ) {}

  /** Gives each batch that follows the cursor. One without events means that the way to `last` is gone. */
  async *follow(cursor: Cursor, signal: AbortSignal): AsyncGenerator<Batch> {
    const follower: Follower = { ...cursor, endsAt: Date.now() + this.timing.streamTime };
    signal.addEventListener('abort', () => follower.resume?.());
    this.#followers.add(follower);
    try {
      while (!signal.aborted) {
        const batch = await this.#wait(follower);
        follower.resume = undefined;
        if (!batch) return;
        follower.after = batch.events.at(-1)?.position ?? batch.last;
        yield batch;
      }
    } finally {
      this.#followers.delete(follower);
      if (this.#followers.size === 0) this.#stop();
    }
  }

  /** This process has committed an event. */
  wake(channel: string): void {
    for (const follower of this.#followers) if (follower.channel === channel) return this.#loop?.wake();
  }

  close(): void {
    for (const follower of this.#followers) follower.resume?.();
    this.#stop();
  }

  #wait(follower: Follower): Promise<Batch | undefined> {
    this.#loop ??= new Loop(
      this.timing.pause,
      () => this.#poll(),
      (error) =>
        this.#loop && this.logger.error({ err: error }, 'Live updates cannot be read, and will wait'),
    );
    this.#loop.wake();
    return new Promise((resolve) => (follower.resume = resolve));
  }

  /** A query that is running is not waited for: its server may be frozen, and nobody needs the answer. */
  #stop(): void {
    void this.#loop?.stop();
    this.#loop = undefined;
  }

  async #poll(): Promise<void> {
    const alike = new Map<string, Follower[]>();
    for (const follower of this.#followers) {
      if (!follower.resume) continue;
      const key = `${follower.after} ${follower.channel}`;
      if (!alike.get(key)?.push(follower)) alike.set(key, [follower]);
    }
    const remaining = [...alike.values()];
    while (remaining.length > 0) {
      const groups = remaining.splice(0, CURSORS_PER_QUERY);
      const batches = await this.log.read(groups.map((group) => group[0]!));
      groups.forEach((group, index) => group.forEach((follower) => answer(follower, batches[index]!)));
    }
  }
}

function answer({ after, endsAt, resume }: Follower, batch: Batch): void {
  // Only now that the database has answered: in an outage the guard would fail, and the browser give up for good.
  if (Date.now() >= endsAt) resume?.();
  else if (batch.last !== after) resume?.(batch);
}
