import { sql, type RawBuilder } from 'kysely';
import { messageOf, PlinthError } from '../plinth-error.js';
import {
  expressionFor,
  hasSpellings,
  inAnyOf,
  INDEX_PREFIX,
  patternFor,
  type Execute,
  type TextSearch,
} from './text-search.js';

/** The index is one of pg_trgm's, which the planner uses for ILIKE and regular expressions by itself. */
export class PostgresTextSearch implements TextSearch {
  contains(table: string, columns: readonly string[], text: string): RawBuilder<boolean> {
    const test = hasSpellings(text) ? sql`~* ${expressionFor(text)}` : sql`ilike ${patternFor(text)}`;
    return inAnyOf(table, columns, (column) => sql`${column} ${test}`);
  }

  async createIndex(execute: Execute, table: string, columns: readonly string[]): Promise<void> {
    const trigrams = sql.id(await schemaOfTrigrams(execute), 'gin_trgm_ops');
    const keys = sql.join(columns.map((name) => sql`${sql.id(name)} ${trigrams}`));
    await execute(sql`create index ${sql.id(INDEX_PREFIX + table)} on ${sql.id(table)} using gin (${keys})`);
  }

  async dropIndex(execute: Execute, table: string): Promise<void> {
    // By its schema too, or the search path would lead on to an index of the same name in another.
    const found = await execute(sql<{ schema: string; name: string }>`
      select nspname as schema, index.relname as name from pg_class as owner
      join pg_namespace on pg_namespace.oid = owner.relnamespace
      join pg_class as index on index.relnamespace = owner.relnamespace
      join pg_index on indexrelid = index.oid
      where owner.oid = to_regclass(quote_ident(${table})) and starts_with(index.relname, ${INDEX_PREFIX})
        and (indrelid = owner.oid or index.relname = ${INDEX_PREFIX + table}::name)`);
    for (const { schema, name } of found) await execute(sql`drop index ${sql.id(schema, name)}`);
  }
}

/** A database has the extension once, for all of its schemas, so it is not put in one that an app may drop. */
async function schemaOfTrigrams(execute: Execute): Promise<string> {
  await execute(sql`create extension if not exists pg_trgm schema public`).catch((cause: unknown) => {
    throw new PlinthError(
      'E_DATABASE',
      `A text index needs the extension pg_trgm (${messageOf(cause)}). ` +
        'Have an administrator run `create extension pg_trgm` in this database',
      { cause },
    );
  });
  const [schema] = await execute(sql<{ name: string }>`
    select nspname as name from pg_extension join pg_namespace on pg_namespace.oid = extnamespace
    where extname = 'pg_trgm'`);
  return schema!.name;
}
