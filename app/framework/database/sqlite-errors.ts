import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../plinth-error.js';
import { outage, outcomeUnknown } from './outages.js';

const LONGEST_PAUSE = 50;

/** What to throw for an error of SQLite's. */
export function failure(error: unknown): unknown {
  const code = String(codeOf(error));
  if (code.startsWith('SQLITE_BUSY')) return outage('is locked by another process', error);
  // The commit is in the log by then, and the next start may find it there.
  if (code === 'SQLITE_IOERR_FSYNC') return outcomeUnknown('cannot use its disk', error);
  return /^SQLITE_(?:FULL|IOERR|READONLY|CANTOPEN)/.test(code) ? outage('cannot use its disk', error) : error;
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
