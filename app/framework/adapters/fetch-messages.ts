import { Readable } from 'node:stream';
import { FileSource, StreamSource } from '../http/body/body-source.js';
import { MessageBody } from '../http/body/message-body.js';
import {
  fetchHeadersOf,
  fromFetchHeaders,
  reasonPhraseOf,
  toFetchHeaders,
} from '../http/fetch/fetch-headers.js';
import { receivedBody } from '../http/fetch/received-body.js';
import type { HttpRequest } from '../http/http-request.js';
import { HttpResponse } from '../http/http-response.js';
import type { ServerParams } from '../http/incoming/arrival.js';
import { Exchange } from '../http/incoming/exchange.js';
import { HeaderBag } from '../http/message/header-bag.js';
import { typeOfFile } from '../http/outgoing/serve-file.js';
import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';

const BODILESS = [204, 205, 304];

/** A Fetch request as Plinth's. Give `REMOTE_ADDR` in `serverParams` for `request.ip`. */
export function fromFetchRequest(request: Request, serverParams: ServerParams = {}): ServerRequest {
  const url = new URL(request.url);
  const headers = new HeaderBag([...request.headers].flat()).withDefaults(new HeaderBag(['host', url.host]));
  const body = MessageBody.from(unusedBodyOf(request) ?? '');
  const declared = headers.line('Content-Length');
  const arrival = {
    method: request.method,
    target: url.pathname + url.search,
    headers,
    serverParams: { REQUEST_SCHEME: url.protocol.slice(0, -1), ...serverParams },
    size: body.getSize() ?? (/^\d+$/.test(declared) ? Number(declared) : null),
    open: () => body.stream(),
  };
  return ServerRequest.from(new Exchange(arrival), '1.1');
}

/** Plinth's request as one for `fetch()`. Its URI must be absolute. */
export function toFetchRequest(request: HttpRequest): Request {
  const url = request.getUri().withUserInfo('').toString();
  if (!URL.canParse(url)) {
    throw new PlinthError(
      'E_INVALID_URI',
      `A Fetch request needs a scheme and a host, which "${url}" lacks.`,
    );
  }
  const method = request.getMethod().toUpperCase();
  const body = request.getBody();
  const size = method === 'GET' || method === 'HEAD' ? 0 : body.getSize();
  const headers = fetchHeadersOf(request);
  if (size) headers.set('Content-Length', String(size));
  else headers.delete('Content-Length');
  return new Request(url, {
    method,
    headers,
    ...(size !== 0 && { body: toFetchBody(body), duplex: 'half' }),
  });
}

/** A Fetch response as Plinth's, with each cookie on its own line. The body is streamed. */
export function fromFetchResponse(response: Response): HttpResponse {
  const headers = fromFetchHeaders(response);
  const stream = unusedBodyOf(response);
  return new HttpResponse(response.status, {
    reasonPhrase: reasonPhraseOf(response),
    body: stream ? receivedBody(new StreamSource(stream), headers) : '',
  }).withDefaultHeaders(headers);
}

/** Plinth's response as a Fetch response, with every cookie. A stream stays a stream. */
export function toFetchResponse(response: HttpResponse): Response {
  const status = response.getStatusCode();
  const body = response.getBody();
  const { source } = body;
  const size = BODILESS.includes(status) ? 0 : body.getSize();
  const hasBody = size !== 0;
  let { headers } = response.state;
  if (size) headers = headers.set('Content-Length', size);
  if (source instanceof FileSource) {
    headers = headers.withDefaults(HeaderBag.from({ 'Content-Type': typeOfFile(source.path) }));
  }
  if (!hasBody && body.source.content === undefined) body.close();
  return new Response(hasBody ? toFetchBody(body) : null, {
    status,
    statusText: response.getReasonPhrase(),
    headers: toFetchHeaders(headers),
  });
}

function unusedBodyOf(message: Request | Response): Readable | undefined {
  if (!message.bodyUsed) return message.body ? Readable.fromWeb(message.body) : undefined;
  throw new PlinthError('E_BODY_CONSUMED', 'The body has already been read. Convert a clone() made before.');
}

/** Bytes, as Fetch would label a string `text/plain`. A stream is read only as far as its reader has come. */
function toFetchBody(body: MessageBody): Uint8Array | ReadableStream<Uint8Array> {
  const { content } = body.source;
  if (content !== undefined) return Buffer.from(content);
  const stream = body.stream().on('error', () => {});
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
  return new ReadableStream(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: () => void stream.destroy(),
    },
    { highWaterMark: 0 },
  );
}
