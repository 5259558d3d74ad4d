import { basicCredentials } from '../http/fetch/fetch-headers.js';
import type { HttpRequest } from '../http/http-request.js';
import { Uri } from '../http/message/uri.js';
import { HttpClientError } from './errors.js';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
// Any other header may hold a key, and no list could name them all.
const HARMLESS = /^(?:host|accept.*|content-.*|if-.*|range|cache-control|user-agent)$/i;

export function isRedirect(answer: Response): boolean {
  return REDIRECTS.has(answer.status) && answer.headers.has('Location');
}

/** The request that a redirect asks for. */
export function redirected(request: HttpRequest, answer: Response): HttpRequest {
  // Servers put raw UTF-8 here, and headers are read as Latin-1.
  const location = answer.headers
    .get('Location')!
    .replaceAll(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const from = request.getUri().toString();
  const to = URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol)) {
    throw new HttpClientError('E_BAD_REDIRECT', request, 'was redirected to what is no HTTP address.');
  }

  let next = request.withUri(to);
  // An absolute Location does not repeat the address's credentials.
  const userInfo = request.getUri().getUserInfo();
  if (userInfo && !to.username && !next.hasHeader('Authorization'))
    next = next.withHeader('Authorization', basicCredentials(userInfo));
  if (!isSameOrigin(request.getUri(), new Uri(to)))
    next = withoutHeaders(next, (name) => !HARMLESS.test(name));
  const method = request.getMethod().toUpperCase();
  if (answer.status === 303 ? method !== 'HEAD' : answer.status < 303 && method === 'POST') {
    return withoutHeaders(next.withMethod('GET').withBody(''), (name) => /^content-/i.test(name));
  }
  return next;
}

export function isSameOrigin(a: Uri, b: Uri): boolean {
  return a.getScheme() === b.getScheme() && a.getHost() === b.getHost() && a.getPort() === b.getPort();
}

function withoutHeaders(request: HttpRequest, unwanted: (name: string) => boolean): HttpRequest {
  const names = Object.keys(request.getHeaders()).filter(unwanted);
  return names.reduce((rest, name) => rest.withoutHeader(name), request);
}
