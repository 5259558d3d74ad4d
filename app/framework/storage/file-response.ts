import { StreamSource } from '../http/body/body-source.js';
import { MessageBody } from '../http/body/message-body.js';
import { HttpError, NotFoundError } from '../http/http-error.js';
import { HttpResponse } from '../http/http-response.js';
import { HeaderBag, type HeaderRecord } from '../http/message/header-bag.js';
import { dispositionFor } from '../http/outgoing/attachment.js';
import { typeOfFile } from '../http/outgoing/serve-file.js';
import type { ServerRequest } from '../http/server-request.js';
import { replaced, type ByteRange, type FileInfo, type Store } from './store.js';
import { StoredSource } from './stored-source.js';

export interface FileResponseOptions {
  /** Has the browser save the file under this name. Any text will do. */
  filename?: string;
  /** Such as `Cache-Control`, whose default is `private, no-cache`. The type and the policy cannot be replaced. */
  headers?: HeaderRecord;
}

/** What a page or a script tag would run or apply. */
const ACTIVE = /^multipart\/|[/+](?:x?html|xml|xslt?|css|wasm)(?:;|$)|(?:java|ecma)script/;
const SHOWN = /^(?:image\/|audio\/|video\/|text\/plain)/;
// A browser's own page for a picture or a film needs these sources, and the origin for the visitor's cookie.
const POLICY =
  "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'; sandbox allow-same-origin";
const ATTEMPTS = 3;

export async function fileResponse(
  store: Store,
  key: string,
  request: ServerRequest,
  options: FileResponseOptions,
): Promise<HttpResponse> {
  const method = request.getMethod();
  const asked = (name: string): string =>
    ['GET', 'HEAD'].includes(method) ? request.getHeaderLine(name) : '';
  const respond = (
    info: FileInfo,
    range: Required<ByteRange> | undefined,
    body: MessageBody,
  ): HttpResponse => {
    const headers = headersFor(key, info, options);
    const response = new HttpResponse(range ? 206 : 200, { body }).withDefaultHeaders(headers);
    return range
      ? response.withHeader('Content-Range', `bytes ${range.start}-${range.end}/${info.size}`)
      : response;
  };

  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const info = await store.stat(key);
    if (!info) throw new NotFoundError();
    if (asked('If-Match') && !lists(asked('If-Match'), info.etag)) throw new HttpError(412);
    if (lists(asked('If-None-Match').replaceAll('W/', ''), info.etag))
      return respond(info, undefined, MessageBody.from()).withStatus(304);

    const range = ['', info.etag].includes(asked('If-Range'))
      ? rangeIn(asked('Range'), info.size)
      : undefined;
    const source = new StoredSource(store, key, info, range ?? {});
    if (method === 'HEAD') return respond(info, range, new MessageBody(source));

    // It is opened here, so that the headers are those of the bytes, and an outage is answered like any error.
    const file = await store.open(key, range);
    if (!file) continue;
    request.state.exchange.onEnd(() => file.stream.destroy());
    if ((range || asked('If-Match')) && file.info.etag !== info.etag) continue;
    const size = range ? source.size : file.info.size;
    return respond(file.info, range, new MessageBody(new StreamSource(file.stream, size)));
  }
  throw replaced(key);
}

function headersFor(key: string, { etag }: FileInfo, { filename, headers }: FileResponseOptions): HeaderBag {
  const named = typeOfFile(key);
  const type = ACTIVE.test(named) ? 'application/octet-stream' : named;
  const savedAs = filename ?? (SHOWN.test(type) ? undefined : key.slice(key.lastIndexOf('/') + 1));
  return HeaderBag.from({
    'Content-Type': type,
    'Content-Security-Policy': POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Accept-Ranges': 'bytes',
    ETag: etag,
    ...(savedAs !== undefined && { 'Content-Disposition': dispositionFor(savedAs) }),
  })
    .withDefaults(HeaderBag.from(headers))
    .withDefaults(HeaderBag.from({ 'Cache-Control': 'private, no-cache' }));
}

function lists(header: string, etag: string): boolean {
  return header === '*' || header.split(',').some((tag) => tag.trim() === etag);
}

/** Nonsense, and several ranges at once, get the whole file. */
function rangeIn(header: string, size: number): Required<ByteRange> | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(header) ?? [];
  if (first ? last && Number(last) < Number(first) : !last || size === 0) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start >= size) throw new HttpError(416, undefined, { headers: { 'Content-Range': `bytes */${size}` } });
  return { start, end: first && last ? Math.min(Number(last), size - 1) : size - 1 };
}
