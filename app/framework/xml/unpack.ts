import type { ByteReader } from './byte-reader.js';
import { packingOf, refuseOtherFormats, startsWithMarkup } from './formats.js';
import { inflate } from './inflate.js';
import { tarEntries } from './tar.js';
import { isFaultOfFile, quote, XmlError } from './xml-error.js';
import { zipEntries } from './zip.js';

/** A document, or what keeps one from being read. `entry` is its name, inside an archive. */
export type XmlFile = { entry: string | undefined } & ({ content: ByteReader } | { fault: XmlError });

const MOST_LAYERS = 3;
const MOST_NAMED = 10;
const XML_NAME = /\.xml(?:\.(?:gz|bz2|xz|zst|lz4|z|7z|rar))?$/i;
// Hidden files, such as those that macOS adds, and what often comes with an export but holds no records.
const COMPANION = /(?:^|[/\\])\.[^/\\]*$|\.(?:x?html?|md|svg|xsd|xslt?|dtd|docx|xlsx|od[st])$/i;
// The parts of Word, Excel and OpenDocument files, which are zip archives of XML too.
const OFFICE_PART = /^(?:\[Content_Types\]\.xml|_rels\/\.rels|docProps\/app\.xml|xl\/.+\.xml|mimetype)$/;

/** The XML documents in `input`: itself, or what gzip, zip and tar hold. With `chosen`, only that entry. */
export async function* documentsIn(input: ByteReader, chosen: string | undefined): AsyncGenerator<XmlFile> {
  const others: string[] = [];
  let found = chosen === undefined;
  try {
    for await (const file of unpack(input, { chosen, layers: 0 })) {
      if (chosen === undefined || file.entry === chosen) {
        found = true;
        yield file;
      } else if (file.entry === undefined)
        throw unsupported(`The file is no archive, so it has no entry ${quote(chosen)}.`);
      else if (others.length <= MOST_NAMED && !others.includes(file.entry)) others.push(file.entry);
    }
    if (found) return;
    const names = others.map((name, at) => (at < MOST_NAMED ? JSON.stringify(name) : 'more')).join(', ');
    throw unsupported(`The archive has no entry ${quote(chosen!)}. Its XML files are ${names}.`);
  } catch (fault) {
    if (!isFaultOfFile(fault)) throw fault;
    yield { entry: undefined, fault };
  }
}

interface Place {
  chosen: string | undefined;
  entry?: string;
  /** How many layers of packing are around it. */
  layers: number;
}

async function* unpack(input: ByteReader, place: Place): AsyncGenerator<XmlFile> {
  const { chosen, entry, layers } = place;
  const packing = await packingOf(input);
  if (!packing) {
    const isExpected = entry === undefined || entry === chosen || XML_NAME.test(entry);
    if (!isExpected && !(await startsWithMarkup(input))) return;
    await refuseOtherFormats(input);
    return yield { content: input, entry };
  }
  if (layers === MOST_LAYERS)
    throw new XmlError('limit_exceeded', `The file is packed more than ${MOST_LAYERS} times over.`);
  const inside = { ...place, layers: layers + 1 };
  if (packing === 'gzip') {
    const inflated = input.inner(inflate(input, 'gzip'));
    yield* unpack(inflated, inside);
    await inflated.skipRest();
  } else yield* unpackArchive(input, packing, inside);
  await input.skipRest();
}

async function* unpackArchive(
  input: ByteReader,
  format: 'zip' | 'tar',
  place: Place,
): AsyncGenerator<XmlFile> {
  let first: string | undefined;
  let found = false;
  for await (const [name, content] of format === 'zip' ? zipEntries(input) : tarEntries(input)) {
    if (!name.endsWith('/')) first ??= name;
    if (format === 'zip' && OFFICE_PART.test(name)) {
      if (place.entry !== undefined) return;
      throw unsupported('The file is an office document. Export its data as XML.');
    }
    for await (const file of unpackEntry(content, { ...place, entry: name })) {
      found = true;
      yield file;
    }
  }
  // An archive within the archive may well hold something else.
  if (found || place.entry !== undefined) return;
  const holds = first === undefined ? 'It is empty.' : `Its first file is ${quote(first)}.`;
  throw unsupported(`The ${format} archive holds no XML file. ${holds}`);
}

/** Reads an entry to its end. A fault in it is given as a file, since the entries after it may be sound. */
async function* unpackEntry(content: ByteReader, place: Place & { entry: string }): AsyncGenerator<XmlFile> {
  const { chosen, entry } = place;
  const isWanted = entry === chosen || !COMPANION.test(entry);
  try {
    if (isWanted) yield* unpack(content, place);
    await content.skipRest();
  } catch (fault) {
    if (!isFaultOfFile(fault)) throw fault;
    if (isWanted) yield { entry, fault };
    await content.skipRest().catch((error: unknown) => isFaultOfFile(error) || Promise.reject(error));
  }
}

function unsupported(problem: string): XmlError {
  return new XmlError('unsupported_format', problem);
}
