import { stat } from 'node:fs/promises';
import { FileSource } from '../http/body/body-source.js';
import { fetchHeadersOf } from '../http/fetch/fetch-headers.js';
import type { HttpRequest } from '../http/http-request.js';
import { HttpClientError } from './errors.js';

const REFUSED_METHODS = ['CONNECT', 'TRACE', 'TRACK'];
const LARGE_UPLOAD = 32 * 1024 ** 2;

/** The arguments with which `fetch` sends a request. */
export async function toFetch(request: HttpRequest): Promise<[url: string, init: RequestInit]> {
  const url = request.getUri().withUserInfo('').toString();
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    const problem = 'needs an address that starts with http:// or https://. Give one, or add baseUrl().';
    throw new HttpClientError('E_INVALID_REQUEST', request, problem);
  }
  const method = request.getMethod().toUpperCase();
  if (REFUSED_METHODS.includes(method)) {
    throw new HttpClientError('E_INVALID_REQUEST', request, 'has a method that fetch does not send.');
  }
  const headers = fetchHeadersOf(request);
  headers.delete('Host');
  // Else fetch adds `no-cache`, to which many servers never answer 304.
  if (isConditional(request) && !headers.has('Cache-Control')) headers.set('Cache-Control', 'max-age=0');
  const init: RequestInit = { method, headers, redirect: 'manual' };

  const body = request.getBody();
  const { source } = body;
  const size = source.size ?? (source instanceof FileSource ? (await stat(source.path)).size : null);
  if (size !== null) headers.set('Content-Length', String(size));
  if (size === 0) return [url, init];
  if (method === 'GET' || method === 'HEAD') {
    throw new HttpClientError(
      'E_INVALID_REQUEST',
      request,
      'cannot have a body. Put the values in the query.',
    );
  }
  if (source.content !== undefined) return [url, { ...init, body: await source.bytes() }];

  // fetch keeps a copy of all that it uploads, unless it is told that no redirect will be followed.
  const unbuffered: RequestInit =
    (size ?? Infinity) > LARGE_UPLOAD ? { redirect: 'error', window: null } : {};
  return [url, { ...init, ...unbuffered, body: body.stream(), duplex: 'half' }];
}

export function isConditional(request: HttpRequest): boolean {
  return request.hasHeader('If-None-Match') || request.hasHeader('If-Modified-Since');
}
