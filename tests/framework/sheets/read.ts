import { readSheet, type SheetOptions } from '../../../app/framework/sheets/read-sheet.js';

/** A sheet with all of its rows. */
export async function read(file: string | Buffer, options?: SheetOptions) {
  const sheet = await readSheet(Buffer.from(file), options);
  const [lines, rows] = [[] as number[], [] as unknown[][]];
  for await (const { line, cells } of sheet.rows()) {
    lines.push(line);
    rows.push(cells);
  }
  return { ...sheet, lines, rows };
}
