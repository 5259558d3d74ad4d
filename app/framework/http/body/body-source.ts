import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Awaitable } from '../../async.js';
import { PlinthError } from '../../plinth-error.js';

/** Where a body's bytes come from. */
export interface BodySource {
  /** The whole content, where it is at hand without waiting. */
  readonly content?: string | Buffer | undefined;
  readonly charset?: string | undefined;
  readonly size: number | null;
  readonly repeatable: boolean;
  /** A stream from the first byte. */
  open(): Readable;
  bytes(): Promise<Buffer>;
  /** Takes back all the bytes of a one-pass stream, for the next reader. */
  keep?(bytes: Buffer): void;
  /** Lets go of whatever the source holds open. */
  close?(): void;
}

export class MemorySource implements BodySource {
  constructor(readonly content: string | Buffer) {}

  get size(): number {
    return Buffer.byteLength(this.content);
  }

  get repeatable(): boolean {
    return true;
  }

  open(): Readable {
    return streamOf(() => this.content);
  }

  async bytes(): Promise<Buffer> {
    return typeof this.content === 'string' ? Buffer.from(this.content) : this.content;
  }
}

/** A file, or a range of one. Nothing is open until someone reads. */
export class FileSource implements BodySource {
  readonly repeatable = true;

  constructor(
    readonly path: string,
    readonly size: number | null = null,
    private readonly start = 0,
  ) {}

  open(): Readable {
    if (this.size === 0) return byteStream([]);
    const end = this.size === null ? Infinity : this.start + this.size - 1;
    return createReadStream(this.path, { start: this.start, end });
  }

  bytes(): Promise<Buffer> {
    return this.size === null ? readFile(this.path) : buffer(this.open());
  }
}

/** A stream. It passes once, unless `bytes()` comes first and keeps it in memory. */
export class StreamSource implements BodySource {
  content: Buffer | undefined;
  #whole: Promise<Buffer> | undefined;
  #taken = false;

  constructor(
    private readonly stream: Readable,
    private readonly knownSize: number | null = null,
  ) {
    // An error before anyone reads would end the process. The reader still gets it.
    stream.on('error', () => {});
  }

  get size(): number | null {
    return this.content?.length ?? this.knownSize;
  }

  get repeatable(): boolean {
    return this.#whole !== undefined;
  }

  open(): Readable {
    if (this.#whole) return streamOf(() => this.bytes());
    if (this.#taken) {
      throw new PlinthError(
        'E_BODY_CONSUMED',
        'This body is a stream that has already been read. Call bytes() or text() first to keep it in memory.',
      );
    }
    this.#taken = true;
    return this.stream.readableObjectMode || this.stream.readableEncoding
      ? byteStream(chunksOf(this.stream))
      : this.stream;
  }

  async bytes(): Promise<Buffer> {
    this.#whole ??= buffer(this.open());
    return (this.content = await this.#whole);
  }

  keep(bytes: Buffer): void {
    this.#whole ??= Promise.resolve((this.content = bytes));
  }

  close(): void {
    this.stream.destroy();
  }
}

/** A stream's own iterator does not close it before the first read, nor while a read is waiting. */
function chunksOf(stream: Readable): AsyncIterable<unknown> {
  const chunks = stream[Symbol.asyncIterator]();
  const close = (): Promise<IteratorResult<unknown>> => {
    stream.destroy();
    return Promise.resolve({ done: true, value: undefined });
  };
  return { [Symbol.asyncIterator]: () => ({ next: () => chunks.next(), return: close }) };
}

export function byteStream(chunks: Iterable<unknown> | AsyncIterable<unknown>): Readable {
  return Readable.from(chunks, { objectMode: false });
}

/** Asks for the content only once it is read, so that a failure has a listener, and gives a copy to change. */
export function streamOf(content: () => Awaitable<string | Buffer>): Readable {
  async function* copy(): AsyncGenerator<Buffer> {
    yield Buffer.from(await content());
  }
  return byteStream(copy());
}
