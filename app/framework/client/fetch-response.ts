import { fromFetchHeaders, reasonPhraseOf } from '../http/fetch/fetch-headers.js';
import { receivedBody } from '../http/fetch/received-body.js';
import { HttpResponse } from '../http/http-response.js';
import { DownloadSource, type Download } from './download-source.js';
import { HttpClientError } from './errors.js';

/** The response that `fetch` gave, with its body still on the way. */
export function fromFetch(answer: Response, download: Download): HttpResponse {
  if (answer.status > 599) {
    const problem = `was answered with ${answer.status}, which is no HTTP status.`;
    throw new HttpClientError('E_INVALID_RESPONSE', download.request, problem);
  }
  if (!answer.body) download.deadline.end();
  const headers = fromFetchHeaders(answer);
  return new HttpResponse(answer.status, {
    body: answer.body ? receivedBody(new DownloadSource(answer.body, download), headers) : '',
    reasonPhrase: reasonPhraseOf(answer),
  }).withDefaultHeaders(headers);
}
