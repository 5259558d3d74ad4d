import { sql } from 'kysely';
import type { Database } from './database.js';

// SQLite's limit. PostgreSQL's is twice that.
const MOST_VALUES = 32_766;

/**
 * Splits rows, in their order, into as few statements as will do. That is faster, and within one statement a row may
 * refer to a later one. Its rows have the same of the `fixed` columns.
 */
export function insertBatches<Row extends object>(rows: readonly Row[], fixed: readonly string[]): Row[][] {
  const most = Math.floor(MOST_VALUES / columnsOf(rows).size);
  const batches: Row[][] = [];
  let lastShape: string | undefined;
  for (const row of rows) {
    // A row with no value takes a statement of another form.
    const shape =
      Object.keys(row).length > 0 ? fixed.filter((column) => Object.hasOwn(row, column)).join() : undefined;
    if (shape === undefined || shape !== lastShape || batches.at(-1)!.length === most) batches.push([]);
    batches.at(-1)!.push(row);
    lastShape = shape;
  }
  return batches;
}

/** Whether some rows leave out a column that others have. SQLite stores `null` for that, and not the default. */
export function areUneven(rows: readonly object[]): boolean {
  const { size } = columnsOf(rows);
  return rows.some((row) => Object.keys(row).length < size);
}

/** The columns of a SQLite table that have a default. */
export async function columnsWithDefault(db: Database, table: string): Promise<string[]> {
  const query = sql<{
    name: string;
  }>`select name from pragma_table_info(${table}) where dflt_value is not null`;
  return (await query.execute(db)).rows.map(({ name }) => name);
}

function columnsOf(rows: readonly object[]): Set<string> {
  return new Set(rows.flatMap((row) => Object.keys(row)));
}
