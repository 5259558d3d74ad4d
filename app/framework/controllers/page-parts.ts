import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { FRAGMENT_HEADERS, isTurbo, wantsFragment } from '../http/incoming/page-requests.js';
import type { ServerRequest } from '../http/server-request.js';
import type { RenderOptions } from '../views/view-names.js';
import { TURBO_FORM_STATUS } from './departure.js';

/** Which part of a view `render()` is to give. */
export function partOf(
  request: ServerRequest,
  options: RenderOptions | undefined,
): (() => string | boolean) | undefined {
  if (!options) return undefined;
  const { layout, block, fragment } = options;
  // A failed form may lie outside the fragment. htmx and Turbo then pick it from the page.
  return () =>
    fragment && wantsFragment(request) && !request.state.exchange.finishPage
      ? fragment
      : (block ?? layout === false);
}

/** A rendered page, fit for whoever has asked. */
export function finished(
  page: HttpResponse,
  request: ServerRequest,
  options: RenderOptions | undefined,
): HttpResponse {
  let response = request.state.exchange.finishPage?.(page) ?? page;
  // An action that chooses the part by itself goes by the same headers.
  if (options && ('fragment' in options || 'block' in options || 'layout' in options))
    for (const name of FRAGMENT_HEADERS) response = response.withVary(name);
  const answersTurboForm = !SAFE_METHODS.has(request.getMethod()) && isTurbo(request);
  return answersTurboForm && response.getStatusCode() === 200
    ? response.withStatus(TURBO_FORM_STATUS)
    : response;
}
