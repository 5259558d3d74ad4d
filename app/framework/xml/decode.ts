import { isUtf8 } from 'node:buffer';
import { load } from '../commonjs.js';
import { charsetOfBom, declaredCharset, findDecoder, isUtf8Label } from '../http/text/charset.js';
import { join, type ByteReader } from './byte-reader.js';
import type { XmlOptions } from './options.js';
import { quote, XmlError } from './xml-error.js';

const DECLARATION_SIZE = 256;
const MOST_HELD = 4096;
const REPLACEMENT = '\ufffd';
const ISO_8859 = /^(?:iso[-_]?8859|latin|l\d)/i;
// Only in these can the replacement character be meant. In the others it marks bytes that are not valid.
const ALL_OF_UNICODE = /^(?:utf|ucs|unicode|gb[-_]?18030)/i;

/**
 * With `recover`, a byte that is not UTF-8 becomes the code unit `STRAY + byte`, and what another encoding lacks
 * becomes `STRAY`. Valid text never has these alone, so the parser can repair them and tell their place.
 */
export const STRAY = 0xdc00;

type Mode = Pick<XmlOptions, 'recover'>;

interface StreamDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** A document's text, by its byte-order mark, else by `label`, else by its declaration, else as UTF-8. */
export async function* decode(
  input: ByteReader,
  label: string | undefined,
  mode: Mode,
): AsyncGenerator<string> {
  const peeked = await peekDeclaration(input);
  const start = mode.recover ? withoutJunk(peeked) : peeked;
  const marked = charsetOfBom(peeked);
  // An image or a spreadsheet would else be reported as text in the wrong encoding.
  if (!marked && start[0]! >= 0x80)
    throw new XmlError('invalid_xml', 'This is not XML: it does not start with "<".');
  const charset = marked ?? label ?? declaredCharset(start) ?? 'utf-8';
  yield* isUtf8Label(charset) ? decodeUtf8(input, mode) : decodeOther(input, charset, mode);
}

/** The bytes up to the end of any declaration. It waits for no more, since a stream may pause after that. */
async function peekDeclaration(input: ByteReader): Promise<Buffer> {
  let start = await input.peek(4);
  while (start.length < DECLARATION_SIZE && !start.includes('>')) {
    const longer = await input.peek(start.length + 1);
    if (longer.length === start.length) break;
    start = longer;
  }
  return start;
}

/** From the declaration on, if it is the first markup. */
function withoutJunk(start: Buffer): Buffer {
  const junk = /^[^<>]*(?=<\?xml\s)/.exec(start.toString('latin1', 0, DECLARATION_SIZE));
  return start.subarray(junk?.[0].length);
}

async function* decodeUtf8(input: ByteReader, { recover }: Mode): AsyncGenerator<string> {
  let held: Buffer = Buffer.alloc(0);
  for (let chunk; (chunk = await input.next());) {
    const bytes = join(held, chunk);
    const whole = bytes.subarray(0, bytes.length - unfinishedBytes(bytes));
    held = bytes.subarray(whole.length);
    if (isUtf8(whole)) yield whole.toString();
    else if (recover) yield withStrays(whole);
    else {
      const text = withStrays(whole);
      const at = text.search(/\p{Cs}/u);
      yield text.slice(0, at);
      throw invalid(
        'UTF-8',
        ` It has the byte 0x${(text.charCodeAt(at) - STRAY).toString(16).toUpperCase()}.`,
      );
    }
  }
  if (held.length > 0 && recover) yield withStrays(held);
  else if (held.length > 0) throw new XmlError('truncated', 'The document is cut short, inside a character.');
}

/** How many bytes at the end start a character that the next chunk has to finish. */
function unfinishedBytes(bytes: Buffer): number {
  for (let count = 1; count <= Math.min(3, bytes.length); count++) {
    const leadingOnes = Math.clz32(~(bytes.at(-count)! << 24));
    if (leadingOnes !== 1) return leadingOnes > count ? count : 0;
  }
  return 0;
}

function withStrays(bytes: Buffer): string {
  let [text, from] = ['', 0];
  for (let at = 0; at < bytes.length;) {
    const length = Math.clz32(~(bytes[at]! << 24));
    if (length === 0 || isUtf8(bytes.subarray(at, at + length))) at += length || 1;
    else {
      text += bytes.toString('utf8', from, at) + String.fromCharCode(STRAY + bytes[at]!);
      from = ++at;
    }
  }
  return text + bytes.toString('utf8', from);
}

async function* decodeOther(input: ByteReader, charset: string, { recover }: Mode): AsyncGenerator<string> {
  const decoder = streamDecoder(charset);
  for (;;) {
    const chunk = await input.next();
    const text = chunk ? decoder.write(chunk) : (decoder.end() ?? '');
    const fault = ALL_OF_UNICODE.test(charset) ? -1 : text.indexOf(REPLACEMENT);
    if (fault === -1) yield text;
    else if (recover) yield text.replaceAll(REPLACEMENT, String.fromCharCode(STRAY));
    else {
      yield text.slice(0, fault);
      throw invalid(charset);
    }
    if (!chunk) return;
  }
}

function streamDecoder(charset: string): StreamDecoder {
  const decodeWhole = findDecoder(charset);
  if (!decodeWhole)
    throw new XmlError('invalid_encoding', `The encoding ${quote(charset)} is not supported.`);
  // These take one byte a character, so every chunk stands alone, and Latin-1 means what it does in a request.
  if (ISO_8859.test(charset)) return { write: decodeWhole, end: () => '' };

  const iconv = load('iconv-lite');
  const label: string = charset;
  if (iconv.encodingExists(label)) return atCharacterEnds(iconv.getDecoder(label));
  const decoder = new TextDecoder(charset);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

/**
 * iconv-lite makes room for one UTF-16 unit a byte, so it drops text when a chunk starts with the last byte of
 * a GB18030 or Big5 character that needs two. An ASCII byte that is no digit always ends a character.
 */
function atCharacterEnds(decoder: StreamDecoder): StreamDecoder {
  let held: Buffer = Buffer.alloc(0);
  return {
    write(chunk) {
      const bytes = join(held, chunk);
      const end = bytes.findLastIndex((byte) => byte < 0x30 || (byte > 0x39 && byte < 0x80)) + 1;
      held = bytes.subarray(Math.max(end, bytes.length - MOST_HELD));
      return decoder.write(bytes.subarray(0, bytes.length - held.length));
    },
    end: () => decoder.write(held) + (decoder.end() ?? ''),
  };
}

function invalid(charset: string, detail = ''): XmlError {
  const fix = 'Name the real encoding in the XML declaration, or with the "encoding" option.';
  const other = 'For a few stray bytes, use the "recover" option.';
  return new XmlError('invalid_encoding', `The text is not valid ${charset}.${detail} ${fix} ${other}`);
}
