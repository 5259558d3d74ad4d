import { createHmac, timingSafeEqual } from 'node:crypto';
import { ForbiddenError } from '../http/http-error.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { lookAtForm, peekFormField } from '../http/incoming/form-field.js';
import { isFromOwnPage, isHtmx } from '../http/incoming/page-requests.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { randomText } from '../secrets.js';
import { phrase } from '../wording/wording.js';
import { sessionOf, type Session } from './session.js';

export const CSRF_FIELD = '_csrf';
/** Whatever follows these characters is no part of the token. */
export const TOKEN_LENGTH = 59;
const CSRF_HEADER = 'X-CSRF-Token';
const SALT_LENGTH = 16;

const FOR_PEOPLE = phrase('csrf.forPeople');
const FOR_PROGRAMS = phrase('csrf.forPrograms', { header: CSRF_HEADER, field: CSRF_FIELD });

/**
 * Refuses a request that may change something, unless the browser says that it comes from one of the app's own pages
 * or it carries a token from one. A client that reads no pages gets a token by sending `X-CSRF-Token: fetch` with a GET.
 */
export class Csrf implements Middleware {
  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const session = sessionOf(request);
    if (needsToken(request)) await assertToken(request, session);
    const response = await next(request);
    // Made last, as a login changes the session's id, and with it the token.
    return request.hasHeader(CSRF_HEADER) ? response.withHeader(CSRF_HEADER, csrfToken(session)) : response;
  }
}

/** A token that holds until a login or a logout. Each one looks different, which defeats BREACH. */
export function csrfToken(session: Session): string {
  return tokenFor(session.useTokenKey(), randomText(SALT_LENGTH / 2, 'hex'));
}

/** Whether `Csrf` would have to take in a form's files, as no token comes before them. */
export async function needsFilesForToken(request: ServerRequest): Promise<boolean> {
  if (!needsToken(request) || !looksInForm(request)) return false;
  const { value, readOn } = await lookAtForm(request, [CSRF_FIELD]);
  return !value && readOn !== undefined;
}

function needsToken(request: ServerRequest): boolean {
  const isSafe = SAFE_METHODS.has(request.getMethod()) && SAFE_METHODS.has(request.getOriginalMethod());
  return !isSafe && !isFromOwnPage(request);
}

/** A route that streams its body must keep it, so there the token can come in the header only. */
function looksInForm(request: ServerRequest): boolean {
  const hasKey = sessionOf(request).tokenKey !== undefined;
  return hasKey && !request.getHeaderLine(CSRF_HEADER) && request.getBody().isSeekable();
}

async function assertToken(request: ServerRequest, { tokenKey }: Session): Promise<void> {
  const sent = looksInForm(request)
    ? await peekFormField(request, [CSRF_FIELD])
    : request.getHeaderLine(CSRF_HEADER);
  if (sent && tokenKey) {
    const given = Buffer.from(sent.slice(0, TOKEN_LENGTH));
    const expected = Buffer.from(tokenFor(tokenKey, sent.slice(0, SALT_LENGTH)));
    if (given.length === expected.length && timingSafeEqual(given, expected)) return;
  }
  const isPerson = request.getHeaderLine('Accept').includes('text/html') || isHtmx(request);
  throw new ForbiddenError(isPerson ? FOR_PEOPLE : FOR_PROGRAMS, { code: 'invalid_csrf_token' });
}

function tokenFor(key: string, salt: string): string {
  return salt + createHmac('sha256', key).update(salt).digest('base64url');
}
