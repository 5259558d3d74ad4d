import { Readable } from 'node:stream';
import { sizePhrase } from '../http/text/phrases.js';
import { phrase } from '../wording/wording.js';
import { ByteReader } from '../xml/byte-reader.js';
import { zipEntries } from '../xml/zip.js';
import { pacer } from './pacer.js';
import { MOST_COLUMNS, SheetError, tooManyColumns } from './sheet-error.js';

// read-excel-file parses all of a workbook without a pause, and fills in the rectangle around a sheet's cells.
const MOST_XML = 16 * 1024 * 1024;
const MOST_CELLS = 3_000_000;
// Pictures and the like are only passed over.
const MOST_BYTES = 128 * 1024 * 1024;
const BYTES_PER_ENTRY = 16 * 1024;

const NEEDED = /^xl\/(?:_rels\/|worksheets\/)?(?!calcChain)[^/]+\.(?:xml|rels)$/;
const ROW_OR_CELL =
  /<(?:[^\s<>:]*:)?(?:row|c)(?=[\s/>])((?:\s+[\w:]+\s*=\s*(?:"[^"<]*"|'[^'<]*')){0,30})\s*(\/?>)?/g;
const ADDRESS = /[\s:]r\s*=\s*["']([A-Z]*)([^"']*)/g;

/** The XML that a workbook's cells are in, by its path. Sizes are counted as it unpacks, never taken on trust. */
export async function unpackXlsx(bytes: Buffer): Promise<Map<string, string>> {
  const parts = new Map<string, string>();
  const pace = pacer();
  let [xmlSize, size, cells] = [0, 0, 0];
  const input = new ByteReader(Readable.from([bytes])[Symbol.asyncIterator](), undefined);
  for await (const [path, content] of zipEntries(input)) {
    const isNeeded = NEEDED.test(path);
    const chunks: Buffer[] = [];
    if ((size += BYTES_PER_ENTRY) > MOST_BYTES) throw tooLarge(MOST_BYTES);
    for (let chunk; (chunk = await content.next());) {
      if ((size += chunk.length) > MOST_BYTES) throw tooLarge(MOST_BYTES);
      if (!isNeeded) continue;
      if ((xmlSize += chunk.length) > MOST_XML) throw tooLarge(MOST_XML);
      chunks.push(chunk);
    }
    if (isNeeded) parts.set(path, Buffer.concat(chunks).toString());
    await pace();
  }
  if (!parts.has('xl/workbook.xml')) throw new SheetError(phrase('sheet.otherFormat'));
  for (const xml of parts.values()) cells += await cellsSpannedBy(xml, MOST_CELLS - cells);
  return parts;
}

async function cellsSpannedBy(xml: string, room: number): Promise<number> {
  const pace = pacer();
  let [rows, filledRows, columns] = [0, 0, 0];
  for (const [tag, attributes, end] of xml.matchAll(ROW_OR_CELL)) {
    if (!end) throw new SheetError(phrase('sheet.damaged'));
    if (/^<\S*row\b/.test(tag)) rows++;
    for (const [, letters, digits] of attributes!.matchAll(ADDRESS)) {
      if (!/^\d+$/.test(digits!)) throw new SheetError(phrase('sheet.damaged'));
      rows = Math.max(rows, Number(digits));
      if (!letters || end === '/>') continue;
      filledRows = rows;
      columns = Math.max(
        columns,
        Buffer.from(letters).reduce((sum, letter) => sum * 26 + letter - 64, 0),
      );
    }
    const pause = pace();
    if (pause) await pause;
  }
  const cells = rows + filledRows * columns;
  if (cells <= room) return cells;
  throw columns > MOST_COLUMNS
    ? tooManyColumns()
    : new SheetError(phrase('sheet.tooManyCells', { limit: MOST_CELLS }));
}

function tooLarge(limit: number): SheetError {
  return new SheetError(phrase('sheet.tooLarge', { size: sizePhrase(limit) }));
}
