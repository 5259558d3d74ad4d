import { CSRF_FIELD } from '../session/csrf.js';

/** The key that makes a submission count once. */
export const ONCE_FIELD = '_once';
/** The version of the row that an edit form shows. */
export const VERSION_FIELD = '_rowVersion';
/** A print of each value that an edit form was drawn with, which tells the fields that nobody has touched. */
export const SHOWN_FIELD = '_shown';
/** The name of a button that brings its form back as it was typed, and saves nothing. */
export const REDRAW_FIELD = '_redraw';

const OWN_FIELDS = new Set([
  CSRF_FIELD,
  ONCE_FIELD,
  VERSION_FIELD,
  SHOWN_FIELD,
  '_method',
  '_METHOD',
  'X-HTTP-Method-Override',
]);

/** A form's fields without those that the framework has added. */
export function withoutOwnFields(fields: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !OWN_FIELDS.has(name)));
}
