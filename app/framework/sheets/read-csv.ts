import { finished } from 'node:stream/promises';
import { phrase } from '../wording/wording.js';
import type { SheetRow } from './cells.js';
import { unescapeFormula } from './formulas.js';
import { delimitersOf } from './layout.js';
import { pacer } from './pacer.js';
import { MOST_COLUMNS, SheetError } from './sheet-error.js';

const SAMPLE = 128 * 1024;
const SLICE = 2048;
// No UTF-8 has this byte, so it parts nothing.
const NO_DELIMITER = Buffer.of(0xff);

/** The rows of CSV in UTF-8, without its empty lines. */
export async function* csvRows(utf8: Buffer, headerLine: number | undefined): AsyncGenerator<SheetRow> {
  const { parse } = await import('csv-parse');
  const start = utf8.toString('utf8', 0, SAMPLE);
  // Excel heeds this line, and does not count it as a row.
  const [hint = '', stated] = /^sep=([\t -~])\1*(?:\r\n?|\n)/i.exec(start) ?? [];
  const body = utf8.subarray(hint.length);
  const delimiters = stated ? [stated] : delimitersOf(start, headerLine);

  const parsed: { line: number; fields: string[]; end: number }[] = [];
  const parser = parse({
    delimiter: delimiters.length > 0 ? delimiters : NO_DELIMITER,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    // All that is beyond the last column comes as one field.
    ignore_last_delimiters: MOST_COLUMNS + 1,
    on_record: (fields, { records, empty_lines, bytes }) => {
      parsed.push({ line: records + empty_lines, fields, end: bytes });
      // csv-parse makes an Error for each row that is not as long as the first, which may be a title.
      Object.assign(Reflect.get(parser, 'state'), { expectedRecordLength: fields.length });
      return null;
    },
  });
  const isClosed = finished(parser.resume()).then(
    () => true,
    () => false,
  );

  const pace = pacer();
  let from = 0;
  for (let at = 0; at < body.length; at += SLICE) {
    parser.write(body.subarray(at, at + SLICE));
    const isCut = at + SLICE >= body.length && (parser.end(), !(await isClosed));
    for (const { line, fields, end } of parsed.splice(0)) {
      if (fields.some((field) => hasSwallowedRows(field, body, from, end))) throw openQuote(line);
      from = end;
      if (/^[\s",;|]*$/.test(fields[MOST_COLUMNS] ?? 'none')) fields.pop();
      yield { line, cells: fields.map((field) => unescapeFormula(field) || null) };
    }
    if (isCut) throw openQuote(parser.info.records + parser.info.empty_lines + 1);
    await pace();
  }
}

/** With `relax_quotes`, a quote that was left open ends at any later one, and stays in the field. */
function hasSwallowedRows(field: string, body: Buffer, from: number, end: number): boolean {
  if (!field.startsWith('"') || !/[\r\n]/.test(field)) return false;
  return !body.subarray(from, end).includes(`"${field.replaceAll('"', '""')}"`);
}

function openQuote(line: number): SheetError {
  return new SheetError(phrase('sheet.openQuote', { line: String(line) }));
}
