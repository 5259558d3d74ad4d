import { charsetOfBom, decodeDocument, strictDecoder, type Decoder } from '../text/charset.js';
import { percentDecode } from '../text/percent-encoding.js';
import type { Field } from './field-tree.js';

const WIDE = /^(?:utf[-_]?(?:16|32)|ucs)/i;

/** A query's fields. As in a browser, bytes that are not UTF-8 become U+FFFD. */
export function queryFields(query: string): Iterable<Field> {
  return fieldsOf(query, (bytes) => bytes.toString());
}

/** A form body's fields, in the charset that the header or a `_charset_` field names. */
export function formFields(bytes: Buffer, charset: string | undefined): Iterable<Field> {
  const isWide = charset !== undefined && bytes.includes(0) && WIDE.test(charset);
  if (isWide || charsetOfBom(bytes)) {
    return fieldsOf(textOf(Buffer.from(decodeDocument(bytes, charset))), strictDecoder());
  }
  const text = textOf(bytes);
  return fieldsOf(text, strictDecoder(charset ?? /(?:^|&)_charset_=([\w-]+)/.exec(text)?.[1]));
}

/** A form body's fields, read as a query's are, so that no bytes are refused. */
export function looseFormFields(bytes: Buffer): Iterable<Field> {
  return queryFields(textOf(bytes));
}

/** A form saved as a file may have a byte-order mark and line breaks at its end, which no browser sends. */
function textOf(bytes: Buffer): string {
  const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const content = text.trimEnd();
  return content + text.slice(content.length).replace(/[\r\n].*/s, '');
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
