import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { PlinthError } from '../plinth-error.js';
import type { HttpResponse } from './http-response.js';
import { EVENT_STREAM_TYPE } from './media-type.js';

export interface WriteOptions {
  sendTimeout: number;
  /** Aborts when the app shuts down: event streams then end, and connections are not kept. */
  closing?: AbortSignal;
}

const LARGE = 64 * 1024;
const LINGER = 10_000;

/** Writes a response onto Node's. Only a streamed body gives a promise, which rejects if its source fails. */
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
  const { content, size } = body.source;

  let headers = response.state.headers.without('Transfer-Encoding');
  // A length that was set by hand counts only where the true one is unknown.
  const keepsLength = !bodiless && (size === null || (isHead && size === 0 && headers.has('Content-Length')));
  if (!keepsLength) headers = headers.without('Content-Length');
  if (bodiless) headers = headers.without('Content-Type');
  const lines = headers.flat.slice();
  if (!keepsLength && !bodiless) lines.push('Content-Length', String(size));
  if (options.closing?.aborted || status === 408 || (status === 413 && !target.req.complete)) {
    target.shouldKeepAlive = false;
  }
  target.writeHead(status, response.getReasonPhrase(), lines);

  if (bodiless || isHead) {
    if (content === undefined) body.close();
    return finish(target, undefined);
  }
  if (content !== undefined) {
    if (size! > LARGE) target.setTimeout(options.sendTimeout, () => target.destroy());
    return finish(target, content);
  }
  const endsOn = response.getMediaType() === EVENT_STREAM_TYPE ? options.closing : undefined;
  return pour(body.stream(), target, options.sendTimeout, endsOn);
}

/**
 * Ends the response. Closing a connection with unread bytes resets it, and the client would lose the answer. So
 * while a body is still arriving, the answer goes out first and the rest of the body is discarded, for a while.
 */
function finish(target: ServerResponse, content: string | Buffer | undefined): undefined {
  const { req: source } = target;
  if (source.complete || target.statusCode === 408 || !expectsBody(source)) {
    target.end(content);
    return;
  }
  if (content?.length) target.write(content);
  else target.flushHeaders();
  const deadline = setTimeout(() => target.destroy(), LINGER).unref();
  target.once('close', () => clearTimeout(deadline));
  source.once('end', () => target.end()).resume();
}

function expectsBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

function pour(
  source: Readable,
  target: ServerResponse,
  timeout: number,
  endsOn?: AbortSignal,
): Promise<void> {
  target.strictContentLength = true;
  if (endsOn) target.flushHeaders();
  return new Promise((resolve, reject) => {
    const stopped = new AbortController();
    // It does not wait for the source, which may be stuck where it cannot be interrupted.
    const stop = (): void => {
      stopped.abort();
      source.destroy();
      resolve();
    };
    const endEarly = (): void => {
      stop();
      target.end();
    };
    if (target.destroyed) return stop();
    if (endsOn?.aborted) return endEarly();
    endsOn?.addEventListener('abort', endEarly, { signal: stopped.signal });
    target.once('close', stop);

    copy(source, target, timeout, stopped.signal).catch((error: Error) => {
      if (stopped.signal.aborted) return;
      reject(error);
      // Ending normally would pass a cut body off as whole.
      target.destroy();
    });
  });
}

async function copy(
  source: Readable,
  target: ServerResponse,
  timeout: number,
  signal: AbortSignal,
): Promise<void> {
  for await (const chunk of source) {
    signal.throwIfAborted();
    if (target.write(chunk)) continue;
    const stalled = setTimeout(() => target.destroy(), timeout);
    await once(target, 'drain', { signal }).finally(() => clearTimeout(stalled));
  }
  finish(target, undefined);
}
