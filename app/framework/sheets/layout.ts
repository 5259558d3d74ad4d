import { type Cell, isBlank, type SheetRow } from './cells.js';

/** How many rows, from the first that is not blank, a file's layout is judged by. */
export const SAMPLE_ROWS = 60;

// A comma comes last, since it is the one that text and numbers are full of.
const DELIMITERS = ['\t', ';', '|', ','];
const QUOTED = /(?<=(?:^|[,;\t|\r\n]) ?)(?:"[^"]*(?:"|$))+/g;

/** What parts the fields of CSV that starts so. A file of one column has no delimiter. */
export function delimitersOf(start: string, headerLine: number | undefined): string[] {
  const all = start.replaceAll(QUOTED, 'text').split(/\r\n?|\n/);
  const lines = all
    .slice((headerLine ?? 1) - 1)
    .filter((line) => line.trim())
    .slice(0, SAMPLE_ROWS);
  const [best] = DELIMITERS.map((delimiter) => {
    const widths = lines.map((line) => line.split(delimiter).length);
    const [width, count] = commonest(widths);
    const top = widths.indexOf(width);
    const isTable = widths[0]! > 1 || (!headerLine && startsTable(lines.slice(top), delimiter));
    return { delimiter, count: isTable ? count : 0, header: lines[top] };
  }).toSorted((one, other) => other.count - one.count);
  const { delimiter, count, header } = best!;
  if (count === 0) return [];
  // A space after each delimiter would hide the quote that opens a field.
  const isSpaced = header!
    .split(delimiter)
    .slice(1)
    .every((name) => name.startsWith(' '));
  return isSpaced ? [`${delimiter} `, delimiter] : [delimiter];
}

/** The first row that is as full as the table's usual one, or that is names with few gaps right above it. */
export function headerOf(rows: SheetRow[]): SheetRow | undefined {
  const filled = rows.map(({ cells }) => cells.filter((cell) => !isBlank(cell)));
  const usual = usualWidthOf(rows);
  return rows.find(({ line }, at) => {
    const { length } = filled[at]!;
    const isNames = length > usual / 2 && filled[at]!.every(isName) && rows[at + 1]?.line === line + 1;
    return length >= usual || isNames;
  });
}

/** How many cells the table's rows mostly fill. */
export function usualWidthOf(rows: SheetRow[]): number {
  return commonest(rows.map(({ cells }) => cells.filter((cell) => !isBlank(cell)).length))[0];
}

/** Whether lines below a title are a table. With commas, they may as well be decimals or prose. */
function startsTable(lines: string[], delimiter: string): boolean {
  const parted = lines.filter((line) => line.includes(delimiter));
  if (parted.length <= lines.length / 2) return false;
  return (
    delimiter !== ',' ||
    (/\p{L}/u.test(parted.find((line) => /[^,]/.test(line)) ?? '') &&
      parted.some((line) => /,(?! )/.test(line)))
  );
}

function isName(cell: Cell): boolean {
  return typeof cell === 'string' && /^\s*\p{L}/u.test(cell) && !/[:：]\s*$/.test(cell);
}

/** The commonest width above 1, the greater of two that are level, and how often it comes. */
function commonest(widths: number[]): [width: number, count: number] {
  const counted = widths
    .filter((width) => width > 1)
    .map((width): [number, number] => [width, widths.filter((other) => other === width).length]);
  return counted.toSorted((one, other) => other[1] - one[1] || other[0] - one[0])[0] ?? [1, 0];
}
