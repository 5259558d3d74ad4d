import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { setImmediate } from 'node:timers/promises';
import { MessageBody, type StreamInit } from '../http/body/message-body.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { PlinthError } from '../plinth-error.js';
import type { XmlOptions } from './options.js';

/** A string is always a path. Only a `URL` object is fetched. */
export type XmlSource = string | URL | UploadedFile | MessageBody | Uint8Array | StreamInit;

/** The most bytes that are worked on between two turns of the event loop. */
export const SLICE = 64 * 1024;

/** Any kind of source as slices of bytes, which it counts. */
export class Source {
  bytesRead = 0;
  totalBytes: number | null = null;
  /** What the source says of its own encoding. */
  charset: string | undefined;
  /** Whether the source gave strings, which are passed on as UTF-8 whatever they declare. */
  isText = false;
  /** Whether it is a file or in memory, and so can be read again. */
  isRepeatable = false;
  readonly #closing = new AbortController();
  readonly #abort = (): void => this.close();
  #halfPair = '';
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(
    private readonly input: XmlSource,
    readonly signal: AbortSignal | undefined,
    private readonly options: XmlOptions,
  ) {}

  async *slices(): AsyncGenerator<Buffer, void> {
    this.signal?.addEventListener('abort', this.#abort);
    const chunks = await this.#unlessClosed(this.#open(this.input));
    for (;;) {
      const next = await this.#unlessClosed(chunks.next());
      if (next.done) return;
      const chunk = this.#bytesOf(next.value);
      for (let at = 0; at < chunk.length; at += SLICE) {
        // A copy, because a stream may fill the same buffer again.
        const slice = Buffer.from(chunk.subarray(at, at + SLICE));
        // Bytes that are already in memory would otherwise be read without a pause.
        await setImmediate();
        this.bytesRead += slice.length;
        yield slice;
      }
    }
  }

  close(): void {
    this.signal?.removeEventListener('abort', this.#abort);
    this.#interrupt?.(this.signal?.reason);
    this.#closing.abort();
  }

  #bytesOf(chunk: unknown): Uint8Array {
    if (chunk instanceof Uint8Array) return chunk;
    if (typeof chunk !== 'string') throw invalid('A stream must give bytes or strings.');
    this.isText = true;
    const text = this.#halfPair + chunk;
    // A chunk may end between the two halves of a surrogate pair.
    this.#halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return Buffer.from(text.slice(0, text.length - this.#halfPair.length));
  }

  /** A stalled source may never answer, so closing does not wait for it. */
  #unlessClosed<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      work.then(resolve, reject);
      if (this.signal?.aborted || this.#closing.signal.aborted) this.close();
    });
  }

  #onClose(release: () => void): void {
    if (this.#closing.signal.aborted) release();
    else this.#closing.signal.addEventListener('abort', release);
  }

  async #open(input: XmlSource): Promise<AsyncIterator<unknown>> {
    if (input instanceof UploadedFile) return this.#open(input.getStream());
    if (input instanceof ReadableStream) return this.#open(Readable.fromWeb(input));
    if (typeof input === 'string') {
      if (/^\s*(?:https?:\/\/|<)/i.test(input))
        throw invalid('A string is a path. Give an address as new URL(text), and XML as Buffer.from(text).');
      const stats = await stat(input);
      if (stats.isDirectory()) throw invalid(`${input} is a folder. Give the path of a file.`);
      if (stats.isFile()) [this.totalBytes, this.isRepeatable] = [stats.size, true];
      return this.#open(createReadStream(input));
    }
    if (input instanceof URL) {
      const { download } = await import('./download.js');
      this.signal?.throwIfAborted();
      const { chunks, size, charset } = await download(input, this.#closing.signal, this.options);
      [this.totalBytes, this.charset] = [size, charset];
      return this.#open(chunks);
    }
    if (input instanceof Uint8Array) {
      [this.totalBytes, this.isRepeatable] = [input.length, true];
      return this.#open(Readable.from([input]));
    }
    if (input instanceof MessageBody) {
      [this.totalBytes, this.charset] = [input.getSize(), input.source.charset];
      this.isText = typeof input.source.content === 'string';
      this.isRepeatable = input.isSeekable();
      if (!this.isRepeatable) this.#onClose(() => input.source.close?.());
      return this.#open(input.stream());
    }
    if (!(Symbol.asyncIterator in Object(input)))
      throw invalid('The source must be a path, a URL, an upload, a message body, bytes or a stream.');

    const chunks = input[Symbol.asyncIterator]();
    if (input instanceof Readable) this.#onClose(() => input.on('error', () => {}).destroy());
    else this.#onClose(() => void Promise.resolve(chunks.return?.()).catch(() => {}));
    return chunks;
  }
}

function invalid(message: string): PlinthError {
  return new PlinthError('E_INVALID_SOURCE', message);
}
