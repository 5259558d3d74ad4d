import { sql, type RawBuilder } from 'kysely';

/** Runs a statement in the caller's transaction, and gives its rows. */
export type Execute = <Row>(statement: RawBuilder<Row>) => Promise<Row[]>;

/** How a database finds text anywhere in a column. docs/database.md has the limits of each index. */
export interface TextSearch {
  contains(table: string, columns: readonly string[], text: string): RawBuilder<boolean>;
  createIndex(execute: Execute, table: string, columns: readonly string[]): Promise<void>;
  dropIndex(execute: Execute, table: string): Promise<void>;
}

/** Starts the name of each text index. The rest is the name that its table had then. */
export const INDEX_PREFIX = 'plinthText_';

/** A LIKE pattern in which `%` and `_` are text too. Its escape character is a backslash. */
export function patternFor(text: string): string {
  return `%${text.replaceAll(/[\\%_]/g, '\\$&')}%`;
}

/** It is never null, so its opposite holds for a row with an empty column too. */
export function inAnyOf(
  table: string,
  columns: readonly string[],
  condition: (column: RawBuilder<unknown>) => RawBuilder<unknown>,
): RawBuilder<boolean> {
  const conditions = columns
    .map((name) => sql.id(table, name))
    .map((column) => sql`${condition(column)} and ${column} is not null`);
  return sql`(${sql.join(conditions, sql` or `)})`;
}
