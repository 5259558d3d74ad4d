// SQLite's limit. PostgreSQL's is twice that.
const MOST_VALUES = 32_766;

/**
 * Splits rows, in their order, into those that one statement can insert. They have the same columns, since SQLite
 * would store `null` for one that a row leaves out, and not the column's default.
 */
export function insertBatches<Row extends object>(rows: readonly Row[]): Row[][] {
  const batches: Row[][] = [];
  let [lastShape, room] = ['', 0];
  for (const row of rows) {
    const columns = Object.keys(row);
    const shape = columns.toSorted().join();
    if (shape !== lastShape || room === 0) {
      batches.push([]);
      [lastShape, room] = [shape, columns.length > 0 ? Math.floor(MOST_VALUES / columns.length) : 1];
    }
    batches.at(-1)!.push(row);
    room--;
  }
  return batches;
}
