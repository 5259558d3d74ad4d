import { STATUS_CODES } from 'node:http';
import { HttpError } from '../http/http-error.js';
import { HttpResponse } from '../http/http-response.js';
import type { Notice } from '../http/notice.js';
import { maskText } from '../logging/mask-text.js';
import { messageOf } from '../plinth-error.js';
import { escapeHtml } from '../views/escape.js';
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

export function toErrorView(error: HttpError, thrown: unknown, requestId: string, debug: boolean): ErrorView {
  const { status, code } = error;
  const title = STATUS_CODES[status] ?? 'Error';
  if (status < 500)
    return { status, title, message: error.message, code, messages: error.messages, requestId };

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

/** The page of an app that has no errors controller. */
export function plainErrorPage({
  status,
  title,
  message,
  details,
}: Omit<ErrorView, 'code' | 'messages' | 'requestId'>): HttpResponse {
  const lines = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta name="viewport" content="width=device-width">',
    '<meta name="color-scheme" content="light dark">',
    `<title>${status} ${title}</title>`,
    `<h1>${status} ${title}</h1>`,
    message === title ? '' : `<p>${escapeHtml(message)}</p>`,
    details ? `<pre>${escapeHtml(details)}</pre>` : '',
  ];
  return HttpResponse.html(`${lines.filter(Boolean).join('\n')}\n`);
}
