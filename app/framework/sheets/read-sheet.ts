import { phrase } from '../wording/wording.js';
import { isZip } from '../xml/zip.js';
import { type Cell, isBlank, type SheetRow, textOf } from './cells.js';
import { decodeCsv } from './encodings.js';
import { type FieldNames, rowNaming } from './headers.js';
import { headerOf, SAMPLE_ROWS } from './layout.js';
import { pacer } from './pacer.js';
import { csvRows } from './read-csv.js';
import { readXlsx, xlsxRows } from './read-xlsx.js';
import { MOST_COLUMNS, SheetError, tooManyColumns } from './sheet-error.js';

export type { SheetRow } from './cells.js';
export { ENCODINGS } from './encodings.js';
export { SheetError } from './sheet-error.js';

export interface SheetOptions {
  sheet?: string | undefined;
  encoding?: string | undefined;
  headerLine?: number | undefined;
  language?: string | undefined;
  /** They tell the header from a title, and the table's sheet from one of notes. */
  names?: FieldNames | undefined;
}

export interface Sheet {
  /** The names of a workbook's sheets. CSV has none. */
  sheets: string[];
  /** The one that is read: the option, else the first that has the names, else the first that has data. */
  sheet: string | undefined;
  /** The code page that had to be assumed, for CSV that is not in Unicode. */
  encoding: string | undefined;
  headerLine: number;
  /** Trimmed. Some may be empty, or the same. */
  headers: string[];
  /** Those below the header that are not blank. A row may have fewer or more cells than there are headers. */
  rows(): AsyncGenerator<SheetRow>;
}

type Rows = AsyncIterable<SheetRow> | Iterable<SheetRow>;
type Source = Pick<Sheet, 'sheets' | 'sheet' | 'encoding'> & { all: () => Rows };

// The container of .xls, and of any workbook that has a password.
const COMPOUND_FILE = 'd0cf11e0a1b11ae1';

/** Opens CSV or XLSX, which it tells apart by their content. */
export async function readSheet(bytes: Buffer, options: SheetOptions = {}): Promise<Sheet> {
  if (bytes.toString('hex', 0, 8) === COMPOUND_FILE) throw new SheetError(phrase('sheet.oldOrLocked'));
  const { all, ...source } = isZip(bytes) ? await openXlsx(bytes, options) : openCsv(bytes, options);

  const chosen = options.headerLine;
  const sample = await firstOf(filled(all(), chosen ?? 1), chosen ? 1 : SAMPLE_ROWS);
  const headerLine = chosen ?? (rowNaming(sample, options.names ?? []) ?? headerOf(sample))?.line;
  if (headerLine === undefined) throw new SheetError(phrase('sheet.empty'));

  const cells = sample.find(({ line }) => line === headerLine)?.cells ?? [];
  const headers = cells.slice(0, widthOf(cells)).map((cell) => textOf(cell).trim());
  const hasMargin = source.sheets.length === 0 && cells.length > headers.length;
  const table = (): Rows => (hasMargin ? withoutMargin(all(), headers.length, cells.length) : all());
  return { ...source, headerLine, headers, rows: () => filled(table(), headerLine + 1) };
}

function openCsv(bytes: Buffer, options: SheetOptions): Source {
  const { utf8, encoding } = decodeCsv(bytes, options.encoding, options.language);
  if (utf8.length === 0) throw new SheetError(phrase('sheet.empty'));
  return { sheets: [], sheet: undefined, encoding, all: () => csvRows(utf8, options.headerLine) };
}

async function openXlsx(bytes: Buffer, options: SheetOptions): Promise<Source> {
  const workbook = await readXlsx(bytes);
  const sheets = [...workbook.keys()];
  const sheet = options.sheet || (await likeliestSheet(workbook, options.names ?? []));
  if (sheet === undefined) throw new SheetError(phrase('sheet.empty'));
  const rows = workbook.get(sheet);
  if (!rows) throw new SheetError(phrase('sheet.noSuchSheet', { name: sheet }));
  return { sheets, sheet, encoding: undefined, all: () => xlsxRows(rows) };
}

async function likeliestSheet(
  workbook: Map<string, Cell[][]>,
  names: FieldNames,
): Promise<string | undefined> {
  const pace = pacer();
  let first: string | undefined;
  for (const [name, rows] of workbook) {
    const sample = await firstOf(xlsxRows(rows), SAMPLE_ROWS);
    if (rowNaming(sample, names)) return name;
    if (sample.length > 0) first ??= name;
    await pace();
  }
  return first;
}

/** The first rows that are not blank. */
async function firstOf(rows: Rows, count: number): Promise<SheetRow[]> {
  const first: SheetRow[] = [];
  for await (const row of rows) if (widthOf(row.cells) > 0 && first.push(row) === count) break;
  return first;
}

/** A remark beside a table makes each line of its CSV wider, the header too. Only a longer row has a stray delimiter. */
async function* withoutMargin(rows: Rows, named: number, width: number): AsyncGenerator<SheetRow> {
  for await (const { line, cells } of rows)
    yield { line, cells: cells.length === width ? cells.slice(0, named) : cells };
}

async function* filled(rows: Rows, firstLine: number): AsyncGenerator<SheetRow> {
  const pace = pacer();
  for await (const row of rows) {
    const width = row.line < firstLine ? 0 : widthOf(row.cells);
    if (width > MOST_COLUMNS) throw tooManyColumns();
    if (width > 0) yield row;
    await pace();
  }
}

function widthOf(cells: Cell[]): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}
