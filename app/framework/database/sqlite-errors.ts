import { codeOf } from '../plinth-error.js';
import { outage, outcomeUnknown } from './outages.js';

/** What to throw for an error of SQLite's. */
export function failure(error: unknown): unknown {
  const code = String(codeOf(error));
  if (code.startsWith('SQLITE_BUSY')) return outage('is locked by another process', error);
  // The commit is in the log by then, and the next start may find it there.
  if (code === 'SQLITE_IOERR_FSYNC') return outcomeUnknown('cannot use its disk', error);
  return /^SQLITE_(?:FULL|IOERR|READONLY|CANTOPEN)/.test(code) ? outage('cannot use its disk', error) : error;
}
