import { sql } from 'kysely';
import { PlinthError } from '../../plinth-error.js';
import type { Database } from '../database.js';
import { loose, type Values } from '../row-writes.js';

interface Target {
  table: string;
  timestamps: boolean;
  /** Empty where there is none. */
  versionColumn: string;
}

/** A row that is there keeps its id and its age. */
export function upsertRow(
  db: Database,
  { table, timestamps, versionColumn }: Target,
  values: Values,
  by: readonly string[],
): Promise<Values> {
  // No index takes two nulls for one value, so each call would add a row.
  const blank = by.find((column) => (values[column] ?? null) === null);
  if (blank) throw new PlinthError('E_INVALID_QUERY', `upsert() goes by ${blank}, which has no value.`);

  const now = new Date().toISOString();
  const { id: _id, createdAt: _createdAt, ...given } = values;
  const changes = {
    // With nothing else to change, this still has the row returned.
    ...(Object.keys(given).length === 0 && { id: sql.id(table, 'id') }),
    ...given,
    ...(timestamps && { updatedAt: now }),
    ...(versionColumn && { [versionColumn]: sql`${sql.id(table, versionColumn)} + 1` }),
  };
  return loose(db)
    .insertInto(table)
    .values({ ...(timestamps && { createdAt: now, updatedAt: now }), ...values })
    .onConflict((conflict) => conflict.columns(by).doUpdateSet(changes))
    .returningAll()
    .executeTakeFirstOrThrow();
}
