import { pipeline, type Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, createBrotliCompress, createGzip } from 'node:zlib';
import type { Class } from '../container/token.js';
import { isKept } from '../http/body/kept-bytes.js';
import type { BodyInit, MessageBody } from '../http/body/message-body.js';
import type { HttpResponse } from '../http/http-response.js';
import { preferredEncoding } from '../http/incoming/negotiation.js';
import { EVENT_STREAM_TYPE } from '../http/message/media-type.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';

export interface CompressionOptions {
  /** The smallest body worth compressing, in bytes. Default 1,024. */
  threshold?: number;
}

const TEXT_TYPE = /^text\/|[/+](?:json|xml)$|^application\/(?:javascript|wasm|x-ndjson)$/;

// Each piece is flushed as it comes, so that a slow stream is not held back. Brotli's default level is for builds.
const COMPRESSORS: Record<string, () => Transform> = {
  br: () =>
    createBrotliCompress({
      flush: constants.BROTLI_OPERATION_FLUSH,
      params: { [constants.BROTLI_PARAM_QUALITY]: 4 },
    }),
  gzip: () => createGzip({ flush: constants.Z_SYNC_FLUSH }),
};

/** Compresses text responses with Brotli or gzip. It leaves event streams, ranges and `no-transform` alone. */
export class Compression implements Middleware {
  protected readonly options: CompressionOptions = {};
  /** A public file that is kept in memory is compressed once. */
  readonly #files = new WeakMap<Buffer, Record<string, Promise<Buffer>>>();

  static with(options: CompressionOptions): Class<Compression> {
    return class extends (this ?? Compression) {
      protected override readonly options = options;
    };
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const original = await next(request);
    // A cache takes a 304's Vary in place of the one it has stored.
    if (original.getStatusCode() === 304) return original.withVary('Accept-Encoding');
    if (!isCompressible(original)) return original;
    const response = original.withVary('Accept-Encoding');
    const body = response.getBody();
    const encoding = preferredEncoding(request, Object.keys(COMPRESSORS));
    if (!encoding || (body.getSize() ?? Infinity) < (this.options.threshold ?? 1024)) return response;

    const etag = response.getHeaderLine('ETag');
    // The bytes differ from those that a strong ETag and byte ranges refer to.
    return (etag.startsWith('"') ? response.withHeader('ETag', `W/${etag}`) : response)
      .withoutHeader('Accept-Ranges')
      .withoutHeader('Content-Length')
      .withHeader('Content-Encoding', encoding)
      .withBody(await this.#compressed(body, encoding));
  }

  #compressed(body: MessageBody, encoding: string): BodyInit | Promise<Buffer> {
    const { content } = body.source;
    const stream = (): Transform => pipeline(body.stream(), COMPRESSORS[encoding]!(), () => {});
    if (content === undefined) return stream();
    if (!isKept(content)) return buffer(stream());
    const ready = this.#files.get(content) ?? {};
    this.#files.set(content, ready);
    return (ready[encoding] ??= buffer(stream()));
  }
}

function isCompressible(response: HttpResponse): boolean {
  const type = response.getMediaType();
  return (
    TEXT_TYPE.test(type) &&
    type !== EVENT_STREAM_TYPE &&
    ![204, 206].includes(response.getStatusCode()) &&
    !response.hasHeader('Content-Encoding') &&
    !/\bno-transform\b/i.test(response.getHeaderLine('Cache-Control'))
  );
}
