import { codingsOf } from '../body/inflate.js';
import type { HttpRequest } from '../http-request.js';
import { HeaderBag, NOT_FIELD_TEXT } from '../message/header-bag.js';
import { ServerRequest } from '../server-request.js';
import { percentDecode } from '../text/percent-encoding.js';

// fetch() works these out itself, and refuses some of them.
const CONNECTION_HEADERS = ['Connection', 'Keep-Alive', 'Transfer-Encoding', 'Upgrade', 'Expect'];
const DECODED_BY_FETCH = ['gzip', 'x-gzip', 'deflate', 'br', ...('zstd' in process.versions ? ['zstd'] : [])];

export function toFetchHeaders(headers: HeaderBag): Headers {
  const result = new Headers();
  const { flat } = withoutConnection(headers);
  for (let at = 0; at < flat.length; at += 2) result.append(flat[at]!, flat[at + 1]!);
  return result;
}

/** A request's headers for `fetch()`. Credentials in the URI, which it refuses, become Basic authentication. */
export function fetchHeadersOf(request: HttpRequest): Headers {
  const headers = toFetchHeaders(request.state.headers);
  // The body that a client has sent is read inflated.
  if (request instanceof ServerRequest && !request.state.body && headers.has('Content-Encoding')) {
    headers.delete('Content-Encoding');
    headers.delete('Content-Length');
  }
  const userInfo = request.getUri().getUserInfo();
  if (userInfo && !headers.has('Authorization')) headers.set('Authorization', basicCredentials(userInfo));
  return headers;
}

/** Basic authentication for the `user:password` of an address. */
export function basicCredentials(userInfo: string): string {
  return `Basic ${percentDecode(userInfo.includes(':') ? userInfo : `${userInfo}:`).toString('base64')}`;
}

/** The headers of a Fetch response that hold for its body as it is read. */
export function fromFetchHeaders(response: Response): HeaderBag {
  const headers = withoutConnection(new HeaderBag([...response.headers].flat()));
  const codings = codingsOf(headers.line('Content-Encoding'));
  // fetch() inflates what it receives, and leaves the headers that speak of the compressed bytes.
  const wasFetched = response.url !== '' && response.body !== null;
  return wasFetched && codings.length > 0 && codings.every((coding) => DECODED_BY_FETCH.includes(coding))
    ? headers.without('Content-Encoding').without('Content-Length')
    : headers;
}

/** fetch() reads the phrase as UTF-8, which can give text that no status line may hold. */
export function reasonPhraseOf({ statusText }: Response): string {
  return NOT_FIELD_TEXT.test(statusText) ? '' : statusText;
}

function withoutConnection(headers: HeaderBag): HeaderBag {
  return CONNECTION_HEADERS.reduce((each, name) => each.without(name), headers);
}
