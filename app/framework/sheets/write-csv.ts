import { hasTwoReadings, marksOf } from '../validation/typed-number.js';
import { escapeFormula } from './formulas.js';

/** A `decimal` is exact text, such as `'-12.50'`. */
export type OutCell = string | boolean | null | { decimal: string };

const CHUNK = 64 * 1024;
// With every possible delimiter in quotes, the one that is outside them is beyond doubt.
const QUOTED = /[,;\t|\r\n]|^sep=/i;

/** CSV as Excel expects it in `language`, in chunks for a response body. The first row is the header. */
export async function* csvOf(
  rows: AsyncIterable<readonly OutCell[]> | Iterable<readonly OutCell[]>,
  language: string,
): AsyncGenerator<Buffer> {
  const { stringify } = await import('csv-stringify/sync');
  const [mark, delimiter] = marksOf(language).decimal === ',' ? [',', ';'] : ['.', ','];
  let [batch, size, start]: [string[][], number, string] = [[], 0, '\uFEFF'];
  const flush = (): Buffer => {
    const text = start + stringify(batch, { delimiter, record_delimiter: 'windows', quoted_match: QUOTED });
    [batch, size, start] = [[], 0, ''];
    return Buffer.from(text);
  };
  for await (const row of rows) {
    const fields = row.map((cell) => fieldOf(cell, mark));
    batch.push(fields);
    size += fields.reduce((sum, field) => sum + Buffer.byteLength(field) + 1, 1);
    if (size >= CHUNK) yield flush();
  }
  if (start || batch.length > 0) yield flush();
}

function fieldOf(cell: OutCell, mark: string): string {
  if (cell === null || typeof cell !== 'object') return escapeFormula(String(cell ?? ''));
  const { decimal } = cell;
  if (!/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(decimal)) return escapeFormula(decimal);
  return (hasTwoReadings(decimal) ? `${decimal}0` : decimal).replace('.', mark);
}
