import { crc32 } from 'node:zlib';
import type { ByteReader } from './byte-reader.js';
import { cutShort, inflate } from './inflate.js';
import { isFaultOfFile, quote, XmlError } from './xml-error.js';

// The layout is that of PKWARE's APPNOTE. Entries are read by their own headers, front to back, because the
// directory is at the end of the archive, where a stream cannot seek.
const ENTRY = 'PK\x03\x04';
const DESCRIPTOR = 'PK\x07\x08';
const DIRECTORY = ['PK\x01\x02', 'PK\x05\x06', 'PK\x06\x06'];
const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Readonly<Record<number, string>> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA' };
const [ENCRYPTED, HAS_DESCRIPTOR] = [0b1, 0b1000];
const ZIP64_FIELD = 1;
const FOUR_GIB = 2 ** 32;

interface Header {
  name: string;
  method: number;
  isEncrypted: boolean;
  checksum: number;
  packedSize: number;
  /** Whether the checksum and the sizes follow the data, as they do when the archive was itself streamed. */
  hasDescriptor: boolean;
}

export function isZip(start: Buffer): boolean {
  return [ENTRY, ...DIRECTORY].includes(signatureOf(start));
}

/** The files of an archive. Each must be read to its end, or its fault, before the next. */
export async function* zipEntries(input: ByteReader): AsyncGenerator<[name: string, content: ByteReader]> {
  for (;;) {
    const signature = signatureOf(await exactly(input, 4));
    if (DIRECTORY.includes(signature)) return;
    if (signature !== ENTRY) throw damaged('an entry has no header');
    const header = await readHeader(input);
    const progress = { isAtEnd: false };
    yield [header.name, input.inner(contentOf(header, input, progress))];
    if (!progress.isAtEnd) throw damaged(`no file after ${quote(header.name)} can be found`);
  }
}

async function readHeader(input: ByteReader): Promise<Header> {
  const fixed = await exactly(input, 26);
  const name = (await exactly(input, fixed.readUInt16LE(22))).toString();
  const extra = await exactly(input, fixed.readUInt16LE(24));
  const [flags, method] = [fixed.readUInt16LE(2), fixed.readUInt16LE(4)];

  let packedSize = fixed.readUInt32LE(14);
  for (let at = 0; at + 20 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === ZIP64_FIELD && packedSize === FOUR_GIB - 1)
      packedSize = Number(extra.readBigUInt64LE(at + 12));
  }
  const [isEncrypted, hasDescriptor] = [(flags & ENCRYPTED) !== 0, (flags & HAS_DESCRIPTOR) !== 0];
  return { name, method, isEncrypted, checksum: fixed.readUInt32LE(10), packedSize, hasDescriptor };
}

/** Where it can, it passes the rest of an entry before it throws, so that the next one can be read. */
async function* contentOf(
  header: Header,
  input: ByteReader,
  progress: { isAtEnd: boolean },
): AsyncGenerator<Buffer, void> {
  const refusal = refusalOf(header);
  const isDeflated = header.method === DEFLATED && !refusal;
  // Deflate marks its own end, which is all there is to go by where the size comes after the data.
  const isBounded = !(isDeflated && header.hasDescriptor);
  const data = header.hasDescriptor ? upToDescriptor(input) : upToSize(input, header.packedSize);
  const packed = isBounded ? input.inner(data) : input;
  let checksum = 0;
  let fault = refusal;
  try {
    for await (const chunk of refusal ? [] : isDeflated ? inflate(packed, 'zip') : data) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    if (!isBounded || !isFaultOfFile(error)) throw error;
    fault = error;
  }
  if (isBounded) await packed.skipRest();
  const expected = header.hasDescriptor ? await readDescriptor(input) : header.checksum;
  progress.isAtEnd = true;
  if (fault) throw fault;
  if (checksum !== expected) throw damaged(`${quote(header.name)} does not match its checksum`);
}

function refusalOf({ name, method, isEncrypted }: Header): XmlError | undefined {
  if (!isEncrypted && (method === STORED || method === DEFLATED)) return undefined;
  const how = isEncrypted
    ? 'protected by a password'
    : `packed with ${OTHER_METHODS[method] ?? `zip method ${method}`}`;
  return new XmlError('unsupported_format', `${quote(name)} is ${how}. Unpack it first.`);
}

async function* upToSize(input: ByteReader, size: number): AsyncGenerator<Buffer, void> {
  for (let left = size; left > 0;) {
    const chunk = await exactly(input, Math.min(left, (await input.peek(1)).length || 1));
    left -= chunk.length;
    yield chunk;
  }
}

/** Stored data of unknown size ends at the first descriptor that states the size so far. */
async function* upToDescriptor(input: ByteReader): AsyncGenerator<Buffer, void> {
  for (let size = 0; ;) {
    const ahead = await input.peek(12);
    if (ahead.length < 12) throw cutShort('zip');
    if (signatureOf(ahead) === DESCRIPTOR && ahead.readUInt32LE(8) === size % FOUR_GIB) return;
    const next = ahead.indexOf(DESCRIPTOR, 1);
    const chunk = await input.take(next === -1 ? ahead.length - 3 : next);
    size += chunk.length;
    yield chunk;
  }
}

/** Gives the checksum. The signature is optional, and writers disagree on when the sizes take 8 bytes each. */
async function readDescriptor(input: ByteReader): Promise<number> {
  if (signatureOf(await input.peek(4)) === DESCRIPTOR) await input.take(4);
  const checksum = (await exactly(input, 12)).readUInt32LE(0);
  if (!isZip(await input.peek(4))) await exactly(input, 8);
  return checksum;
}

async function exactly(input: ByteReader, length: number): Promise<Buffer> {
  const bytes = await input.take(length);
  if (bytes.length < length) throw cutShort('zip');
  return bytes;
}

function signatureOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 4);
}

function damaged(reason: string): XmlError {
  return new XmlError('invalid_archive', `The zip data is damaged: ${reason}.`);
}
