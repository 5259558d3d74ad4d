import { DocumentParser, type Visitor } from './document-parser.js';
import type { XmlOptions } from './options.js';
import type { Piece } from './pieces.js';
import { XmlError } from './xml-error.js';

/**
 * Takes `visitor` through the documents. It pauses after each piece, and once more before it throws, so that
 * the caller can take what was complete before the fault.
 */
export async function* walk(
  pieces: AsyncIterable<Piece>,
  visitor: Visitor,
  options: XmlOptions,
): AsyncGenerator<void> {
  let parser: DocumentParser | undefined;
  try {
    for await (const { text, entry } of pieces) {
      options.signal?.throwIfAborted();
      parser ??= new DocumentParser(visitor, options, entry);
      if (text === null) {
        parser.end();
        parser = undefined;
      } else parser.write(text);
      yield;
    }
  } catch (error) {
    yield;
    options.signal?.throwIfAborted();
    if (!(error instanceof XmlError) || error.position || !parser) throw error;
    // Unpacking and decoding know nothing of lines.
    const cause = error.cause === undefined ? {} : { cause: error.cause };
    throw new XmlError(error.code, error.message, { ...cause, position: parser.position });
  }
}
