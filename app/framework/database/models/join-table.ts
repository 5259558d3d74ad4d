import { load } from '../../commonjs.js';
import { NotFoundError } from '../../http/http-error.js';
import { PlinthError } from '../../plinth-error.js';
import type { Database } from '../database.js';
import { insertBatches } from '../insert-batches.js';
import { lockRow, loose } from '../row-writes.js';
import { isAmong, listOf } from './clauses.js';
import type { Relation } from './relations.js';

export type Id = number | string;

export interface JoinTable {
  table: string;
  key: string;
  otherKey: string;
}

/** Given the ids that a row is linked to, as text, says what is to change. */
export type Relinking = (linked: ReadonlySet<string>) => { add?: readonly Id[]; remove?: readonly Id[] };

export function joinTableOf(owner: string, { table, key = keyFor(owner), join }: Relation): JoinTable {
  if (!join)
    throw new PlinthError(
      'E_INVALID_QUERY',
      `Only a manyToMany() has links, and this one to ${table} is none.`,
    );
  const { through, otherKey = keyFor(table) } = join;
  if (key !== otherKey) return { table: through, key, otherKey };
  throw new PlinthError(
    'E_INVALID_QUERY',
    `Both columns of ${through} would be ${key}. Name its key and otherKey.`,
  );
}

/** Changes a row's links, all or none. Changes to one row take turns, and the pair's key stops those from the other side. */
export function relink(
  db: Database,
  owner: string,
  id: Id,
  relation: Relation,
  plan: Relinking,
): Promise<void> {
  const { table, key, otherKey } = joinTableOf(owner, relation);
  return db.transaction(async () => {
    if (!(await lockRow(db, { table: owner, id }))) throw new NotFoundError();
    const links = await loose(db).selectFrom(table).select(otherKey).where(key, '=', id).execute();
    const linked = new Set(links.map((link) => String(link[otherKey])));
    const { add = [], remove = [] } = plan(linked);

    const gone = remove.map(String).filter((other) => linked.has(other));
    if (gone.length > 0)
      await loose(db)
        .deleteFrom(table)
        .where(key, '=', id)
        .where(isAmong(db, otherKey, listOf(db, gone)))
        .execute();
    const added = [...new Set(add.map(String))].filter((other) => !linked.has(other));
    for (const batch of insertBatches(
      added.map((other) => ({ [key]: id, [otherKey]: other })),
      [],
    ))
      await loose(db)
        .insertInto(table)
        .values(batch)
        .onConflict((pair) => pair.doNothing())
        .execute();
  });
}

/** `ticketTags` gives `ticketTagId`. */
export function keyFor(table: string): string {
  return `${table.replace(/[A-Z]?[a-z]*$/, (word) => load('pluralize').singular(word))}Id`;
}
