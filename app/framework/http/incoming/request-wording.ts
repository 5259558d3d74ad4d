import { ENGLISH, type Wording } from '../../wording/wording.js';
import type { ServerRequest } from '../server-request.js';

/** How to speak to whoever has sent the request. */
export function wordingOf(request: ServerRequest): Wording {
  return request.state.exchange.reader?.wording ?? ENGLISH;
}

export function timeZoneOf(request: ServerRequest): string {
  return wordingOf(request).formats.timeZone;
}
