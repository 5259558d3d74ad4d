import { ByteReader } from './byte-reader.js';
import { decode } from './decode.js';
import type { Source } from './source.js';
import { unpack } from './unpack.js';

export interface Piece {
  /** `null` ends a document. Another may follow in a zip archive. */
  text: string | null;
  entry: string | undefined;
}

/** The text in `source`, unpacked and decoded. */
export async function* piecesOf(source: Source, encoding: string | undefined): AsyncGenerator<Piece, void> {
  const input = new ByteReader(source.slices(), source.signal);
  for await (const { content, entry } of unpack(input)) {
    // What a source says of its encoding is about its own bytes, not about the files that they pack.
    const label = source.isText ? 'utf-8' : (encoding ?? (content === input ? source.charset : undefined));
    yield { text: '', entry };
    for await (const text of decode(content, label)) yield { text, entry };
    yield { text: null, entry };
  }
}
