import type { Context } from '../controllers/context.js';
import type { Notice } from '../http/notice.js';
import type { ServerRequest } from '../http/server-request.js';
import { findSession } from '../session/session.js';

/** What a form that failed left in the session, for the page that shows it again. */
export interface FailedForm {
  values: unknown;
  errors: Record<string, string>;
}

const FAILED = 'plinth.failedForm';
const PAGE = 'plinth.formPage';
const SECRET_NAME = /passw|passphrase|passcode|secret|token|^(?:pass|pwd|pin|otp|cv[cv]|_csrf)$/i;

/** Keeps a form's errors and typed values for its page. Secrets are never kept. */
export function keepFailedForm(
  { session, flash }: Context,
  values: unknown,
  problems: readonly Notice[],
): void {
  const errors = new Map<string, string>();
  for (const { field, message } of problems) {
    if (field === undefined) flash.error(message);
    else errors.set(field, message);
  }
  const typed = JSON.stringify(values ?? {}, (key, value: unknown) =>
    SECRET_NAME.test(key) ? undefined : value,
  );
  session.set(FAILED, { values: JSON.parse(typed), errors: Object.fromEntries(errors) } satisfies FailedForm);
}

export function takeFailedForm(request: ServerRequest): FailedForm | undefined {
  return findSession(request)?.pull<FailedForm>(FAILED);
}

/** Notes where a form is, for a browser that sends no referrer. The query is left out: it may hold a secret. */
export function noteFormPage(request: ServerRequest): void {
  const session = findSession(request);
  const path = request.getPath();
  if (session?.isStarted && request.getMethod() === 'GET' && session.get(PAGE) !== path)
    session.set(PAGE, path);
}

export function notedFormPage(request: ServerRequest): string | undefined {
  return findSession(request)?.get<string>(PAGE);
}
