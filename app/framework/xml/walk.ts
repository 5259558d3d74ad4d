import { DocumentParser, type Visitor } from './document-parser.js';
import type { XmlOptions } from './options.js';
import type { Piece } from './pieces.js';
import { RecoveringParser } from './recovery/recovering-parser.js';
import { isFaultOfFile, quote, XmlError, type XmlPosition } from './xml-error.js';

/**
 * Takes `visitor` through the documents. It pauses after each piece, and once more before it throws, so that
 * the caller can take what was complete before the fault.
 */
export async function* walk(
  pieces: AsyncIterable<Piece>,
  visitor: Visitor,
  options: XmlOptions,
): AsyncGenerator<void> {
  const reader = options.recover
    ? new RecoveringReader(visitor, options)
    : new StrictReader(visitor, options);
  try {
    for await (const piece of pieces) {
      options.signal?.throwIfAborted();
      reader.read(piece);
      yield;
    }
    if (reader instanceof RecoveringReader) reader.end();
  } catch (error) {
    yield;
    options.signal?.throwIfAborted();
    throw error instanceof XmlError ? located(error, reader.parser?.position) : error;
  }
}

/** Stops at the first fault. */
class StrictReader {
  parser: DocumentParser | undefined;

  constructor(
    private readonly visitor: Visitor,
    private readonly options: XmlOptions,
  ) {}

  read({ text, entry, fault }: Piece): void {
    if (fault) throw fault;
    this.parser ??= new DocumentParser(this.visitor, this.options, entry);
    if (text !== null) return this.parser.write(text);
    this.parser.end();
    this.parser = undefined;
  }
}

/** Goes on to an archive's next file where one is beyond repair. */
class RecoveringReader {
  parser: RecoveringParser | undefined;
  #isSkipping = false;
  #foundXml = false;
  #firstFault: XmlError | undefined;

  constructor(
    private readonly visitor: Visitor,
    private readonly options: XmlOptions,
  ) {}

  read(piece: Piece): void {
    try {
      if (!this.#isSkipping) this.#parse(piece);
    } catch (error) {
      if (!isFaultOfFile(error)) throw error;
      this.#skip(located(error, this.parser?.position), piece.entry);
    }
    this.#foundXml ||= this.parser?.hasRoot ?? false;
    if (piece.text === null) [this.parser, this.#isSkipping] = [undefined, false];
  }

  /** To have skipped everything is no recovery. */
  end(): void {
    if (this.#firstFault && !this.#foundXml) throw this.#firstFault;
  }

  #parse({ text, entry, fault }: Piece): void {
    if (fault) {
      this.parser?.flush();
      throw fault;
    }
    this.parser ??= new RecoveringParser(this.visitor, this.options, entry);
    if (text === null) this.parser.end();
    else this.parser.write(text);
  }

  #skip(fault: XmlError, entry: string | undefined): void {
    const { code, message, position } = fault;
    const hasRead = this.parser?.hasRoot ?? false;
    const isDamage = code === 'truncated' || code === 'invalid_archive';
    if (entry === undefined && !(isDamage && (hasRead || this.#foundXml))) throw fault;
    const outcome = hasRead || entry === undefined ? 'Reading stopped there' : `${quote(entry)} was skipped`;
    this.options.onRepair?.({ code, message: `${message} ${outcome}.`, position, lost: true });
    this.visitor.reset();
    this.#firstFault ??= fault;
    this.#isSkipping = true;
  }
}

/** Unpacking and decoding know nothing of lines. */
function located(error: XmlError, position: XmlPosition | undefined): XmlError {
  if (error.position || !position) return error;
  const cause = error.cause === undefined ? {} : { cause: error.cause };
  return new XmlError(error.code, error.message, { ...cause, position });
}
