import pg from 'pg';
import { BadRequestError } from '../http/http-error.js';
import { codeOf } from '../plinth-error.js';
import { phrase } from '../wording/wording.js';
import { UNFIT_VALUE } from './engine.js';
import { outage } from './outages.js';
import { columnsInDetail, isUniqueViolation } from './violations.js';

// A lost connection, and a server that is shutting down or starting.
const LOST = /^(?:08|57P0)/;
// Text that is too long or not of the column's type, and a number or a date that is out of range.
const UNFIT = /^22(?:001|003|007|008|P02|P05)$/;
// A full or failing disk, and too little memory.
const EXHAUSTED = /^(?:53|58030)/;

const CERTIFICATE_CHOICES =
  "To check it against your host's own authority, end the URL with ?sslmode=verify-full&sslrootcert=path/to/ca.pem. " +
  'To encrypt without checking who answers, as psql does for sslmode=require, use ?sslmode=no-verify.';

/** The driver reports a dead socket as a plain `Error`. Any other kind is a mistake in a query or its result. */
export function isLost(error: unknown): boolean {
  return error instanceof pg.DatabaseError ? LOST.test(error.code ?? '') : (error as Error).name === 'Error';
}

export function connectionFailure(cause: unknown): Error {
  return /CERT|SIGNATURE/.test(String(codeOf(cause)))
    ? outage('has a certificate that is not trusted', cause, CERTIFICATE_CHOICES)
    : outage('cannot be reached', cause);
}

/** What to throw for a statement that failed on a connection that lives. */
export function refusal(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  if (isUniqueViolation(error)) Object.assign(error, { columns: columnsInDetail(error.detail) });
  // These two quote the row, which may hold a password's hash, and the log would show them.
  error.detail = error.where = undefined;
  const { code = '', message } = error;
  if (UNFIT.test(code))
    return new BadRequestError(phrase('database.unfitValue', { detail: message }), {
      code: UNFIT_VALUE,
      cause: error,
    });
  return EXHAUSTED.test(code) ? outage('cannot use its disk or memory', error) : error;
}
