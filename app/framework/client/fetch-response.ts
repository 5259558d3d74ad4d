import { MessageBody } from '../http/body/message-body.js';
import { HeaderBag, NOT_FIELD_TEXT } from '../http/header-bag.js';
import { HttpResponse } from '../http/http-response.js';
import { parameterOf } from '../http/media-type.js';
import { DownloadSource, type Download } from './download-source.js';
import { HttpClientError } from './errors.js';

const INFLATED = /^(?:(?:x-)?gzip|deflate|br)(?:\s*,\s*(?:(?:x-)?gzip|deflate|br))*$/i;

/** The response that `fetch` gave, with its body still on the way. */
export function fromFetch(answer: Response, download: Download): HttpResponse {
  if (answer.status > 599) {
    const problem = `was answered with ${answer.status}, which is no HTTP status.`;
    throw new HttpClientError('E_INVALID_RESPONSE', download.request, problem);
  }
  let headers = new HeaderBag([...answer.headers].flat());
  // These two describe bytes that fetch has already inflated.
  if (answer.body && INFLATED.test(headers.line('Content-Encoding'))) {
    headers = headers.without('Content-Encoding').without('Content-Length');
  }
  if (!answer.body) download.deadline.end();
  const charset = parameterOf(headers.line('Content-Type'), 'charset');
  return new HttpResponse(answer.status, {
    body: answer.body ? new MessageBody(new DownloadSource(answer.body, charset, download)) : '',
    reasonPhrase: NOT_FIELD_TEXT.test(answer.statusText) ? '' : answer.statusText,
  }).withDefaultHeaders(headers);
}
