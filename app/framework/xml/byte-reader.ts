/** Chunks of bytes that can be looked at before they are taken. */
export class ByteReader {
  #ahead: Buffer = Buffer.alloc(0);

  constructor(
    private readonly chunks: AsyncIterator<Buffer, void>,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** A reader of what this one packs. It heeds the signal too, since a few bytes may unpack to very many. */
  inner(chunks: AsyncIterator<Buffer, void>): ByteReader {
    return new ByteReader(chunks, this.signal);
  }

  /** The next chunk, or `undefined` at the end. */
  async next(): Promise<Buffer | undefined> {
    const chunk = await this.peek(1);
    this.#ahead = chunk.subarray(chunk.length);
    return chunk.length > 0 ? chunk : undefined;
  }

  /** At least `length` bytes, which stay to be read. Fewer come only at the end. */
  async peek(length: number): Promise<Buffer> {
    while (this.#ahead.length < length) {
      const { done, value } = await this.chunks.next();
      this.signal?.throwIfAborted();
      if (done) break;
      this.#ahead = join(this.#ahead, value);
    }
    return this.#ahead;
  }

  /** Exactly `length` bytes. Fewer come only at the end. */
  async take(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    this.#ahead = bytes.subarray(length);
    return bytes.subarray(0, length);
  }

  putBack(bytes: Buffer): void {
    this.#ahead = join(bytes, this.#ahead);
  }

  async skipRest(): Promise<void> {
    while (await this.next());
  }
}

export function join(first: Buffer, second: Buffer): Buffer {
  if (first.length === 0) return second;
  return second.length === 0 ? first : Buffer.concat([first, second]);
}
