import { ByteReader } from './byte-reader.js';
import { decode } from './decode.js';
import type { XmlOptions } from './options.js';
import type { Source } from './source.js';
import { documentsIn } from './unpack.js';
import { isFaultOfFile, type XmlError } from './xml-error.js';

export interface Piece {
  /** `null` ends a document. Another may follow in an archive. */
  text: string | null;
  entry: string | undefined;
  /** Why the document ends early, or cannot be read at all. */
  fault?: XmlError;
}

/** The text in `source`, unpacked and decoded. */
export async function* piecesOf(source: Source, options: XmlOptions): AsyncGenerator<Piece, void> {
  const input = new ByteReader(source.slices(), source.signal);
  for await (const file of documentsIn(input, options.entry)) {
    const { entry } = file;
    try {
      if ('fault' in file) throw file.fault;
      // What a source says of its encoding is about its own bytes, not about the files that they pack.
      const stated = file.content === input ? source.charset : undefined;
      const label = source.isText ? 'utf-8' : (options.encoding ?? stated);
      yield { text: '', entry };
      for await (const text of decode(file.content, label, options)) yield { text, entry };
      yield { text: null, entry };
    } catch (fault) {
      if (!isFaultOfFile(fault)) throw fault;
      yield { text: null, entry, fault };
    }
  }
}
