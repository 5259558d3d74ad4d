import { codeOf, messageOf } from '../plinth-error.js';

const UNIQUE = new Set<unknown>(['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', '23505']);
const REFERENCE = new Set<unknown>(['SQLITE_CONSTRAINT_FOREIGNKEY', '23503', '23001']);

/** Whether a query failed because a unique value is taken. Unlike a check beforehand, this cannot lose a race. */
export function isUniqueViolation(error: unknown): boolean {
  return UNIQUE.has(codeOf(error));
}

/** The columns whose values are taken. There are none for any other error, or for an index on an expression. */
export function takenColumns(error: unknown): string[] {
  if (!isUniqueViolation(error)) return [];
  const named = /^UNIQUE constraint failed: (?!index ')(.*)/.exec(messageOf(error))?.[1];
  return (
    named?.split(', ').map((name) => name.replace(/^[^.]*\./, '')) ??
    (error as { columns?: string[] }).columns ??
    []
  );
}

/** From PostgreSQL's `Key (a, "bC")=(1, 2) already exists`, in whichever language it says that. */
export function columnsInDetail(detail = ''): string[] {
  const list = /^[^(]*\(((?:"[^"]*"|[^"()])*)\) ?= ?\(/.exec(detail)?.[1] ?? '';
  return Array.from(list.matchAll(/"([^"]*)"|[^", ]+/g), ([bare, quoted]) => quoted ?? bare);
}

/** Whether a query failed because it would leave a row that refers to a missing one. */
export function isReferenceViolation(error: unknown): boolean {
  const code = codeOf(error);
  // SQLite enforces `restrict` with a trigger of its own.
  if (code === 'SQLITE_CONSTRAINT_TRIGGER') return messageOf(error) === 'FOREIGN KEY constraint failed';
  return REFERENCE.has(code);
}
