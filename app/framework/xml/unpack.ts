import type { ByteReader } from './byte-reader.js';
import { inflate } from './inflate.js';
import { quote, XmlError } from './xml-error.js';
import { isZip, zipEntries } from './zip.js';

export interface XmlFile {
  content: ByteReader;
  /** Its name, inside a zip archive. */
  entry: string | undefined;
}

const MOST_LAYERS = 3;
const OTHER_FORMATS = Object.entries({
  bzip2: 'BZh',
  xz: '\xfd7zXZ',
  Zstandard: '\x28\xb5\x2f\xfd',
  '7-Zip': '7z\xbc\xaf',
  RAR: 'Rar!',
});
const XML_NAME = /\.xml(?:\.gz)?$/i;
// Hidden files, such as those that macOS adds, and what often comes with an export but holds no records.
const COMPANION = /(?:^|[/\\])\.[^/\\]*$|\.(?:x?html?|md|svg|xsd|xslt?|dtd|docx|xlsx|od[st])$/i;
// The parts of Word, Excel and OpenDocument files, which are zip archives of XML too.
const OFFICE_PART = /^(?:\[Content_Types\]\.xml|_rels\/\.rels|docProps\/app\.xml|xl\/.+\.xml|mimetype)$/;
// A "<" after any byte-order mark and white space, in an encoding of any width.
const MARKUP = /^[\s\0\xef\xbb\xbf\xfe\xff]*</;

/** The XML documents in `input`: itself, or what gzip and zip hold. */
export async function* unpack(input: ByteReader, entry?: string, layers = 0): AsyncGenerator<XmlFile> {
  const start = await input.peek(6);
  const isGzip = start[0] === 0x1f && start[1] === 0x8b;
  if (!isGzip && !isZip(start)) {
    if (entry !== undefined && !XML_NAME.test(entry) && !MARKUP.test(await latin1(input, 256))) return;
    await refuseOtherFormats(input);
    return yield { content: input, entry };
  }
  if (layers === MOST_LAYERS)
    throw new XmlError('limit_exceeded', `The file is packed more than ${MOST_LAYERS} times over.`);
  if (isGzip) {
    const inflated = input.inner(inflate(input, 'gzip'));
    yield* unpack(inflated, entry, layers + 1);
    await inflated.skipRest();
  } else yield* unzip(input, entry, layers + 1);
  await input.skipRest();
}

async function* unzip(input: ByteReader, entry: string | undefined, layers: number): AsyncGenerator<XmlFile> {
  let first: string | undefined;
  let found = false;
  for await (const [name, content] of zipEntries(input)) {
    if (!name.endsWith('/')) first ??= name;
    if (OFFICE_PART.test(name)) {
      if (entry !== undefined) return;
      throw new XmlError('unsupported_format', 'The file is an office document. Export its data as XML.');
    }
    if (COMPANION.test(name)) continue;
    for await (const file of unpack(content, name, layers)) {
      found = true;
      yield file;
    }
  }
  // An archive within the archive may well hold something else.
  if (found || entry !== undefined) return;
  const holds = first === undefined ? 'It is empty.' : `Its first file is ${quote(first)}.`;
  throw new XmlError('unsupported_format', `The zip archive holds no XML file. ${holds}`);
}

async function refuseOtherFormats(input: ByteReader): Promise<void> {
  const start = await latin1(input, 6);
  if (MARKUP.test(start)) return;
  const isTar = /^[\w./]/.test(start) && (await latin1(input, 262)).slice(257) === 'ustar';
  const format = isTar ? 'tar' : OTHER_FORMATS.find(([, magic]) => start.startsWith(magic))?.[0];
  if (format)
    throw new XmlError('unsupported_format', `The file is packed with ${format}. Use gzip or zip instead.`);
}

async function latin1(input: ByteReader, length: number): Promise<string> {
  return (await input.peek(length)).toString('latin1', 0, length);
}
