import { CompiledQuery, sql } from 'kysely';
import type { Database } from '../../database/database.js';
import { PlinthError } from '../../plinth-error.js';

export interface TargetColumn {
  name: string;
  /** Its name as SQL. */
  id: string;
  type: string;
  isGenerated: boolean;
  sequence: string | null;
}

export interface TargetTable {
  name: string;
  /** Its name as SQL. */
  id: string;
  columns: TargetColumn[];
}

/** The app's tables and views. What an extension brought is not the app's. */
const RELATIONS = sql`
  select oid, relname, relkind, relispartition from pg_class
  where relnamespace = (select oid from pg_namespace where nspname = current_schema())
    and relkind in ('r', 'p', 'v', 'm', 'f')
    and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = oid and deptype = 'e')`;

export async function assertEmpty(db: Database): Promise<void> {
  const found = await db.raw<{ relname: string }>`${RELATIONS} order by relname`;
  if (found.length === 0) return;
  const names = found.slice(0, 3).map(({ relname }) => relname);
  throw notEmpty(`${names.join(', ')}${found.length > 3 ? ` and ${found.length - 3} more tables` : ''}`);
}

export function notEmpty(contents: string): PlinthError {
  const fix = 'Copy into a new database, before the app first starts on it.';
  return new PlinthError('E_COPY', `The target is not empty: it has ${contents}. ${fix}`);
}

export function tablesOf(db: Database): Promise<TargetTable[]> {
  return db.raw<TargetTable>`
    select relname as name, own.oid::regclass::text as id, (
      select json_agg(json_build_object(
        'name', attname, 'id', quote_ident(attname), 'type', typname, 'isGenerated', attgenerated <> '',
        'sequence', pg_get_serial_sequence(own.oid::regclass::text, attname)) order by attnum)
      from pg_attribute join pg_type on pg_type.oid = atttypid
      where attrelid = own.oid and attnum > 0 and not attisdropped) as columns
    from (${RELATIONS}) as own where relkind in ('r', 'p') and not relispartition`;
}

/**
 * Takes the foreign keys off while `work` runs, so that rows may come in any order, even in a circle. They are checked
 * as they are put back. Triggers rest too, as what they wrote is among the rows. An owner may do both, where
 * `session_replication_role` needs a superuser and checks nothing.
 */
export async function withoutKeysAndTriggers<T>(db: Database, work: () => Promise<T>): Promise<T> {
  // A table cannot be altered while a check of a migration's rows is outstanding.
  await db.raw`set constraints all immediate`;
  const switches = await db.raw<{ off: string; on: string }>`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as off,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(key.oid)) as on
    from pg_constraint as key join (${RELATIONS}) as own on own.oid = conrelid where contype = 'f' and conparentid = 0
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
      format('alter table %s enable trigger %I', tgrelid::regclass, tgname)
    from pg_trigger join (${RELATIONS}) as own on own.oid = tgrelid
    where not tgisinternal and tgenabled = 'O' and relkind in ('r', 'p')`;
  for (const { off } of switches) await db.executeQuery(CompiledQuery.raw(off));
  const result = await work();
  for (const { on } of switches) await db.executeQuery(CompiledQuery.raw(on));
  return result;
}
