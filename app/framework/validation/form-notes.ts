import { isDeepStrictEqual } from 'node:util';
import type { ServerRequest } from '../http/server-request.js';
import { findSession } from '../session/session.js';

/** What the session knows of a form that a page has shown. It holds names, and never a value. */
export interface FormNote {
  /** The path within the app that the form is sent to, or `''` if `form()` did not make it. */
  action: string;
  /** Where the form is, for a browser that sends no referrer. The query is left out: it may hold a secret. */
  page: string;
  /** Hidden fields that repeat a value of the page's query, and so can restore it. */
  fromQuery: string[];
  passwords: string[];
}

const NOTES = 'plinth.forms';
const MOST_NOTES = 30;

export function noteField(request: ServerRequest, action: string, name: string, type?: string): void {
  const session = findSession(request);
  if (!session?.isStarted || request.getMethod() !== 'GET') return;
  const earlier = findFormNote(request, action);
  const including = (names: string[] = [], applies: boolean): string[] =>
    applies ? [...new Set([...names, name])] : names;
  const note: FormNote = {
    action,
    page: request.getPath(),
    fromQuery: including(
      earlier?.fromQuery,
      type === 'hidden' && Object.hasOwn(request.getQueryParams(), name),
    ),
    passwords: including(earlier?.passwords, type === 'password'),
  };
  if (isDeepStrictEqual(note, earlier)) return;
  session.updateIfPossible<FormNote[]>(NOTES, (notes = []) =>
    [...notes.filter((other) => other.action !== action), note].slice(-MOST_NOTES),
  );
}

export function findFormNote(request: ServerRequest, action: string): FormNote | undefined {
  return findSession(request)
    ?.get<FormNote[]>(NOTES)
    ?.find((note) => note.action === action);
}

/** The address of a form's page, given what the form has sent. */
export function addressOf({ page, fromQuery }: FormNote, sent: unknown): string {
  const restored = Object.entries(sent ?? {}).filter(
    ([name, value]) => fromQuery.includes(name) && typeof value === 'string',
  );
  return restored.length > 0 ? `${page}?${new URLSearchParams(restored).toString()}` : page;
}
