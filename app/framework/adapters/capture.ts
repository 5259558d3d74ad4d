import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { PassThrough } from 'node:stream';
import type { BodyInit } from '../http/body/message-body.js';
import { HttpResponse } from '../http/http-response.js';
import { headersOn } from '../http/outgoing/node-headers.js';

type Chunk = string | Uint8Array;
type WriteArguments = [chunk?: unknown, encoding?: unknown, callback?: unknown];

/** The methods that `capture()` takes over. */
export const WRITERS = ['writeHead', 'flushHeaders', 'write', 'end'] as const;

const CLIENT_LEFT = 499;

/**
 * Has whatever is written to Node's response become an `HttpResponse` instead of going out. It resolves at the
 * first bytes, and the rest follows as a stream.
 */
export function capture(target: ServerResponse): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    let hasHead = false;
    let hasEnded = false;
    let stream: PassThrough | undefined;

    const deliver = (body: BodyInit): void => {
      // Through the target, as middleware wraps writeHead() to add its headers at the last moment.
      if (!hasHead) target.writeHead(target.statusCode);
      try {
        resolve(takeResponse(target, body));
      } catch (error) {
        reject(error as Error);
      }
    };
    const streamed = (): PassThrough => {
      if (stream) return stream;
      // While the socket is full, its own 'drain' is the one to wait for.
      stream = new PassThrough().on('drain', () => target.writableNeedDrain || target.emit('drain'));
      deliver(stream);
      return stream;
    };

    // Own properties, since an Express app swaps the prototype.
    Object.defineProperty(target, 'headersSent', { configurable: true, get: () => hasHead });
    Object.defineProperty(target, 'writableEnded', { configurable: true, get: () => hasEnded });
    Object.assign(target, {
      writeHead(status: number, ...rest: unknown[]): ServerResponse {
        target.statusCode = status;
        if (typeof rest[0] === 'string') target.statusMessage = rest[0];
        setAll(target, rest.find((each) => typeof each === 'object') as OutgoingHttpHeaders | undefined);
        hasHead = true;
        return target;
      },
      flushHeaders(): void {
        if (!hasEnded) streamed();
      },
      write(...given: WriteArguments): boolean {
        const { bytes, callback } = readArguments(given);
        return !hasEnded && streamed().write(bytes, callback);
      },
      end(...given: WriteArguments): ServerResponse {
        if (hasEnded) return target;
        const { bytes, callback } = readArguments(given);
        if (callback) target.once('finish', callback);
        if (stream) stream.end(bytes);
        else deliver(bytes);
        hasEnded = true;
        return target;
      },
    });

    const onClose = (): void => {
      if (!hasEnded)
        stream?.destroy(target.req.socket.errored ?? new Error('The response was closed before its end.'));
      resolve(HttpResponse.empty(CLIENT_LEFT));
    };
    if (target.destroyed) onClose();
    else target.once('close', onClose);
  });
}

/** The headers move out of the target, so that middleware can remove one. */
function takeResponse(target: ServerResponse, body: BodyInit): HttpResponse {
  const headers = headersOn(target).toRecord();
  for (const name of target.getHeaderNames()) target.removeHeader(name);
  const reasonPhrase = target.statusMessage ?? '';
  return new HttpResponse(target.statusCode, { headers, reasonPhrase, body });
}

/** `writeHead()` takes an object, a flat list of names and values, or a list of pairs. */
function setAll(target: ServerResponse, headers: OutgoingHttpHeaders | unknown[] | undefined): void {
  const list = Array.isArray(headers) ? headers : Object.entries(headers ?? {});
  const flat = Array.isArray(list[0]) ? list.flat() : list;
  for (let at = 0; at < flat.length; at += 2) target.removeHeader(flat[at] as string);
  for (let at = 0; at < flat.length; at += 2) target.appendHeader(flat[at] as string, flat[at + 1] as string);
}

function readArguments(given: WriteArguments): { bytes: Uint8Array; callback: (() => void) | undefined } {
  const [chunk, encoding] = given.filter((each) => typeof each !== 'function') as [Chunk?, BufferEncoding?];
  return {
    bytes: chunk instanceof Uint8Array ? chunk : Buffer.from(chunk ?? '', encoding),
    callback: given.find((each) => typeof each === 'function') as (() => void) | undefined,
  };
}
