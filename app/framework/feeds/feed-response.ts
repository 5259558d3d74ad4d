import { createHash } from 'node:crypto';
import type { HttpRequest } from '../http/http-request.js';
import { HttpResponse } from '../http/http-response.js';
import { MEDIA_TYPES, type Feed, type FeedFormat } from './feed.js';
import { baseAmong } from './links.js';
import { prepare, render } from './writing/write-feed.js';

export interface FeedResponseOptions {
  /** Default `public, max-age=300`, or `private` where the request has credentials. */
  cacheControl?: string;
}

/**
 * A feed as a response with an ETag and its date, or 304 where the client has it already.
 *
 * @example return feedResponse({ title: 'News', link: this.fullUrlFor('home'), items }, 'atom', this.request);
 */
export function feedResponse(
  feed: Feed,
  format: FeedFormat,
  request: HttpRequest,
  options: FeedResponseOptions = {},
): HttpResponse {
  const address = request.getUri().withUserInfo('').withQuery('').toString();
  const complete = prepare(feed, baseAmong(feed.feedUrl, feed.link, address));
  const body = render(complete, format);
  const personal = request.hasHeader('Authorization') || request.hasHeader('Cookie');
  const headers = {
    'Content-Type': `${MEDIA_TYPES[format]}; charset=utf-8`,
    'Cache-Control': options.cacheControl ?? `${personal ? 'private' : 'public'}, max-age=300`,
    ETag: `"${createHash('sha256').update(body).digest('base64url').slice(0, 27)}"`,
    // A date in the future would hide every change until then.
    ...(complete.updated && {
      'Last-Modified': new Date(Math.min(Number(complete.updated), Date.now())).toUTCString(),
    }),
  };
  const response = new HttpResponse(200, { headers, body });
  return isFresh(request, response)
    ? response.withStatus(304).withoutHeader('Content-Type').withBody('')
    : response;
}

function isFresh(request: HttpRequest, response: HttpResponse): boolean {
  if (!['GET', 'HEAD'].includes(request.getMethod())) return false;
  const tags = request.getHeaderLine('If-None-Match');
  if (tags) return tags === '*' || tags.includes(response.getHeaderLine('ETag'));
  return (
    Date.parse(response.getHeaderLine('Last-Modified')) <=
    Date.parse(request.getHeaderLine('If-Modified-Since'))
  );
}
