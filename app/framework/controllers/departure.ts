import { HttpResponse } from '../http/http-response.js';
import { isHtmx, isTurbo } from '../http/incoming/page-requests.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import type { ServerRequest } from '../http/server-request.js';
import { escapeHtml } from '../views/escape.js';
import { htmlTag } from './error-view.js';

const NO_STORE = { 'Cache-Control': 'no-store' };
const TURBO_STREAM = 'text/vnd.turbo-stream.html';

/** Turbo refuses a 200 as the answer to a form, and shows any other success. */
export const TURBO_FORM_STATUS = 202;

/** Takes the whole window to another address, where a redirect cannot. */
export function departure(request: ServerRequest, location: string): HttpResponse {
  if (isHtmx(request)) return new HttpResponse(204, { headers: { ...NO_STORE, 'HX-Redirect': location } });
  const address = escapeHtml(location);
  const wording = wordingOf(request);
  const text = escapeHtml(wording.say('page.continue'));
  const way = `<meta http-equiv="refresh" content="0; url=${address}"><a href="${address}" target="_top">${text}</a>`;
  // Given a page that lacks the assets which it tracks, Turbo would load the form's own address instead.
  if (isTurbo(request) && request.getHeaderLine('Accept').includes(TURBO_STREAM)) {
    const body = `<turbo-stream action="append" targets="body"><template>${way}</template></turbo-stream>`;
    return new HttpResponse(200, {
      body,
      headers: { ...NO_STORE, 'Content-Type': `${TURBO_STREAM}; charset=utf-8` },
    });
  }
  const frame = request.getHeaderLine('Turbo-Frame');
  const body = frame ? `<turbo-frame id="${escapeHtml(frame)}">${way}</turbo-frame>` : way;
  return HttpResponse.html(`<!doctype html>${htmlTag(wording)}<title>${text}</title><body>${body}`, {
    status: isTurbo(request) ? TURBO_FORM_STATUS : 200,
    headers: NO_STORE,
  });
}
