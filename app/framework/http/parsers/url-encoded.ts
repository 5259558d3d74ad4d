import { charsetOfBom, decodeDocument, strictDecoder, type Decoder } from '../charset.js';
import { percentDecode } from '../percent-encoding.js';
import type { Field } from './field-tree.js';

/** A query's fields. As in a browser, bytes that are not UTF-8 become U+FFFD. */
export function queryFields(query: string): Iterable<Field> {
  return fieldsOf(query, (bytes) => bytes.toString());
}

/** A form body's fields, in the charset that the header or a `_charset_` field names. */
export function formFields(bytes: Buffer, charset: string | undefined): Iterable<Field> {
  // A form saved as a file may have a byte-order mark and a last line break, which no browser sends.
  const marked = charsetOfBom(bytes) !== undefined;
  const source = marked ? Buffer.from(decodeDocument(bytes, charset)) : bytes;
  const text = source.toString('latin1').replace(/\r?\n$/, '');
  const label = marked ? undefined : (charset ?? /(?:^|&)_charset_=([\w-]+)/.exec(text)?.[1]);
  return fieldsOf(text, strictDecoder(label));
}

// URLSearchParams reads UTF-8 alone, and all at once. Here `text` has one character for each byte.
function* fieldsOf(text: string, decode: Decoder): Generator<Field> {
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const equals = pair.indexOf('=');
    if (equals < 0) yield [unescape(pair, decode), ''];
    else yield [unescape(pair.slice(0, equals), decode), unescape(pair.slice(equals + 1), decode)];
  }
}

function unescape(text: string, decode: Decoder): string {
  return /^[\w.[\]-]*$/.test(text) ? text : decode(percentDecode(text.replaceAll('+', ' ')));
}
