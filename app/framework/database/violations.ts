import { codeOf, messageOf } from '../plinth-error.js';

const UNIQUE = new Set<unknown>(['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', '23505']);
const REFERENCE = new Set<unknown>(['SQLITE_CONSTRAINT_FOREIGNKEY', '23503', '23001']);

/** Whether a query failed because a unique value is taken. Unlike a check beforehand, this cannot lose a race. */
export function isUniqueViolation(error: unknown): boolean {
  return UNIQUE.has(codeOf(error));
}

/** Whether a query failed because it would leave a row that refers to a missing one. */
export function isReferenceViolation(error: unknown): boolean {
  const code = codeOf(error);
  // SQLite enforces `restrict` with a trigger of its own.
  if (code === 'SQLITE_CONSTRAINT_TRIGGER') return messageOf(error) === 'FOREIGN KEY constraint failed';
  return REFERENCE.has(code);
}
