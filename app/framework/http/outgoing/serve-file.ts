import { stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { load } from '../../commonjs.js';
import { codeOf } from '../../plinth-error.js';
import { FileSource } from '../body/body-source.js';
import { MessageBody } from '../body/message-body.js';
import { HttpError, NotFoundError } from '../http-error.js';
import type { HttpRequest } from '../http-request.js';
import type { HttpResponse } from '../http-response.js';
import { HeaderBag, type HeaderRecord } from '../message/header-bag.js';

const CONDITIONS = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since', 'if-range'];
const NO_SUCH_FILE = new Set<unknown>([
  'ENOENT',
  'ENOTDIR',
  'ENAMETOOLONG',
  'EINVAL',
  'ERR_INVALID_ARG_VALUE',
]);

/** The Content-Type that fits a file name's extension. */
export function typeOfFile(name: string): string {
  const { mime, isUtf8MimeType } = load('@fastify/send');
  const type = mime.getType(name) ?? 'application/octet-stream';
  return isUtf8MimeType(type) ? `${type}; charset=utf-8` : type;
}

/** The size of the regular file at `path`, if there is one. */
export async function sizeOfFile(path: string): Promise<number | undefined> {
  try {
    const stats = await stat(path);
    return stats.isFile() ? stats.size : undefined;
  } catch (error) {
    return ifMissing(error);
  }
}

/** Throws the error again, unless it says that there is no such file. */
export function ifMissing(error: unknown): undefined {
  if (!NO_SUCH_FILE.has(codeOf(error))) throw error;
}

/** Whether a request may get anything but the whole file. */
export function isConditional(request: HttpRequest): boolean {
  return request.hasHeader('range') || CONDITIONS.some((name) => request.hasHeader(name));
}

/** Whether the response names a file that `serveFile()` has yet to look at. */
export function isUnservedFile(response: HttpResponse): boolean {
  const { source } = response.getBody();
  return source instanceof FileSource && source.size === null;
}

/** Fits a file response to its request: the whole file, a range of it, or 304. */
export async function serveFile(request: HttpRequest, response: HttpResponse): Promise<HttpResponse> {
  const path = resolve((response.getBody().source as FileSource).path);
  const size = await sizeOfFile(path);
  if (size === undefined) throw new NotFoundError();

  const negotiable = response.getStatusCode() === 200 && ['GET', 'HEAD'].includes(request.getMethod());
  // Asked with HEAD, `send` works out the status and the headers, and opens nothing.
  const question = {
    method: 'HEAD',
    headers: negotiable ? conditionsOf(request, size, response.getHeaderLine('ETag')) : {},
  };
  const { statusCode, headers, metadata } = await load('@fastify/send').send(
    question as unknown as Readable,
    encodeURIComponent(basename(path)),
    { root: dirname(path), dotfiles: 'allow', index: false, cacheControl: false },
  );
  if (statusCode >= 400) {
    const range: HeaderRecord = statusCode === 416 ? { 'Content-Range': `bytes */${size}` } : {};
    throw new HttpError(statusCode, undefined, {
      headers: range,
      cause: 'error' in metadata ? metadata.error : undefined,
    });
  }

  // The body knows its length. As a header it would go stale when middleware puts a stream in the body's place.
  const defaults = HeaderBag.from({ ...headers, 'Cache-Control': 'no-cache' }).without('Content-Length');
  const served = response.withDefaultHeaders(defaults);
  if (statusCode === 304) return served.withStatus(304).withBody('');
  const start = Number(/\d+/.exec(headers['Content-Range'] ?? '0')![0]);
  const body = new MessageBody(new FileSource(path, Number(headers['Content-Length']), start));
  return (statusCode === 206 ? served.withStatus(206) : served).withBody(body);
}

function conditionsOf(request: HttpRequest, size: number, ownTag: string): Record<string, string> {
  const present = CONDITIONS.filter((name) => request.hasHeader(name));
  const headers = Object.fromEntries(present.map((name) => [name, request.getHeaderLine(name)]));
  // `send` knows only the tag that it makes itself, so it is told when the response's own one matches.
  const bare = (tag: string): string => tag.trim().replace(/^W\//, '');
  for (const name of ownTag ? ['if-match', 'if-none-match'] : []) {
    if (headers[name]?.split(',').map(bare).includes(bare(ownTag))) headers[name] = '*';
  }
  if (headers['if-range'] === ownTag) delete headers['if-range'];
  // `send` answers 416 to nonsense, and to a suffix longer than the file. Both should get the file.
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(request.getHeaderLine('Range')) ?? [];
  if (first && !(last && Number(last) < Number(first))) headers.range = `bytes=${first}-${last}`;
  if (first === '' && last && size > 0) headers.range = `bytes=-${Math.min(Number(last), size)}`;
  return headers;
}
