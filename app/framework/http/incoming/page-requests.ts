// What browsers, Turbo and htmx say about why they ask.
import type { HttpRequest } from '../http-request.js';

/** The headers that `wantsFragment()` goes by. */
export const FRAGMENT_HEADERS = [
  'HX-Request',
  'HX-Request-Type',
  'HX-Boosted',
  'HX-History-Restore-Request',
  'Turbo-Frame',
];

/** No script can set this header, and no page of another origin can have it sent. */
export function isFromOwnPage(request: HttpRequest): boolean {
  return request.getHeaderLine('Sec-Fetch-Site') === 'same-origin';
}

/** Restoring its history, htmx takes the answer as a page, and heeds none of its own headers. */
export function isHtmx(request: HttpRequest): boolean {
  return request.hasHeader('HX-Request') && !request.hasHeader('HX-History-Restore-Request');
}

export function isTurbo(request: HttpRequest): boolean {
  return request.hasHeader('X-Turbo-Request-Id');
}

/** Whether the answer will replace only a part of the page. */
export function wantsFragment(request: HttpRequest): boolean {
  if (!isHtmx(request)) return request.hasHeader('Turbo-Frame');
  return !request.hasHeader('HX-Boosted') && request.getHeaderLine('HX-Request-Type') !== 'full';
}

/** Whether the visitor is going to this address, as opposed to an image, a frame or a script asking for it. */
export function isNavigation(request: HttpRequest): boolean {
  if (isHtmx(request)) return request.hasHeader('HX-Boosted');
  if (isTurbo(request) || request.hasHeader('HX-Request')) return !request.hasHeader('Turbo-Frame');
  const destination = request.getHeaderLine('Sec-Fetch-Dest');
  if (destination) return request.getHeaderLine('Sec-Fetch-Mode') === 'navigate';
  // Over plain HTTP a browser sends no such header.
  return !/^(?:image\/|text\/event-stream)/.test(request.getHeaderLine('Accept'));
}

/** Whether the page is fetched ahead, in case the visitor follows a link. */
export function isPrefetch(request: HttpRequest): boolean {
  return ['Sec-Purpose', 'X-Sec-Purpose'].some((name) => request.getHeaderLine(name).includes('prefetch'));
}
