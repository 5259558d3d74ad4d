import { isUtf8 } from 'node:buffer';
import { load } from '../../commonjs.js';
import { phrase } from '../../wording/wording.js';
import { BadRequestError, UnsupportedMediaTypeError } from '../http-error.js';

export type Decoder = (bytes: Buffer) => string;

const UTF_8 = /^(?:utf[-_]?8|utf8mb4|(?:us-)?ascii)$/i;
// Browsers and most servers mean Windows-1252 when they say Latin-1.
const LATIN_1 = /^(?:iso[-_]?8859[-_]?1|latin[-_]?1|l1)$/i;
// iconv-lite knows these too, but they are no charsets, or can hide markup from a filter.
const REFUSED = /^(?:hex|base64|binary|internal|.*utf7.*)$/;

/** The charset that a byte-order mark at the start of `bytes` stands for. */
export function charsetOfBom(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe)
    return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return 'utf-32be';
  return undefined;
}

/** The charset that an XML document's first bytes give away or declare. */
export function declaredCharset(bytes: Buffer): string | undefined {
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(
    bytes.toString('latin1', 0, 256),
  )?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says.
  return /^utf-?(?:16|32)/i.test(declared ?? '') ? undefined : declared;
}

export function isUtf8Label(charset: string): boolean {
  return UTF_8.test(charset);
}

/** A decoder for `charset` that keeps a byte-order mark. Its tables load on first use. */
export function findDecoder(charset: string): Decoder | undefined {
  if (isUtf8Label(charset)) return (bytes) => bytes.toString();
  if (REFUSED.test(charset.toLowerCase().replaceAll(/[^a-z\d]/g, ''))) return undefined;

  const iconv = load('iconv-lite');
  const label: string = LATIN_1.test(charset) ? 'windows-1252' : charset;
  if (iconv.encodingExists(label)) return (bytes) => iconv.decode(bytes, label, { stripBOM: false });
  try {
    const decoder = new TextDecoder(charset, { ignoreBOM: true });
    return (bytes) => decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A decoder for what a client sent: an unknown charset is a 415, and broken UTF-8 a 400. */
export function strictDecoder(charset = 'utf-8'): Decoder {
  if (isUtf8Label(charset)) return decodeUtf8;
  const decoder = findDecoder(charset);
  if (decoder) return decoder;
  throw new UnsupportedMediaTypeError(phrase('body.unsupportedCharset', { charset }), {
    code: 'unsupported_charset',
  });
}

/** Decodes a whole document. A byte-order mark overrules the label, and is dropped. */
export function decodeDocument(bytes: Buffer, charset: string | undefined): string {
  const labelled = charset === undefined ? decodeUtf8 : strictDecoder(charset);
  const marked = charsetOfBom(bytes);
  return marked ? strictDecoder(marked)(bytes).slice(1) : labelled(bytes);
}

function decodeUtf8(bytes: Buffer): string {
  const text = bytes.toString();
  // Broken bytes decode to U+FFFD, so text without one needs no second look.
  if (!text.includes('\uFFFD') || isUtf8(bytes)) return text;
  throw new BadRequestError(phrase('body.invalidUtf8'), { code: 'invalid_encoding' });
}
