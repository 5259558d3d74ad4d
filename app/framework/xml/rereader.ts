import type { XmlOptions } from './options.js';
import { piecesOf, type Piece } from './pieces.js';
import { Source, type XmlSource } from './source.js';

/** Opening a file in an archive takes about as long as reading this many characters. */
const DOCUMENT_COST = 8 * 1024;
const MOST_ENTRIES = 100;

/** Reads the start of a source twice. A file is opened again. A stream passes once, so its pieces are kept. */
export class Rereader {
  /** Characters that this pass has given, and how many of them came before the last piece. */
  size = 0;
  passed = 0;
  hasEnded = false;
  readonly entries = new Set<string>();
  readonly #kept: Piece[] = [];
  #source: Source;
  #pieces: AsyncGenerator<Piece, void>;

  constructor(
    private readonly input: XmlSource,
    private readonly options: XmlOptions,
  ) {
    this.#source = new Source(input, options.signal, options);
    this.#pieces = piecesOf(this.#source, options);
  }

  /** Known once the first piece has been read. */
  get isFile(): boolean {
    return this.#source.isRepeatable;
  }

  async *first(wantsMore: () => boolean): AsyncGenerator<Piece> {
    for await (const piece of this.#read(wantsMore)) {
      if (!this.isFile) this.#kept.push(piece);
      if (piece.entry !== undefined && this.entries.size < MOST_ENTRIES) this.entries.add(piece.entry);
      yield piece;
    }
  }

  async *again(wantsMore: () => boolean): AsyncGenerator<Piece> {
    if (this.isFile) {
      await this.close();
      this.#source = new Source(this.input, this.options.signal, this.options);
      this.#pieces = piecesOf(this.#source, this.options);
      this.size = 0;
    }
    yield* this.#kept;
    yield* this.#read(wantsMore);
  }

  async close(): Promise<void> {
    this.#source.close();
    await this.#pieces.return();
  }

  async *#read(wantsMore: () => boolean): AsyncGenerator<Piece> {
    while (wantsMore()) {
      const { done, value } = await this.#pieces.next();
      if (done) return void (this.hasEnded = true);
      this.passed = this.size;
      this.size += value.text?.length ?? DOCUMENT_COST;
      yield value;
    }
  }
}
