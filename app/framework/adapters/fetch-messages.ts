import { Readable } from 'node:stream';
import type { ServerParams } from '../http/arrival.js';
import { FileSource } from '../http/body/body-source.js';
import { codingsOf } from '../http/body/inflate.js';
import { MessageBody } from '../http/body/message-body.js';
import { Exchange } from '../http/exchange.js';
import { HeaderBag } from '../http/header-bag.js';
import type { HttpRequest } from '../http/http-request.js';
import { HttpResponse } from '../http/http-response.js';
import { typeOfFile } from '../http/serve-file.js';
import { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';

const CONNECTION_HEADERS = ['Connection', 'Keep-Alive', 'Transfer-Encoding', 'Upgrade', 'Expect'];
const DECODED_BY_FETCH = ['gzip', 'x-gzip', 'deflate', 'br', ...('zstd' in process.versions ? ['zstd'] : [])];
const BODILESS = [204, 205, 304];

/** A Fetch request as Plinth's. Give `REMOTE_ADDR` in `serverParams` for `request.ip`. */
export function fromFetchRequest(request: Request, serverParams: ServerParams = {}): ServerRequest {
  const url = new URL(request.url);
  const headers = new HeaderBag([...request.headers].flat()).withDefaults(new HeaderBag(['host', url.host]));
  const body = MessageBody.from(unusedBodyOf(request));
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
  const url = request.getUri().toString();
  if (!URL.canParse(url)) {
    throw new PlinthError(
      'E_INVALID_URI',
      `A Fetch request needs a scheme and a host, which "${url}" lacks.`,
    );
  }
  const method = request.getMethod();
  const body = request.getBody();
  const hasBody = !/^(?:GET|HEAD)$/i.test(method) && body.getSize() !== 0;
  let headers = request.state.headers.without('Content-Length');
  // A body that a client has sent comes inflated.
  if (request instanceof ServerRequest && !request.state.body) headers = headers.without('Content-Encoding');
  if (hasBody) headers = withLength(headers, body);
  return new Request(url, {
    method,
    headers: toFetchHeaders(headers),
    ...(hasBody && { body: toFetchBody(body), duplex: 'half' }),
  });
}

/** A Fetch response as Plinth's, with each cookie on its own line. The body is streamed. */
export function fromFetchResponse(response: Response): HttpResponse {
  let headers = withoutConnection(new HeaderBag([...response.headers].flat()));
  const codings = codingsOf(headers.line('Content-Encoding'));
  // fetch() inflates what it receives, and leaves the headers that speak of the compressed bytes.
  if (response.url && codings.length > 0 && codings.every((coding) => DECODED_BY_FETCH.includes(coding))) {
    headers = headers.without('Content-Encoding').without('Content-Length');
  }
  return new HttpResponse(response.status, {
    headers: headers.toRecord(),
    reasonPhrase: response.statusText,
    body: unusedBodyOf(response),
  });
}

/** Plinth's response as a Fetch response, with every cookie. A stream stays a stream. */
export function toFetchResponse(response: HttpResponse): Response {
  const status = response.getStatusCode();
  const body = response.getBody();
  const { source } = body;
  const hasBody = !BODILESS.includes(status) && body.getSize() !== 0;
  let headers = hasBody ? withLength(response.state.headers, body) : response.state.headers;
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

function unusedBodyOf(message: Request | Response): Readable | string {
  if (!message.bodyUsed) return message.body ? Readable.fromWeb(message.body) : '';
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

function withLength(headers: HeaderBag, body: MessageBody): HeaderBag {
  const size = body.getSize();
  return size === null ? headers : headers.set('Content-Length', size);
}

function withoutConnection(headers: HeaderBag): HeaderBag {
  return CONNECTION_HEADERS.reduce((each, name) => each.without(name), headers);
}

function toFetchHeaders(headers: HeaderBag): Headers {
  const result = new Headers();
  const { flat } = withoutConnection(headers);
  for (let at = 0; at < flat.length; at += 2) result.append(flat[at]!, flat[at + 1]!);
  return result;
}
