import { phrase } from '../wording/wording.js';
import type { Cell, SheetRow } from './cells.js';
import { unescapeFormula } from './formulas.js';
import { SheetError } from './sheet-error.js';
import { unpackXlsx } from './unpack-xlsx.js';

const ISO_TIME = / t="d"[^<>]{0,200}>\s*(?:<f[^<]*(?:<\/f>\s*)?)?<v>[\d-]+T[\d:.]+(?=<)/g;

/** Each sheet of a workbook by its name, as rows from its first. */
export async function readXlsx(bytes: Buffer): Promise<Map<string, Cell[][]>> {
  const [{ default: parse }, { zipSync }] = await Promise.all([
    import('read-excel-file/universal'),
    import('fflate'),
  ]);
  try {
    // It is packed anew, so that the library sees nothing but what has been checked.
    const parts = [...(await unpackXlsx(bytes))].map(([path, xml]) => [path, Buffer.from(mended(xml))]);
    const packed = zipSync(Object.fromEntries(parts), { level: 0 });
    const sheets = await parse(packed.buffer as ArrayBuffer, { trim: false });
    // A chart on a sheet of its own has no data.
    return new Map(sheets.filter(({ data }) => data).map(({ sheet, data }) => [sheet, data as Cell[][]]));
  } catch (cause) {
    throw cause instanceof SheetError ? cause : new SheetError(phrase('sheet.damaged'), { cause });
  }
}

export function* xlsxRows(rows: Cell[][]): Generator<SheetRow> {
  for (const [at, cells] of rows.entries()) yield { line: at + 1, cells: cells.map(asMeant) };
}

/**
 * The library would read `#N/A` as an empty cell, LibreOffice's dates from 1904 as four years earlier,
 * and a time in ISO 8601 by the server's clock.
 */
function mended(xml: string): string {
  return xml
    .replaceAll(/ t="e"(?=[^<>]{0,200}>)/g, ' t="str"')
    .replaceAll(ISO_TIME, '$&Z')
    .replace(' date1904="true"', ' date1904="1"');
}

function asMeant(cell: Cell): Cell {
  // An export that is saved as a workbook still has its apostrophes.
  if (typeof cell === 'string') return unescapeFormula(cell);
  if (!(cell instanceof Date)) return cell;
  // A time is kept as a fraction of a day, in which 09:30 may be a little less.
  const date = new Date(Math.round(cell.getTime() / 1000) * 1000);
  // Excel, too, shows this for a number that is too large for a date.
  return Number.isNaN(date.getTime()) ? '########' : date;
}
