import { sql, type RawBuilder } from 'kysely';
import { messageOf, PlinthError } from '../plinth-error.js';
import { inAnyOf, INDEX_PREFIX, patternFor, type Execute, type TextSearch } from './text-search.js';

/** The index is one of pg_trgm's, which the planner uses for ILIKE by itself. */
export class PostgresTextSearch implements TextSearch {
  contains(table: string, columns: readonly string[], text: string): RawBuilder<boolean> {
    return inAnyOf(table, columns, (column) => sql`${column} ilike ${patternFor(text)}`);
  }

  async createIndex(execute: Execute, table: string, columns: readonly string[]): Promise<void> {
    const trigrams = sql.id(await schemaOfTrigrams(execute), 'gin_trgm_ops');
    const keys = sql.join(columns.map((name) => sql`${sql.id(name)} ${trigrams}`));
    await execute(sql`create index ${sql.id(INDEX_PREFIX + table)} on ${sql.id(table)} using gin (${keys})`);
  }

  async dropIndex(execute: Execute, table: string): Promise<void> {
    const found = await execute(sql<{ name: string }>`
      select relname as name from pg_index join pg_class on pg_class.oid = indexrelid
      where indrelid = to_regclass(quote_ident(${table})) and starts_with(relname, ${INDEX_PREFIX})`);
    for (const index of new Set([INDEX_PREFIX + table, ...found.map(({ name }) => name)]))
      await execute(sql`drop index if exists ${sql.id(index)}`);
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
