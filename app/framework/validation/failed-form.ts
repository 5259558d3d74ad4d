import type { Context } from '../controllers/context.js';
import type { Notice } from '../http/notice.js';
import type { ServerRequest } from '../http/server-request.js';
import { findSession } from '../session/session.js';
import type { FormNote } from './form-notes.js';

/** What a form that failed left in the session, for the page that shows it again. */
export interface FailedForm {
  /** Which form it was, where that is known. No other form then shows its values. */
  action: string | undefined;
  values: unknown;
  errors: Record<string, string>;
}

const FAILED = 'plinth.failedForm';
const SECRET_NAME = /passw|passphrase|passcode|secret(?!ar)|token|^(?:pass|pwd|pin|otp|cv[cv]|_csrf)$/i;

/** Keeps a form's errors and typed values for its page. Secrets are never kept. */
export function keepFailedForm(
  { session, flash }: Context,
  values: unknown,
  problems: readonly Notice[],
  note?: FormNote,
): void {
  const errors = new Map<string, string>();
  for (const { field, message } of problems) {
    if (field === undefined) flash.error(message);
    else errors.set(field, message);
  }
  const typed = JSON.stringify(values ?? {}, (key, value: unknown) =>
    SECRET_NAME.test(key) || note?.passwords.includes(key) ? undefined : value,
  );
  session.set(FAILED, {
    action: note?.action || undefined,
    values: JSON.parse(typed),
    errors: Object.fromEntries(errors),
  } satisfies FailedForm);
}

export function takeFailedForm(request: ServerRequest): FailedForm | undefined {
  return findSession(request)?.pull<FailedForm>(FAILED);
}
