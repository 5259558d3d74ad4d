import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { lookAtForm, peekFormField } from '../http/form-field.js';
import { ForbiddenError } from '../http/http-error.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { sessionOf, type Session } from './session.js';

export const CSRF_FIELD = '_csrf';
const CSRF_HEADER = 'X-CSRF-Token';
const SALT_LENGTH = 16;

/**
 * Refuses a request that may change something unless it carries a token from one of the app's own pages. A client
 * that reads no pages gets one by sending `X-CSRF-Token: fetch` with a GET.
 */
export class Csrf implements Middleware {
  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const session = sessionOf(request);
    if (!isSafe(request)) await assertToken(request, session);
    const response = await next(request);
    // Made last, as a login changes the session's id, and with it the token.
    return request.hasHeader(CSRF_HEADER) ? response.withHeader(CSRF_HEADER, csrfToken(session)) : response;
  }
}

/** A token that holds for as long as the session's id does. Each one looks different, which defeats BREACH. */
export function csrfToken(session: Session): string {
  return tokenFor(session, randomBytes(SALT_LENGTH / 2).toString('hex'));
}

/** Whether `Csrf` would have to take in a form's files, as no token comes before them. */
export async function needsFilesForToken(request: ServerRequest): Promise<boolean> {
  if (isSafe(request) || !looksInForm(request)) return false;
  const { value, readOn } = await lookAtForm(request, [CSRF_FIELD]);
  return !value && readOn !== undefined;
}

function isSafe(request: ServerRequest): boolean {
  return SAFE_METHODS.has(request.getMethod()) && SAFE_METHODS.has(request.getOriginalMethod());
}

/** A route that streams its body must keep it, so there the token can come in the header only. */
function looksInForm(request: ServerRequest): boolean {
  return (
    !request.getHeaderLine(CSRF_HEADER) && sessionOf(request).isStarted && request.getBody().isSeekable()
  );
}

async function assertToken(request: ServerRequest, session: Session): Promise<void> {
  const sent = looksInForm(request)
    ? await peekFormField(request, [CSRF_FIELD])
    : request.getHeaderLine(CSRF_HEADER);
  if (sent && session.isStarted) {
    const [given, expected] = [Buffer.from(sent), Buffer.from(tokenFor(session, sent.slice(0, SALT_LENGTH)))];
    if (given.length === expected.length && timingSafeEqual(given, expected)) return;
  }
  throw new ForbiddenError(
    'This form has expired, or its CSRF token is missing. Go back, reload the page and try again, with cookies ' +
      `allowed. A program sends the token in the field ${CSRF_FIELD} or the header ${CSRF_HEADER}, ` +
      `and gets one by sending "${CSRF_HEADER}: fetch" with a GET.`,
    { code: 'invalid_csrf_token' },
  );
}

function tokenFor(session: Session, salt: string): string {
  return salt + createHmac('sha256', session.id).update(salt).digest('base64url');
}
