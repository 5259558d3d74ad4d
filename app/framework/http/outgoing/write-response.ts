import type { IncomingMessage, ServerResponse } from 'node:http';
import { PlinthError } from '../../plinth-error.js';
import { latin1Of } from '../body/kept-bytes.js';
import type { HttpResponse } from '../http-response.js';
import { HeaderBag, tokensOf } from '../message/header-bag.js';
import { EVENT_STREAM_TYPE } from '../message/media-type.js';
import { Connection, whenSending } from './connection.js';
import { setHeaders } from './node-headers.js';
import { pour } from './pour.js';

export interface WriteOptions {
  sendTimeout: number;
  /** Aborts when the app shuts down: event streams then end, and connections are not kept. */
  closing?: AbortSignal;
  /** Whether other code may look at the target's headers, or have wrapped its `writeHead()`. */
  isShared?: boolean;
}

const LARGE = 64 * 1024;
const LINGER = 10_000;
const scratch = Buffer.allocUnsafeSlow(3 * LARGE);
const NOT_ASCII = /[\x80-\xff]/;

/**
 * Writes a response onto Node's. Only a streamed body gives a promise. It rejects if the source fails: the
 * connection has then been cut, unless nothing was sent yet.
 */
export function writeResponse(
  response: HttpResponse,
  target: ServerResponse,
  options: WriteOptions,
): Promise<void> | undefined {
  const body = response.getBody();
  const status = response.getStatusCode();
  if (status < 200)
    throw new PlinthError('E_INVALID_STATUS', `${status} cannot be a response's final status.`);
  const bodiless = status === 204 || status === 304;
  const isHead = target.req.method === 'HEAD';
  const encoded = options.isShared ? undefined : asBytes(body.source.content);
  const content = encoded ?? body.source.content;
  const size = encoded?.length ?? body.source.size;

  let headers = response.state.headers.without('Transfer-Encoding');
  // A length that was set by hand counts only where the true one is unknown.
  const keepsLength = !bodiless && (size === null || (isHead && size === 0 && headers.has('Content-Length')));
  if (!keepsLength) headers = headers.without('Content-Length');
  if (bodiless) headers = headers.without('Content-Type');
  const lines =
    keepsLength || bodiless ? headers.flat.slice() : [...headers.flat, 'Content-Length', String(size)];

  if (bodiless || isHead) {
    if (content === undefined) body.close();
    writeHead(response, lines, target, options);
    return finish(target);
  }
  if (content !== undefined) {
    writeHead(response, lines, target, options);
    if (size! > LARGE) cutIfStalled(target, options.sendTimeout);
    const encoding = encodingFor(size === content.length, response, options);
    return finish(target, content, encoding, options);
  }
  const isLive = response.getMediaType() === EVENT_STREAM_TYPE;
  return pour(body.stream(), target, {
    length: size ?? (headers.has('Content-Length') ? Number(headers.line('Content-Length')) : undefined),
    timeout: options.sendTimeout,
    isLive,
    endsOn: isLive ? options.closing : undefined,
    start: () => writeHead(response, lines, target, options),
    finish: () => finish(target),
  });
}

/**
 * A page or a small file with one character for each byte, which Node sends in one piece with the head. To measure text
 * and then to send it, it would go through that three times.
 */
function asBytes(content: string | Buffer | undefined): string | undefined {
  if (!content || content.length > LARGE) return undefined;
  if (typeof content !== 'string') return latin1Of(content);
  return content.length < 1024 ? undefined : scratch.toString('latin1', 0, scratch.write(content));
}

/** The timer is the socket's, which other responses use before and after this one. */
function cutIfStalled(target: ServerResponse, timeout: number): void {
  whenSending(target, (socket) => {
    const before = socket.timeout ?? 0;
    target.setTimeout(timeout, () => target.destroy());
    // Ahead of Node's own listener, which may start the keep-alive timer, or the next response.
    target.prependOnceListener('finish', () => socket.setTimeout(before));
  });
}

function asksToClose(response: HttpResponse): boolean {
  return response.hasHeader('Connection') && tokensOf(response.getHeaderLine('Connection')).includes('close');
}

/** Node sends the head along in a text body's encoding if that is 'utf8' or 'latin1', but not if it is 'utf-8'. */
function encodingFor(isAscii: boolean, { state }: HttpResponse, { isShared }: WriteOptions): BufferEncoding {
  if (isShared) return 'utf-8';
  if (isAscii) return 'latin1';
  return state.reason || state.headers.flat.some((text) => NOT_ASCII.test(text)) ? 'utf-8' : 'utf8';
}

function writeHead(
  response: HttpResponse,
  lines: string[],
  target: ServerResponse,
  { closing, isShared }: WriteOptions,
): void {
  const status = response.getStatusCode();
  const isSpoiled = status === 408 || (status === 413 && !target.req.complete);
  const isAsked = asksToClose(response);
  if (Connection.endsWith(target, closing?.aborted || isSpoiled || isAsked)) target.shouldKeepAlive = false;
  else if (isAsked) lines = [...new HeaderBag(lines).without('Connection').flat];
  if (!isShared && target.getHeaderNames().length === 0) {
    target.writeHead(status, response.getReasonPhrase(), lines);
    return;
  }
  setHeaders(target, new HeaderBag(lines));
  target.statusMessage = response.getReasonPhrase();
  target.writeHead(status);
}

/**
 * Ends the response. Closing a connection with unread bytes resets it, and the client would lose the answer. So
 * while a body is still arriving, the answer goes out first and the rest of the body is discarded, for a while.
 */
function finish(
  target: ServerResponse,
  content?: string | Buffer,
  encoding: BufferEncoding = 'latin1',
  options?: WriteOptions,
): undefined {
  const { req: source } = target;
  if (source.complete || target.statusCode === 408 || !expectsBody(source)) {
    const { socket } = target;
    if (!content || !socket || options?.isShared) return void target.end(content, encoding);
    // `end(content)` adds an empty second piece, and a write of several pieces is much slower than one of one.
    socket.cork();
    target.write(content, encoding);
    socket.uncork();
    return void target.end();
  }
  if (content?.length) target.write(content, encoding);
  else target.flushHeaders();
  const deadline = setTimeout(() => target.destroy(), LINGER).unref();
  target.once('close', () => clearTimeout(deadline));
  source.once('end', () => {
    clearTimeout(deadline);
    target.end();
  });
  source.resume();
}

function expectsBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}
