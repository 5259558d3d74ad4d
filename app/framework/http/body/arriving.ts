import type { Readable } from 'node:stream';
import { PlinthError } from '../../plinth-error.js';
import { phrase } from '../../wording/wording.js';
import { BadRequestError, HttpError } from '../http-error.js';

/**
 * A request's bytes as they arrive. Unlike Node's own iterator it leaves the connection open when the reader
 * gives up, so that the client can still be told why.
 */
export async function* arriving(stream: Readable, timeout: number): AsyncGenerator<Buffer> {
  let unwanted = false;
  stream.once('resume', () => (unwanted = true));
  try {
    while (hasMore(stream)) {
      const chunk = stream.read() as Buffer | null;
      if (chunk !== null) yield chunk;
      else if (stream.destroyed) throw endedEarly();
      else await progress(stream, timeout);
    }
  } finally {
    // An early answer discards the rest of the body with resume(), which has no effect while a reader waits.
    if (unwanted) stream.resume();
  }
}

/** All of a request's bytes at once. Nearly every body comes this way, and events cost far less than iterating. */
export function arrivedWhole(
  stream: Readable,
  { timeout, most, expected }: { timeout: number; most: number; expected: number | null },
  tooLarge: () => Error,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (!hasMore(stream)) return resolve(Buffer.alloc(0));
    if (stream.destroyed) throw endedEarly();
    const chunks: Buffer[] = [];
    let size = 0;
    let timer: NodeJS.Timeout | undefined;
    const giveUp = (error: Error): void => {
      clearTimeout(timer);
      stream.off('data', keep).pause();
      reject(error);
    };
    const keep = (chunk: Buffer): void => {
      if ((size += chunk.length) > most) return giveUp(tooLarge());
      chunks.push(chunk);
      timer?.refresh();
    };
    const onBreak = (): unknown => stream.readableEnded || giveUp(endedEarly());
    stream.on('data', keep).on('close', onBreak).on('error', onBreak).resume();
    stream.on('end', () => {
      clearTimeout(timer);
      resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks));
    });
    // A small body comes with its headers, and has flowed by then. It needs no timer.
    process.nextTick(() => {
      if (size !== expected && size <= most && stream.readable)
        timer = setTimeout(() => giveUp(stalled(timeout)), timeout);
    });
  });
}

/** Bytes that flow by are lost to this reader, who must not take what is left for the whole body. */
function hasMore(stream: Readable): boolean {
  if (!(stream.readableFlowing && stream.readableDidRead)) return !stream.readableEnded;
  throw new PlinthError(
    'E_BODY_CONSUMED',
    'The body has been discarded, or taken by other code. Read it before the response is sent.',
  );
}

const EVENTS = ['readable', 'end', 'close', 'error'];

function progress(stream: Readable, timeout: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const stopListening = (): void => {
      clearTimeout(timer);
      for (const event of EVENTS) stream.off(event, goOn);
    };
    const goOn = (): void => {
      stopListening();
      resolve();
    };
    const timer = setTimeout(() => {
      stopListening();
      reject(stalled(timeout));
    }, timeout);
    for (const event of EVENTS) stream.on(event, goOn);
  });
}

function stalled(timeout: number): HttpError {
  return new HttpError(408, phrase('limits.bodyTimeout', { milliseconds: timeout }));
}

function endedEarly(): HttpError {
  return new BadRequestError(phrase('body.endedEarly'), { code: 'request_aborted' });
}
