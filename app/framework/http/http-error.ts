import { STATUS_CODES } from 'node:http';
import { PlinthError } from '../plinth-error.js';
import { ENGLISH, phrase, type Phrase } from '../wording/wording.js';
import type { HeaderRecord } from './message/header-bag.js';
import { errorNotice, type Notice } from './notice.js';

export interface HttpErrorOptions extends ErrorOptions {
  /** A stable name for clients. Defaults to the status's name, such as `not_found`. */
  code?: string;
  /** Headers for the error response. */
  headers?: HeaderRecord;
  /** The envelope's `messages`. Defaults to the one message. */
  messages?: readonly Notice[];
}

/**
 * Throw it anywhere to answer with an error status. Below 500 the message is shown to the client; from 500 on
 * it is only logged.
 *
 * @example throw new HttpError(409, 'That name is taken.', { code: 'name_taken' });
 */
export class HttpError extends Error {
  override name = this.constructor.name;
  readonly status: number;
  readonly code: string;
  readonly headers: HeaderRecord;
  readonly messages: readonly Notice[];

  constructor(status: number, message?: string, options?: HttpErrorOptions);
  /** @internal */
  constructor(status: number, message: string | Phrase | undefined, options?: HttpErrorOptions);
  constructor(status: number, message?: string | Phrase, options: HttpErrorOptions = {}) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new PlinthError(
        'E_INVALID_STATUS',
        `An HttpError needs a status from 400 to 599, not ${status}.`,
      );
    }
    const said = message ?? statusName(status);
    super(typeof said === 'function' ? said(ENGLISH) : said, options);
    this.status = status;
    this.code = options.code ?? (STATUS_CODES[status] ?? 'Error').toLowerCase().replaceAll(/\W+/g, '_');
    this.headers = options.headers ?? {};
    this.messages = options.messages ?? [
      errorNotice(typeof said === 'function' ? said : this.message, { code: this.code }),
    ];
  }
}

export function statusName(status: number): Phrase {
  return phrase(STATUS_CODES[status] ? `status.${status}` : 'status.other');
}

interface StatusError {
  /** @internal */
  new (message: string | Phrase, options?: HttpErrorOptions): HttpError;
  new (message?: string, options?: HttpErrorOptions): HttpError;
}

function withStatus(status: number): StatusError {
  return class extends HttpError {
    constructor(message?: string | Phrase, options?: HttpErrorOptions) {
      super(status, message, options);
    }
  };
}

export class BadRequestError extends withStatus(400) {}
export class UnauthorizedError extends withStatus(401) {}
export class ForbiddenError extends withStatus(403) {}
export class NotFoundError extends withStatus(404) {}
export class MethodNotAllowedError extends withStatus(405) {}
export class ConflictError extends withStatus(409) {}
export class PayloadTooLargeError extends withStatus(413) {}
export class UnsupportedMediaTypeError extends withStatus(415) {}
export class TooManyRequestsError extends withStatus(429) {}
export class ServiceUnavailableError extends withStatus(503) {}
