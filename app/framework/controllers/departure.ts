import { HttpResponse } from '../http/http-response.js';
import { isHtmx, isTurbo } from '../http/page-requests.js';
import { wordingOf } from '../http/request-wording.js';
import type { ServerRequest } from '../http/server-request.js';
import { escapeHtml } from '../views/escape.js';
import { htmlTag } from './error-view.js';

const NO_STORE = { 'Cache-Control': 'no-store' };

/** Turbo refuses a 200 as the answer to a form, and shows any other success. */
export const TURBO_FORM_STATUS = 202;

/** Takes the whole window to another address, where a redirect cannot. */
export function departure(request: ServerRequest, location: string): HttpResponse {
  if (isHtmx(request)) return new HttpResponse(204, { headers: { ...NO_STORE, 'HX-Redirect': location } });
  const address = escapeHtml(location);
  const wording = wordingOf(request);
  const text = escapeHtml(wording.say('page.continue'));
  const way = `<meta http-equiv="refresh" content="0; url=${address}"><a href="${address}" target="_top">${text}</a>`;
  const frame = request.getHeaderLine('Turbo-Frame');
  const body = frame ? `<turbo-frame id="${escapeHtml(frame)}">${way}</turbo-frame>` : way;
  return HttpResponse.html(`<!doctype html>${htmlTag(wording)}<title>${text}</title><body>${body}`, {
    status: isTurbo(request) ? TURBO_FORM_STATUS : 200,
    headers: NO_STORE,
  });
}
