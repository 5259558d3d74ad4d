import { isUtf8 } from 'node:buffer';
import { charsetOfBom, findDecoder, isUtf8Label } from '../../http/charset.js';
import { declaredCharset } from '../../http/parsers/xml.js';
import { PlinthError } from '../../plinth-error.js';

// Web servers add these whatever the file holds.
const SERVER_DEFAULT = /^(?:iso-8859-1|latin1)$/i;
const UTF_8_SEQUENCES = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;

/** A document's text. What its bytes show counts for more than `charset`, and that for more than its declaration. */
export function decodeText(content: Uint8Array, charset: string | undefined): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const wide = charsetOfBom(bytes) ?? charsetOfZeros(bytes);
  if (wide && wide !== 'utf-8') return findDecoder(wide)!(bytes);

  const declared = declaredCharset(bytes.subarray(Math.max(bytes.indexOf('<?xml'), 0)));
  const labels = SERVER_DEFAULT.test(charset ?? '') ? [declared, charset] : [charset, declared];
  const legacy = labels.filter((label) => label && !isUtf8Label(label) && !/^utf-?(?:16|32)/i.test(label));
  const decoder = legacy.map((label) => findDecoder(label!)).find(Boolean);
  // Legacy text is all but never valid UTF-8 by chance, except in a charset that keeps to seven bits.
  if (isUtf8(bytes) && !/2022/.test(legacy.join())) return bytes.toString();
  if (decoder) return decoder(wide ? bytes.subarray(3) : bytes);
  if (legacy[0]) throw unreadable(`is in the charset "${legacy[0]}", which is unknown`);
  return decodeMixed(bytes);
}

function charsetOfZeros(bytes: Buffer): string | undefined {
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] && bytes[2] === 0 ? 'utf-16be' : undefined;
}

/** What claims to be UTF-8, but is Windows-1252 in part or in whole. */
function decodeMixed(bytes: Buffer): string {
  const western = findDecoder('windows-1252')!;
  const parts = bytes.toString('latin1').split(UTF_8_SEQUENCES);
  const decoded = parts.map((part, at) => {
    const piece = Buffer.from(part, 'latin1');
    if (at % 2 === 1 && isUtf8(piece)) return piece.toString();
    // Western words have an accent here and there. Whole words of such bytes are in another script.
    if (/[\x80-\xff]{5}/.test(part.replaceAll(/(.)\1+/gs, '$1')))
      throw unreadable('is not UTF-8, and names no other charset');
    return western(piece);
  });
  return decoded.join('');
}

function unreadable(problem: string): PlinthError {
  return new PlinthError(
    'E_INVALID_FEED',
    `The document ${problem}. Pass its { charset }, such as 'windows-1251'.`,
  );
}
