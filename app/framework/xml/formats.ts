import type { ByteReader } from './byte-reader.js';
import { XmlError } from './xml-error.js';
import { isZip } from './zip.js';

// Node 20 unpacks none of these, and their libraries either are native or take memory without a bound.
const OTHER_FORMATS = [
  { name: 'bzip2', magic: 'BZh', command: 'bzip2 -dc' },
  { name: 'xz', magic: '\xfd7zXZ', command: 'xz -dc' },
  { name: 'Zstandard', magic: '\x28\xb5\x2f\xfd', command: 'zstd -dc' },
  { name: 'LZ4', magic: '\x04\x22\x4d\x18', command: 'lz4 -dc' },
  { name: 'compress', magic: '\x1f\x9d', command: 'gzip -dc' },
  { name: '7-Zip', magic: '7z\xbc\xaf', command: '7z x -so' },
  { name: 'RAR', magic: 'Rar!', command: 'unrar p -inul' },
];
// A byte-order mark and white space, in an encoding of any width.
const LEAD = /^[\s\0\xef\xbb\xbf\xfe\xff]*/;

/** How `input` is packed, if in a way that can be read. */
export async function packingOf(input: ByteReader): Promise<'gzip' | 'zip' | 'tar' | undefined> {
  const start = await latin1(input, 6);
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (isZip(await input.peek(4))) return 'zip';
  // A stream of XML may pause before the place of tar's mark.
  if (/^(?:<|$)/.test(start.replace(LEAD, ''))) return undefined;
  return (await latin1(input, 262)).slice(257) === 'ustar' ? 'tar' : undefined;
}

export async function startsWithMarkup(input: ByteReader): Promise<boolean> {
  return (await latin1(input, 256)).replace(LEAD, '').startsWith('<');
}

export async function refuseOtherFormats(input: ByteReader): Promise<void> {
  const start = await latin1(input, 6);
  const format = OTHER_FORMATS.find(({ magic }) => start.startsWith(magic));
  if (!format) return;
  const pipe = `${format.command} FILE | npx plinth xml records - --record ELEMENT`;
  const problem = `The file is packed with ${format.name}. Use gzip or zip instead, or a pipe: ${pipe}`;
  throw new XmlError('unsupported_format', problem);
}

async function latin1(input: ByteReader, length: number): Promise<string> {
  return (await input.peek(length)).toString('latin1', 0, length);
}
