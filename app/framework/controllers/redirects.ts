import { HttpResponse } from '../http/http-response.js';
import { isHtmx, isTurbo } from '../http/incoming/page-requests.js';
import type { ServerRequest } from '../http/server-request.js';
import { encodeUrl } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import type { Site } from '../urls/site.js';
import { departure } from './departure.js';

const STATUSES = [301, 302, 303, 307, 308];
// After a 302, browsers would repeat these methods on the new address.
const SEE_OTHER_AFTER = new Set(['PUT', 'PATCH', 'DELETE']);

export function redirectResponse(request: ServerRequest, location: string, status?: number): HttpResponse {
  if (status !== undefined) assertRedirectStatus(status);
  const chosen = status ?? (SEE_OTHER_AFTER.has(request.getMethod()) ? 303 : 302);
  return new HttpResponse(chosen, { headers: { Location: location } });
}

/** The script that would follow a redirect may not read another site. */
export function awayResponse(request: ServerRequest, location: string, status?: number): HttpResponse {
  const redirect = redirectResponse(request, location, status);
  return isHtmx(request) || isTurbo(request) ? departure(request, location) : redirect;
}

export function assertRedirectStatus(status: number): void {
  if (STATUSES.includes(status)) return;
  throw new PlinthError(
    'E_INVALID_STATUS',
    `A redirect's status is one of ${STATUSES.join(', ')}, not ${status}.`,
  );
}

/** Whether a redirect's target is an address, and not a route's name. */
export function isAddress(target: string): boolean {
  return /^\s*[/\\]|:\/\//.test(target);
}

/** Whether a browser would stay on this site for `path`. It reads `\` as `/`, and skips tabs and line breaks. */
export function isLocalPath(path: string): boolean {
  return /^\/(?![\t\n\r]*[/\\])/.test(path);
}

/** The Location for a path of this app. The base path is added unless it is there. */
export function localLocation(path: string, site: Site): string {
  if (!isLocalPath(path)) {
    throw new PlinthError(
      'E_UNSAFE_REDIRECT',
      `${JSON.stringify(path)} would leave the site. Give a path or a route name, or use redirectAway() on purpose.`,
    );
  }
  const location = encodeUrl(path);
  return site.contains(location) ? location : site.basePath + location;
}

export function foreignLocation(url: string | URL): string {
  const parsed = URL.parse(String(url));
  if (parsed && !/^(?:javascript|vbscript|data):$/.test(parsed.protocol)) return encodeUrl(parsed.href);
  throw new PlinthError('E_UNSAFE_REDIRECT', `redirectAway() needs a full URL, not ${JSON.stringify(url)}.`);
}

/** The path and query of the referring page, if that is a page of this app. */
export function referringPath(request: ServerRequest, site: Site): string | undefined {
  const referrer = URL.parse(request.getHeaderLine('Referer'));
  if (!referrer) return undefined;
  const isOurs = referrer.origin === site.origin || referrer.host === request.getUri().getAuthority();
  const path = referrer.pathname + referrer.search;
  return isOurs && isLocalPath(path) && site.contains(path) ? encodeUrl(path) : undefined;
}

/** A proxy may have taken the base path off one of them, and clients differ in what they encode. */
export function isSamePage(one: string, other: string, site: Site): boolean {
  const plain = (target: string): string => {
    const url = URL.parse(target, site.origin);
    return url ? `${encodeUrl(site.innerPath(url.pathname))}?${url.searchParams.toString()}` : target;
  };
  return plain(one) === plain(other);
}
