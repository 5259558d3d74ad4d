import { load } from '../commonjs.js';
import { timeZoneOf } from '../http/incoming/request-wording.js';
import type { ServerRequest } from '../http/server-request.js';
import { kept } from '../wording/formats.js';
import { isTimeZone } from '../wording/zones.js';
import type { ControlMark } from './control-marks.js';

const LONGEST_KEPT = 200;
/** By their headers, of which there are few. `Intl` takes microseconds to say whether it knows one. */
const languages = new Map<string, string>();

/** How the visitor's numbers and times are read. */
export interface Conventions {
  language: string | undefined;
  timeZone: string;
}

/** Those that a form was `drawn` with still hold for it, though the visitor has since switched in another tab. */
export function conventionsOf(request: ServerRequest, drawn: ControlMark = {}): Conventions {
  return {
    language: supported(drawn.language) ?? languageOf(request),
    timeZone: isTimeZone(drawn.timeZone) ? drawn.timeZone : timeZoneOf(request),
  };
}

/** The language that the visitor has chosen, or else likes best. */
function languageOf(request: ServerRequest): string | undefined {
  const header = request.state.exchange.reader?.choice ?? request.getHeaderLine('Accept-Language');
  if (!header) return undefined;
  const best = (): string =>
    supported(new (load('negotiator'))({ headers: { 'accept-language': header } }).languages()[0]) ?? '';
  return (header.length > LONGEST_KEPT ? best() : kept(languages, header, best)) || undefined;
}

/** For a language that it does not know, `Intl` would use the server's. */
function supported(tag: string | undefined): string | undefined {
  try {
    return tag && Intl.NumberFormat.supportedLocalesOf(tag.replaceAll('_', '-'))[0];
  } catch {
    // It is `*`, or no language tag.
    return undefined;
  }
}
