import { isUtf8 } from 'node:buffer';
import { charsetOfBom, declaredCharset, findDecoder, isUtf8Label } from '../../http/charset.js';

export interface Decoded {
  text: string;
  /** Why only the ASCII in `text` can be trusted. That is enough to tell what kind of document it is. */
  doubt?: string | undefined;
}

const WIDE = /^utf-?(?:16|32)/i;
// Web servers add these whatever the file holds.
const SERVER_DEFAULT = /^(?:iso-8859-1|latin1)$/i;
const UTF_8_SEQUENCES = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;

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
  let doubt: string | undefined;
  const parts = bytes.toString('latin1').split(UTF_8_SEQUENCES);
  const decoded = parts.map((part) => {
    const piece = Buffer.from(part, 'latin1');
    if (isUtf8(piece)) return piece.toString();
    // Western words have an accent here and there. Whole words of such bytes are in another script.
    if (/[\x80-\xff]{5}/.test(part.replaceAll(/(.)\1+/gs, '$1')))
      doubt = 'is not UTF-8, and names no other charset';
    return western(piece);
  });
  return { text: decoded.join(''), doubt };
}
