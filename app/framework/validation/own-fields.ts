import { randomUUID } from 'node:crypto';
import { CSRF_FIELD } from '../session/csrf.js';
import type { Session } from '../session/session.js';

/** The key that makes a submission count once. */
export const ONCE_FIELD = '_once';
/** The version of the row that an edit form shows. */
export const VERSION_FIELD = '_version';
/** Names a password field whose own name does not tell. */
export const SECRET_FIELD = '_secret';

const OWN_FIELDS = new Set([
  CSRF_FIELD,
  ONCE_FIELD,
  VERSION_FIELD,
  SECRET_FIELD,
  '_method',
  '_METHOD',
  'X-HTTP-Method-Override',
]);

const GUESTS = 'guest-';

export function newOnceKey(session: Session | undefined): string {
  return (session?.userId ? '' : GUESTS) + randomUUID();
}

export function isGuestsKey(key: string): boolean {
  return key.startsWith(GUESTS);
}

/** A form's fields without those that the framework has added. */
export function withoutOwnFields(fields: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !OWN_FIELDS.has(name)));
}
