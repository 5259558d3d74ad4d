import { HttpError } from '../http/http-error.js';
import { phrase, type Phrase } from '../wording/wording.js';

export const MOST_COLUMNS = 200;

/** A file that cannot be read as a table. Its message is for the person who sent it. */
export class SheetError extends HttpError {
  constructor(message: Phrase, options?: ErrorOptions) {
    super(422, message, { ...options, code: 'unreadable_sheet' });
  }
}

export function tooManyColumns(): SheetError {
  return new SheetError(phrase('sheet.tooManyColumns', { limit: MOST_COLUMNS }));
}
