import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../controllers/context.js';
import { isPrefetch, wantsFragment } from '../http/incoming/page-requests.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import type { Notice } from '../http/notice.js';
import type { ServerRequest } from '../http/server-request.js';
import { findSession, GUEST_STAY, type Session } from '../session/session.js';
import { ownerIn, type SentForm } from './form-note.js';
import { valueAt } from './messages.js';
import { VERSION_FIELD } from './own-fields.js';
import { printsIn } from './saved-value.js';
import { fitValues, keepableValues, sizeOf } from './typed-values.js';

/** What a form that was turned away left in the session, for the page that shows it again. */
export interface FailedForm {
  /** Which form it was, where that is known. No other form then shows its values. */
  target?: string | undefined;
  values: unknown;
  errors: Record<string, string>;
  /** What is to be said of the form as a whole. */
  notices?: string[];
  /** The version that the values were typed over. They must not pass for changes to a later one. */
  version?: string | undefined;
  /** The prints of that version's values. */
  shown?: string[];
  /** Whether the row has changed since, and the visitor is to compare. */
  isStale?: boolean;
  expiresAt?: number;
}

interface UnsentForm extends FailedForm {
  page: string;
  /** Who had the form open. Another who logs in on that browser does not get it. */
  owner: string | undefined;
}

const FAILED = 'plinth.failedForm';
const UNSENT = 'plinth.unsentForms';

// Anybody can be a guest, so all that one leaves stays under 64 KiB. A failed login needs a little of it.
const GUEST_ROOM = 62 * 1024;
const UNSENT_ROOM = GUEST_ROOM - 2 * 1024;
const LEAST_ROOM = 2 * 1024;

/** Keeps a form's errors and typed values for the next page. */
export function keepFailedForm(context: Context, sent: SentForm, problems: readonly Notice[]): void {
  const { request, session, flash } = context;
  const errors = new Map<string, string>();
  const notices: string[] = [];
  for (const { field, message } of problems) {
    if (field !== undefined) errors.set(field, message);
    // A fragment does not show the layout's flash messages.
    else if (wantsFragment(request)) notices.push(message);
    else flash.error(message);
  }
  const room = GUEST_ROOM - sizeOf(unsentForms(session));
  session.set(FAILED, toKeep(context, sent, { errors: Object.fromEntries(errors), notices }, room));
}

/** As `keepFailedForm()`, for values that were typed over an earlier version of their row. */
export function keepStaleForm(context: Context, sent: SentForm, notice: string): void {
  const form = toKeep(context, sent, { errors: {}, notices: [notice] }, GUEST_ROOM);
  context.session.set(FAILED, { ...form, version: undefined, isStale: true } satisfies FailedForm);
}

/** Keeps a form for its own page, however many others come first. Gives whether there was room for it. */
export function keepUnsentForm(context: Context, sent: SentForm, notice: string): boolean {
  const { page, owner } = sent;
  if (!page) return false;
  const waiting = unsentForms(context.session);
  // Each tab may leave one, and a second click leaves none.
  const values = keepableValues(sent.fields);
  const others = waiting.filter((other) => other.page !== page || !isDeepStrictEqual(other.values, values));
  const room = UNSENT_ROOM - sizeOf([others, page]);
  if (room < LEAST_ROOM) return false;
  const form = { ...toKeep(context, sent, { errors: {}, notices: [notice] }, room), page, owner };
  context.session.set(UNSENT, [form, ...others] satisfies UnsentForm[]);
  return true;
}

export function pageWithUnsentForm(session: Session): string | undefined {
  return ownUnsentForms(session)[0]?.page;
}

/** The form that this request's page may show again. `isHere` tells the page's address. */
export function findFailedForm(
  request: ServerRequest,
  isHere: (page: string) => boolean,
): FailedForm | undefined {
  const session = findSession(request);
  if (!session || !isSeen(request)) return undefined;
  const failed = session.get<FailedForm>(FAILED);
  const kept = [...(failed ? [failed] : []), ...(session.get<UnsentForm[]>(UNSENT) ?? [])];
  for (const form of kept) if (!isFresh(form)) dropFailedForm(session, form);
  return failed && isFresh(failed) ? failed : ownUnsentForms(session).find(({ page }) => isHere(page));
}

export function dropFailedForm(session: Session, form: FailedForm): void {
  if (!('page' in form)) return session.delete(FAILED);
  session.update<UnsentForm[]>(UNSENT, (forms = []) =>
    forms.filter((other) => !isDeepStrictEqual(other, form)),
  );
}

/** What is shown once must not be used up on a page that nobody may ever see. */
export function isSeen(request: ServerRequest): boolean {
  return request.getMethod() !== 'HEAD' && !isPrefetch(request);
}

function toKeep(
  { request, session, flash }: Context,
  { target, fields }: SentForm,
  { errors, notices }: Required<Pick<FailedForm, 'errors' | 'notices'>>,
  guestRoom: number,
): FailedForm {
  const room = session.userId === null ? guestRoom : Infinity;
  const version = valueAt(fields, [VERSION_FIELD]);
  const form = {
    target,
    errors: firstErrors(errors, room / 2),
    version: typeof version === 'string' ? version.slice(0, 100) : undefined,
    shown: printsIn(fields, version).slice(0, Math.min(room / 100, 1000)),
    expiresAt: Date.now() + GUEST_STAY,
  };
  const { values, loss } = fitValues(
    keepableValues(fields),
    room - sizeOf([form, notices]) - 512,
    wordingOf(request),
  );
  const said = loss ? [...notices, loss] : notices;
  if (target) return { ...form, values, notices: said };
  // Only `form()` has a place for them.
  for (const notice of said) flash.error(notice);
  return { ...form, values };
}

function firstErrors(errors: Record<string, string>, room: number): Record<string, string> {
  let used = 0;
  return Object.fromEntries(Object.entries(errors).filter((entry) => (used += sizeOf(entry)) <= room));
}

function unsentForms(session: Session): UnsentForm[] {
  return session.get<UnsentForm[]>(UNSENT)?.filter(isFresh) ?? [];
}

function ownUnsentForms(session: Session): UnsentForm[] {
  return unsentForms(session).filter(({ owner }) => !owner || owner === ownerIn(session));
}

function isFresh({ expiresAt = Infinity }: FailedForm): boolean {
  return expiresAt > Date.now();
}
