import { isLocalPath } from '../controllers/redirects.js';
import { typedFields } from '../http/incoming/form-field.js';
import type { ServerRequest } from '../http/server-request.js';
import { digestOf } from '../secrets.js';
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
  target?: string | undefined;
  page: string | undefined;
  /** Stands for the user to whom it was shown. */
  owner?: string | undefined;
  fields: object;
}

// A note comes from the client, and may be stored for a guest.
const LONGEST_NOTE = 4096;

export function notedToken(session: Session, { target, page, isFragment }: FormNote): string {
  const note = [target, page, isFragment ? '1' : '', ownerIn(session)].join('\n');
  return csrfToken(session) + Buffer.from(note).toString('base64url');
}

export function ownerIn({ userId }: Session): string {
  return userId === null ? '' : digestOf(userId).slice(0, 12);
}

export function targetOf(method: string, path: string): string {
  return `${method} ${path}`;
}

/** Whether a form with this target could have sent the request. One that `form()` did not make could send any. */
export function fitsTarget(request: ServerRequest, target: string, site: Site): boolean {
  return target === '' || target === targetOf(request.getMethod(), site.innerPath(request.getPath()));
}

export async function readSentForm(
  request: ServerRequest,
  referrer: string | undefined,
  site: Site,
): Promise<SentForm> {
  const fields = await typedFields(request);
  const [target = '', noted, isFragment, owner] = noteIn(valueAt(fields, [CSRF_FIELD]));
  // A script may have borrowed the token of another form.
  if (noted === undefined || !fitsTarget(request, target, site)) return { page: referrer, owner, fields };
  const page = noted && !isFragment ? (referrer ?? noted) : noted;
  return { target: target || undefined, page: isLocalPath(page) ? page : undefined, owner, fields };
}

function noteIn(token: unknown): string[] {
  if (typeof token !== 'string' || token.length > LONGEST_NOTE) return [];
  return String(Buffer.from(token.slice(TOKEN_LENGTH), 'base64url')).split('\n');
}
