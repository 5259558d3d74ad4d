import { EventEmitter, once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { onAbort } from '../../async.js';
import { PlinthError } from '../../plinth-error.js';
import { whenSending } from './connection.js';

export interface Pouring {
  /** The Content-Length that the source must keep to. */
  length: number | undefined;
  /** Milliseconds that the client may take no bytes. */
  timeout: number;
  /** Whether the head goes out at once. Else it waits for the first bytes, so an early failure can be a 500. */
  isLive: boolean;
  endsOn: AbortSignal | undefined;
  start(): void;
  finish(): void;
}

const PATIENCE_AFTER_HALF_CLOSE = 250;

/** Sends a stream no faster than the client takes it, and closes the stream however the response ends. */
export function pour(source: Readable, target: ServerResponse, pouring: Pouring): Promise<void> {
  const { endsOn } = pouring;
  const { req: request } = target;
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
    const cut = (error?: Error): void => {
      stop();
      target.destroy(error);
    };
    if (target.destroyed || request.socket.destroyed) return stop();
    target.once('close', stop);
    // A response that waits behind another on its connection is never told that the client has left.
    request.once('close', () => request.socket.destroyed && stop());
    whenSending(target, (socket) => cutOnceAbandoned(socket, stopped.signal, cut));

    copy(source, target, pouring, stopped.signal, cut).catch((error: Error) => {
      if (stopped.signal.aborted) return;
      reject(error);
      // Ending normally would pass a cut body off as whole.
      if (target.headersSent) cut(error);
      else stop();
    });
    if (endsOn?.aborted) endEarly();
    else if (endsOn) onAbort(endsOn, endEarly, { until: stopped.signal });
  });
}

/**
 * A client that has closed its sending side may be listening still, or gone. Only a write tells which, so a source
 * that has nothing to write is not kept waiting.
 */
function cutOnceAbandoned(socket: Socket, stopped: AbortSignal, cut: () => void): void {
  if (stopped.aborted) return;
  let timer: NodeJS.Timeout | undefined;
  const watch = (): void => {
    let sent = socket.bytesWritten - socket.writableLength;
    timer = setInterval(() => {
      if (socket.readableEnded && socket.bytesWritten === sent) cut();
      sent = socket.bytesWritten - socket.writableLength;
    }, PATIENCE_AFTER_HALF_CLOSE);
  };
  if (socket.readableEnded) watch();
  else socket.once('end', watch);
  stopped.addEventListener('abort', () => {
    socket.off('end', watch);
    clearInterval(timer);
  });
}

async function copy(
  source: Readable,
  target: ServerResponse,
  pouring: Pouring,
  signal: AbortSignal,
  cut: () => void,
): Promise<void> {
  const { length, timeout, isLive } = pouring;
  if (isLive) {
    pouring.start();
    target.flushHeaders();
  }
  // One listener for all waits: Express's compression moves each to a stream of its own, and never removes it.
  const drains = new EventEmitter();
  target.on('drain', () => drains.emit('drain'));
  // The client is not stalling while an earlier response has the connection.
  let stalled: NodeJS.Timeout | undefined;
  whenSending(target, () => stalled?.refresh());
  let started = isLive;
  let sent = 0;
  for await (const chunk of source as AsyncIterable<Buffer>) {
    signal.throwIfAborted();
    sent += Buffer.byteLength(chunk);
    if (length !== undefined && !(sent <= length)) throw wrongLength(length, 'more');
    if (!started) pouring.start();
    started = true;
    if (target.write(chunk)) continue;
    stalled = setTimeout(() => target.socket && cut(), timeout);
    await once(drains, 'drain', { signal }).finally(() => clearTimeout(stalled));
  }
  signal.throwIfAborted();
  if (length !== undefined && sent !== length) throw wrongLength(length, String(sent));
  if (!started) pouring.start();
  pouring.finish();
}

function wrongLength(length: number, found: string): PlinthError {
  return new PlinthError(
    'E_WRONG_LENGTH',
    `The response's Content-Length is ${length} bytes, but its stream has ${found}.`,
  );
}
