import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { byteStream, type BodySource } from '../http/body/body-source.js';
import { PlinthError } from '../plinth-error.js';
import { replaced, type ByteRange, type FileInfo, type Store } from './store.js';

/** A stored file, or a range of one. Nothing is open until someone reads, and all passes give the same version. */
export class StoredSource implements BodySource {
  readonly repeatable = true;
  readonly #range: Required<ByteRange> | undefined;
  #wasOpened = false;

  constructor(
    private readonly store: Store,
    private readonly key: string,
    private info: FileInfo,
    { start = 0, end = Infinity }: ByteRange,
  ) {
    const last = Math.min(end, Number.MAX_SAFE_INTEGER);
    if (!Number.isInteger(start) || !Number.isInteger(last) || start < 0 || last < start) {
      throw new PlinthError(
        'E_INVALID_POSITION',
        `Cannot read from byte ${start} to ${end}. Give whole numbers from 0, with the end not before the start.`,
      );
    }
    this.#range = start === 0 && end === Infinity ? undefined : { start, end: last };
  }

  get size(): number {
    const { start = 0, end = Infinity } = this.#range ?? {};
    return Math.max(0, Math.min(end + 1, this.info.size) - start);
  }

  open(): Readable {
    return byteStream(this.#chunks());
  }

  bytes(): Promise<Buffer> {
    return buffer(this.open());
  }

  async *#chunks(): AsyncGenerator<Buffer> {
    if (this.size === 0) return;
    const range = this.#range && { start: this.#range.start, end: this.#range.start + this.size - 1 };
    const file = await this.store.open(this.key, range);
    // The first pass over a whole file has promised nothing yet, so it takes the version that it finds.
    const isBound = this.#wasOpened || range !== undefined;
    if (!file || (isBound && file.info.etag !== this.info.etag)) {
      file?.stream.destroy();
      throw replaced(this.key);
    }
    this.info = file.info;
    this.#wasOpened = true;
    yield* file.stream;
  }
}
