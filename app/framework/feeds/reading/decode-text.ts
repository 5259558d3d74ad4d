import { isUtf8 } from 'node:buffer';
import { charsetOfBom, declaredCharset, findDecoder, isUtf8Label } from '../../http/text/charset.js';

export interface Decoded {
  text: string;
  /** Why only the ASCII in `text` can be trusted. That is enough to tell what kind of document it is. */
  doubt?: string | undefined;
  /** A likelier reading than `text`, on which ids still rest. */
  mended?: string | undefined;
}

const WIDE = /^utf-?(?:16|32)/i;
// Web servers add these whatever the file holds.
const SERVER_DEFAULT = /^(?:iso-8859-1|latin1)$/i;
const UTF_8_SEQUENCES = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;
const SHORT_WORD = /[\x80-\xff]{4,}|(?<![a-z])[\x80-\xff]{3}(?![a-z])/gi;
// Of Windows-1252: quotes, dashes, the no-break space and the like.
const PUNCTUATION = /[\x80\x82\x84\x85\x91-\x97\x99\xa0\xa1\xab\xbb\xbf]/g;

/**
 * A document's text. Unlike a request's body, a feed is not taken at its word: what its bytes show counts for
 * more than `charset`, and that for more than its declaration.
 */
export function decodeText(bytes: Buffer, charset: string | undefined): Decoded {
  const marked = charsetOfBom(bytes);
  const shown = marked ?? declaredCharset(bytes);
  if (shown && WIDE.test(shown)) return { text: findDecoder(shown)!(bytes) };

  const labels = legacyLabels(bytes, charset);
  // Legacy text is all but never valid UTF-8 by chance, except in ISO 2022, which keeps to seven bits.
  if (isUtf8(bytes) && !labels.some((label) => label.includes('2022'))) return { text: bytes.toString() };
  const decoder = labels.map(findDecoder).find(Boolean);
  if (decoder) return { text: decoder(marked ? bytes.subarray(3) : bytes) };
  if (labels.length === 0) return decodeMixed(bytes);
  return { text: decodeMixed(bytes).text, doubt: `is in the charset "${labels[0]}", which is unknown` };
}

/** The charsets outside Unicode that the document is said to be in, the likelier first. */
function legacyLabels(bytes: Buffer, charset: string | undefined): string[] {
  const declared = declaredCharset(bytes.subarray(Math.max(bytes.indexOf('<?xml'), 0)));
  const labels = SERVER_DEFAULT.test(charset ?? '') ? [declared, charset] : [charset, declared];
  return labels.filter((label): label is string => !!label && !isUtf8Label(label) && !WIDE.test(label));
}

/** What claims to be UTF-8, but is Windows-1252 in part or in whole. */
function decodeMixed(bytes: Buffer): Decoded {
  const western = findDecoder('windows-1252')!;
  const binary = bytes.toString('latin1');
  const decoded = binary.split(UTF_8_SEQUENCES).map((part) => {
    const piece = Buffer.from(part, 'latin1');
    return isUtf8(piece) ? piece.toString() : western(piece);
  });
  const doubt = isAnotherScript(binary) ? 'is not UTF-8, and names no other charset' : undefined;
  return { text: decoded.join(''), doubt, mended: isUtf8ByChance(binary) ? western(bytes) : undefined };
}

/** An accented letter and the punctuation after it can spell a UTF-8 sequence, as they do in `„groß“`. */
function isUtf8ByChance(binary: string): boolean {
  const sequences = binary.split(UTF_8_SEQUENCES).filter((_, at) => at % 2 === 1);
  const isChance = (sequence: string): boolean =>
    !/^[\xc2-\xc5\xe2]/.test(sequence) && sequence.slice(1).replaceAll(PUNCTUATION, '') === '';
  return sequences.length > 0 && sequences.every(isChance);
}

/** Western words have an accent here and there. Whole words of such bytes are in another script. */
function isAnotherScript(binary: string): boolean {
  const strays = binary.replaceAll(new RegExp(UTF_8_SEQUENCES, 'g'), ' ');
  if (/[\x80-\xff]{5}/.test(strays.replaceAll(/(.)\1+/gs, '$1'))) return true;

  // A short word proves less, so such words must hold most of the high bytes, and few of those be UTF-8.
  const words = (binary.match(SHORT_WORD) ?? []).filter(
    (word) => !isUtf8(Buffer.from(word, 'latin1')) && new Set(word.replaceAll(PUNCTUATION, '')).size >= 2,
  );
  const count = (text: string): number => text.replaceAll(/[^\x80-\xff]+/g, '').length;
  return count(words.join('')) * 2 > count(binary) && count(strays) * 2 >= count(binary);
}
