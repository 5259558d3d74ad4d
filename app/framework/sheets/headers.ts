import { textOf, type SheetRow } from './cells.js';
import { usualWidthOf } from './layout.js';

/** For each field, the names that its column may have, the likeliest first. */
export type FieldNames = readonly (readonly string[])[];

const LONGEST = 200;
const REMARK = /[(（[][^()（）[\]]*[)）\]]$/;

/** Equal for `Due date`, `due_date` and `dueDate`. */
export function simplified(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]/gu, '');
}

/** For each field, the column with one of its names, or -1. A header may end with a remark, as in `Cost (EUR)`. */
export function columnsNamed(headers: readonly string[], fields: FieldNames): number[] {
  const bare = headers.map((header) => header.replace(REMARK, ''));
  const spellings = [headers.map(simplified), bare.map(simplified)];
  return fields.map((names) => {
    const found = spellings.flatMap((all) => names.map((name) => all.indexOf(simplified(name))));
    return found.find((at) => at >= 0) ?? -1;
  });
}

/** The first row that names the most fields. A value may be like a name, so it takes two if there are two columns. */
export function rowNaming(rows: SheetRow[], fields: FieldNames): SheetRow | undefined {
  const counts = rows.map(({ cells }) => {
    const headers = cells.map((cell) => textOf(cell).slice(0, LONGEST).trim());
    return new Set(columnsNamed(headers, fields).filter((at) => at >= 0)).size;
  });
  const most = Math.max(...counts);
  return most >= Math.min(usualWidthOf(rows), 2) ? rows[counts.indexOf(most)] : undefined;
}
