import { messageOf, PlinthError } from '../../plinth-error.js';
import { withoutControls } from '../markup.js';

// A string, a comma that ends a list or an object, or an id that is a whole number.
const LOOSE = /"[^"\\]*(?:\\.[^"\\]*)*"?|,(?=\s*[\]}])|(?=\d)(?<="id"\s*:\s*)\d+(?=\s*[,}])/gs;

/** Parses JSON that starts on `firstLine` of its document. */
export function parseLoosely(json: string, firstLine: number): object {
  const repaired = withoutControls(json).replaceAll(LOOSE, repair);
  try {
    return JSON.parse(repaired, (_, value: unknown) =>
      typeof value === 'string' ? withoutControls(value) : value,
    ) as object;
  } catch (cause) {
    const message = messageOf(cause);
    const line = firstLine + repaired.slice(0, positionIn(repaired, message)).split(/\n|\\u000A/).length - 1;
    const problem = message.replace(/(?: in JSON)? at position.*|, (?:\.{3})?".*/s, '');
    throw new PlinthError('E_INVALID_FEED', `The document is not valid JSON, on line ${line}: ${problem}.`, {
      cause,
    });
  }
}

/** Templates that make JSON by hand leave raw line breaks in strings, and a comma after the last member. */
function repair(token: string): string {
  if (token === ',') return '';
  // As a number, a long id would be rounded, and might then be another item's.
  if (!token.startsWith('"')) return `"${token}"`;
  // Unlike `\n`, this spelling can still be counted as a line.
  return token.replaceAll(
    /[\t\n\r]/g,
    (control) => `\\u000${control.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** V8 gives a position, or quotes the ten characters on either side, or has met the end. */
function positionIn(json: string, message: string): number {
  const [, position] = / at position (\d+)/.exec(message) ?? [];
  const [, token, cut, quote] =
    /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message) ?? [];
  if (quote === undefined) return position ? Number(position) : json.length;
  return json.indexOf(quote) + (cut ? 10 : quote.indexOf(token!));
}
