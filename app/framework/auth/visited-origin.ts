import { HttpError } from '../http/http-error.js';
import type { ServerRequest } from '../http/server-request.js';
import type { Site } from '../urls/site.js';
import { phrase } from '../wording/wording.js';

/**
 * The app's origin. With no `url` set, that is an IP address, and a developer may just as well be at `localhost`.
 * A page of another of the app's hosts is refused, since its cookies and passkeys would not count there.
 */
export function visitedOrigin(site: Site, request: ServerRequest): URL {
  const origin = new URL(site.origin);
  if (!site.isConfigured && request.getUri().getHost() === 'localhost') origin.hostname = 'localhost';
  const page = request.getMethod() === 'GET' ? null : URL.parse(request.getHeaderLine('Origin'));
  if (page && page.origin !== origin.origin) throw wrongHost(origin, site);
  return origin;
}

export function wrongHost({ origin }: URL, { basePath }: Site): HttpError {
  return new HttpError(400, phrase('auth.wrongHost', { address: origin + basePath }), { code: 'wrong_host' });
}
