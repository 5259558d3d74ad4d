// SQLite does not say which foreign key refused a delete, and PostgreSQL names only the first. So both are asked.
import { sql, type RawBuilder } from 'kysely';
import type { Database } from './database.js';

/** A foreign key of `table`, whose `columns` refer to the `targets` of another. */
interface Reference {
  table: string;
  columns: string;
  targets: string;
  cascades: boolean | number;
}

interface Rows {
  table: string;
  where: RawBuilder<unknown>;
  depth: number;
}

// Rows may refer to each other in a circle, and SQLite takes only so many selects within each other.
const MOST_STEPS = 100;
const MOST_DEPTH = 12;

/** The tables with rows that keep this one from being deleted, or that keep one which would go with it. */
export async function tablesUsing(db: Database, table: string, id: number | string): Promise<string[]> {
  const exist = async (rows: Rows): Promise<boolean> =>
    (await db.raw`select 1 from ${sql.id(rows.table)} where ${rows.where} limit 1`).length > 0;
  const deleted: Rows[] = [{ table, where: sql`id = ${id}`, depth: 0 }];
  const referring: Rows[] = [];
  for (const parent of deleted) {
    for (const reference of await referencesTo(db, parent.table)) {
      const keys = sql`select ${sql.raw(reference.targets)} from ${sql.id(parent.table)} where ${parent.where}`;
      const where = sql`(${sql.raw(reference.columns)}) in (${keys})`;
      const rows = { table: reference.table, where, depth: parent.depth + 1 };
      const mayFollow = deleted.length < MOST_STEPS && rows.depth <= MOST_DEPTH;
      if (!reference.cascades) referring.push(rows);
      else if (mayFollow && (await exist(rows))) deleted.push(rows);
    }
  }

  const tables = new Set<string>();
  for (const rows of referring) {
    const stays = deleted
      .filter((each) => each.table === rows.table)
      .map(({ where }) => sql`(${where}) is not true`);
    if (await exist({ ...rows, where: sql.join([rows.where, ...stays], sql` and `) })) tables.add(rows.table);
  }
  return [...tables];
}

/** Leaves out the keys that a delete only resets. The database quotes the columns' names. */
function referencesTo(db: Database, table: string): Promise<Reference[]> {
  if (db.kind === 'sqlite') {
    const primaryKey = sql`(select name from pragma_table_info(fk."table") where pk = fk.seq + 1)`;
    return db.raw<Reference>`
      select child.name as "table", fk.on_delete = 'CASCADE' as cascades,
        group_concat(format('"%w"', fk."from")) as columns,
        group_concat(format('"%w"', coalesce(fk."to", ${primaryKey}))) as targets
      from sqlite_schema child, pragma_foreign_key_list(child.name) fk
      where child.type = 'table' and fk."table" = ${table} collate nocase and fk.on_delete not like 'SET %'
      group by child.name, fk.id`;
  }
  const names = (owner: string, numbers: string): RawBuilder<string> => sql`(
    select string_agg(quote_ident(attname), ',' order by array_position(${sql.ref(numbers)}, attnum))
    from pg_attribute where attrelid = ${sql.ref(owner)} and attnum = any(${sql.ref(numbers)}))`;
  return db.raw<Reference>`
    select relname as "table", confdeltype = 'c' as cascades,
      ${names('conrelid', 'conkey')} as columns, ${names('confrelid', 'confkey')} as targets
    from pg_constraint join pg_class child on child.oid = conrelid
    where confrelid = to_regclass(quote_ident(${table})) and confdeltype in ('a', 'r', 'c')
      and conparentid = 0 and pg_table_is_visible(conrelid)`;
}
