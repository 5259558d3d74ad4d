/** CSV gives strings, and `null` for an empty field. A date has the wall time in its UTC fields. */
export type Cell = string | number | boolean | Date | null;

export interface SheetRow {
  /** The row's number as a spreadsheet program shows it, from 1. */
  line: number;
  cells: Cell[];
}

const YES = /^(?:1|x|[✓✔√]|true|t|yes|y|on|wahr|ja|j|vrai|oui|verdadero|s[ií]|verdadeiro|sim|s|是|真|对|有)$/;
const NO = /^(?:0|false|f|no|n|off|falsch|nein|faux|non|falso|n[aã]o|否|假|不是|错|无)$/;

export function textOf(cell: Cell): string {
  if (cell instanceof Date) {
    // Excel keeps a time with no day as a time on its day zero.
    return cell
      .toISOString()
      .replace(/^1899-12-30T|(?:T00:00:00)?\.\d+Z$/g, '')
      .replace('T', ' ');
  }
  if (typeof cell !== 'number') return String(cell ?? '');
  // A spreadsheet shows 15 digits. What a fraction has beyond them is the noise of binary arithmetic.
  return plainDigits(String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15))));
}

export function booleanIn(cell: Cell): boolean | undefined {
  const word = textOf(cell).normalize('NFKC').trim().toLowerCase();
  if (YES.test(word)) return true;
  return NO.test(word) ? false : undefined;
}

export function isBlank(cell: Cell): boolean {
  return cell === null || (typeof cell === 'string' && cell.trim() === '');
}

/** A number in JavaScript's spelling, without its exponent or leading zeros. */
export function plainDigits(number: string): string {
  const [, sign, whole, fraction = '', exponent = 0] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(number) ?? [];
  if (whole === undefined) return number;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const at = Math.max(point, 1);
  return sign + `${digits.slice(0, at)}.${digits.slice(at)}`.replace(/^0+(?=\d)|\.$/g, '');
}
