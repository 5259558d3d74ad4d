import { isLocalPath } from '../controllers/redirects.js';
import { typedFields } from '../http/form-field.js';
import type { ServerRequest } from '../http/server-request.js';
import { CSRF_FIELD, csrfToken, TOKEN_LENGTH } from '../session/csrf.js';
import type { Session } from '../session/session.js';
import type { Site } from '../urls/site.js';
import { valueAt } from './messages.js';

/** Where a form was drawn. It travels behind the form's CSRF token, so showing a form stores nothing. */
export interface FormNote {
  /** The method and the path within the app that it is sent to, or `''` if `form()` did not make it. */
  target: string;
  /** The address that shows it again, or `''` if there is none. */
  page: string;
  /** Whether it was loaded into another page, which is then the referrer. */
  isFragment: boolean;
}

/** A form that has arrived, and is to be shown again. */
export interface SentForm {
  /** As in its note. Without one, any form may be meant. */
  target: string | undefined;
  page: string | undefined;
  fields: object;
}

export function notedToken(session: Session, { target, page, isFragment }: FormNote): string {
  return (
    csrfToken(session) + Buffer.from([target, page, isFragment ? '1' : ''].join('\n')).toString('base64url')
  );
}

export function targetOf(method: string, path: string): string {
  return `${method} ${path}`;
}

export async function readSentForm(
  request: ServerRequest,
  referrer: string | undefined,
  site: Site,
): Promise<SentForm> {
  const fields = await typedFields(request);
  const note = noteIn(valueAt(fields, [CSRF_FIELD]));
  // A script may have borrowed the token of another form.
  if (!note || !['', targetOf(request.getMethod(), site.innerPath(request.getPath()))].includes(note.target))
    return { target: undefined, page: referrer, fields };
  const page = note.page && !note.isFragment ? (referrer ?? note.page) : note.page;
  return { target: note.target || undefined, page: isLocalPath(page) ? page : undefined, fields };
}

function noteIn(token: unknown): FormNote | undefined {
  if (typeof token !== 'string') return undefined;
  const [target = '', page, isFragment] = String(Buffer.from(token.slice(TOKEN_LENGTH), 'base64url')).split(
    '\n',
  );
  return page === undefined ? undefined : { target, page, isFragment: Boolean(isFragment) };
}
