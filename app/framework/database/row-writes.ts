// The statements that change one row, which the models share.
import type { Expression, Kysely } from 'kysely';
import { ConflictError } from '../http/http-error.js';
import { codeOf } from '../plinth-error.js';
import { phrase, type Phrase, type Wording } from '../wording/wording.js';
import type { Database } from './database.js';
import { UNFIT_VALUE } from './engine.js';
import type { Build } from './kept-queries.js';
import { tablesUsing } from './references.js';
import { isReferenceViolation } from './violations.js';

export type Values = Record<string, unknown>;

// Kysely's types cannot follow a table name that is a type parameter, so the models use looser ones inside.
export type AnyTables = Record<string, Values>;

/** The row with this id, provided that it meets the condition. */
export interface Target {
  table: string;
  id: number | string;
  condition?: Expression<boolean> | undefined;
}

export async function findRow(db: Database, { table, id }: Target): Promise<Values | undefined> {
  const build: Build = (slot) => loose(db).selectFrom(table).selectAll().where('id', '=', slot).compile();
  try {
    return (await db.attempt(() => db.keptSelect(table, [id], build)))[0];
  } catch (error) {
    return missingIfUnfit(error);
  }
}

/** On SQLite a transaction has the whole database already. Rows that refer to this one can still be added. */
export async function lockRow(db: Database, { table, id }: Target): Promise<Values | undefined> {
  if (db.kind === 'sqlite') return findRow(db, { table, id });
  const query = loose(db).selectFrom(table).selectAll().where('id', '=', id).forNoKeyUpdate();
  return db.attempt(() => query.executeTakeFirst()).catch(missingIfUnfit);
}

export async function updateRow(db: Database, target: Target, values: Values): Promise<Values | undefined> {
  const { table, id, condition } = target;
  // Asked first, as an error of the update would not say whether the id or a change is at fault.
  if (!/^\d{1,9}$/.test(String(id)) && !(await findRow(db, target))) return undefined;
  const query = loose(db).updateTable(table).set(values).where('id', '=', id);
  return (condition ? query.where(condition) : query).returningAll().executeTakeFirst();
}

export async function deleteRow(db: Database, { table, id, condition }: Target): Promise<boolean> {
  const query = loose(db).deleteFrom(table).where('id', '=', id);
  try {
    const result = await db.attempt(() => (condition ? query.where(condition) : query).executeTakeFirst());
    return result.numDeletedRows > 0;
  } catch (cause) {
    if (!isReferenceViolation(cause)) return missingIfUnfit(cause) ?? false;
    // The refusal stands without the names, as where the app's role may not read the other table.
    const tables = await db.attempt(() => tablesUsing(db, table, id)).catch(() => []);
    throw new ConflictError(inUseBy(tables), { code: 'in_use', cause });
  }
}

export function loose(db: Database): Kysely<AnyTables> {
  return db as never;
}

export function defined(values: object): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

/** PostgreSQL refuses to look for an id such as `abc` among numbers, where SQLite finds nothing. */
export function missingIfUnfit(error: unknown): undefined {
  if (codeOf(error) !== UNFIT_VALUE) throw error;
}

function inUseBy(tables: readonly string[]): Phrase {
  if (tables.length === 0) return phrase('database.inUse');
  return (wording) => {
    const names = tables.map((table) => nameOf(table, wording)).toSorted();
    return wording.say('database.inUseBy', { tables: wording.formats.list(names) });
  };
}

/** The catalogue's `labels.<table>`, or else the table's name in words. */
function nameOf(table: string, wording: Wording): string {
  return wording.label(table) ?? table.replaceAll(/_+|(?<=[a-z\d])(?=[A-Z])/g, ' ').toLowerCase();
}
