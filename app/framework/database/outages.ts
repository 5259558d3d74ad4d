import { ServiceUnavailableError } from '../http/http-error.js';
import { codeOf, messageOf } from '../plinth-error.js';

const OUTCOME_UNKNOWN = 'outcome_unknown';
const headers = { 'Retry-After': 5 };

/** The 503 for a statement that changed nothing, for a reason that lies with the database. */
export function outage(problem: string, cause: unknown, fix = ''): ServiceUnavailableError {
  return new ServiceUnavailableError(describe(problem, cause, fix), { cause, headers });
}

/** The 503 for a write that the database may have committed. It does not invite a retry. */
export function outcomeUnknown(problem: string, cause: unknown): ServiceUnavailableError {
  const message = describe(problem, cause, 'The write may or may not have been saved.');
  return new ServiceUnavailableError(message, { cause, code: OUTCOME_UNKNOWN });
}

/**
 * Whether a write that failed may have been saved all the same, as when its reply was lost. Do not then undo what
 * belongs to it, such as a file that its row names.
 */
export function isOutcomeUnknown(error: unknown): boolean {
  return codeOf(error) === OUTCOME_UNKNOWN;
}

function describe(problem: string, cause: unknown, advice: string): string {
  const detail = messageOf(cause) || String(codeOf(cause));
  return `The database (DATABASE_URL) ${problem}: ${detail}. ${advice}`.trimEnd();
}
