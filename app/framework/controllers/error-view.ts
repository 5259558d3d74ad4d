import { statusName, type HttpError } from '../http/http-error.js';
import { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { worded, type Notice } from '../http/notice.js';
import type { ServerRequest } from '../http/server-request.js';
import { maskText } from '../logging/mask-text.js';
import { messageOf } from '../plinth-error.js';
import { escapeHtml } from '../views/escape.js';
import { ENGLISH, type Wording } from '../wording/wording.js';
import { errorDetails } from './error-details.js';

/** An error as a client may see it. Outside development it holds no exception text. */
export interface ErrorView {
  status: number;
  /** The status's name, such as `Not Found`. */
  title: string;
  message: string;
  code: string;
  messages: readonly Notice[];
  /** Finds the error in the log. */
  requestId: string;
  /** The stack and the causes of a server error, in development only. */
  details?: string;
}

export function toErrorView(
  error: HttpError,
  thrown: unknown,
  request: ServerRequest,
  debug: boolean,
): ErrorView {
  const { status, code } = error;
  const requestId = request.id;
  const wording = wordingOf(request);
  const title = statusName(status)(wording);
  if (status < 500) return { status, title, ...textsOf(error, wording), code, requestId };

  const message = debug ? maskText(messageOf(thrown)) : title;
  const view: ErrorView = {
    status,
    title,
    message,
    code,
    messages: [{ type: 'error', message, code }],
    requestId,
  };
  return debug ? { ...view, details: maskText(errorDetails(thrown)) } : view;
}

function textsOf(error: HttpError, wording: Wording): Pick<ErrorView, 'message' | 'messages'> {
  const joined = (notices: readonly Notice[]): string => notices.map(({ message }) => message).join(' ');
  const messages = worded(error.messages, wording);
  if (error.message === joined(error.messages)) return { message: joined(messages), messages };
  const name = statusName(error.status);
  return {
    message: error.message === name(ENGLISH) ? name(wording) : wording.resolve(error.message),
    messages,
  };
}

/** The page of an app that has no errors controller. */
export function plainErrorPage(
  { status, title, message, details }: Omit<ErrorView, 'code' | 'messages' | 'requestId'>,
  wording = ENGLISH,
): HttpResponse {
  const lines = [
    '<!doctype html>',
    htmlTag(wording),
    '<meta name="viewport" content="width=device-width">',
    '<meta name="color-scheme" content="light dark">',
    `<title>${status} ${escapeHtml(title)}</title>`,
    `<h1>${status} ${escapeHtml(title)}</h1>`,
    message === title ? '' : `<p>${escapeHtml(message)}</p>`,
    details ? `<pre>${escapeHtml(details)}</pre>` : '',
  ];
  return HttpResponse.html(`${lines.filter(Boolean).join('\n')}\n`);
}

/** The start of a page that Plinth writes itself. */
export function htmlTag({ formats: { language, direction } }: Wording): string {
  return `<html lang="${language}"${direction === 'rtl' ? ' dir="rtl"' : ''}>`;
}
