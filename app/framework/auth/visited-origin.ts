import type { ServerRequest } from '../http/server-request.js';
import type { Site } from '../urls/site.js';

/** The app's origin. With no `url` set, that is an IP address, and a developer may just as well be at `localhost`. */
export function visitedOrigin(site: Site, request: ServerRequest): URL {
  const origin = new URL(site.origin);
  if (!site.isConfigured && request.getUri().getHost() === 'localhost') origin.hostname = 'localhost';
  return origin;
}
