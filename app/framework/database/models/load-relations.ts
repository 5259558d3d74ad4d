import { sql, type RawBuilder } from 'kysely';
import { PlinthError, suggestion } from '../../plinth-error.js';
import type { Database } from '../database.js';
import type { Values } from '../row-writes.js';
import { conditionOf, isAmong, limitOf, listOf, orderOf, sortsOf, type Options } from './clauses.js';
import { joinTableOf } from './join-table.js';
import type { Relation, Relations } from './relations.js';

/** A table, with the relations that its rows have. */
export interface Source {
  table: string;
  relations: Relations;
}

/** The column by which a related row says whose it is. */
const PARENT = 'plinthParent';
const PLACE = 'plinthPlace';

/** Adds what the options ask for to these rows, with one query for each relation. Gives the names that it has added. */
export async function loadRelations(
  db: Database,
  source: Source,
  rows: Values[],
  options: Options,
): Promise<string[]> {
  const added: string[] = [];
  for (const part of ['with', 'count'] as const) {
    for (const [name, asked] of Object.entries(options[part] ?? {})) {
      if (!asked) continue;
      const related = new Related(
        db,
        source.table,
        relationOf(source, name),
        asked === true ? {} : asked,
        rows,
      );
      const valueFor = await (part === 'with' ? related.rows() : related.counts());
      const member = part === 'with' ? name : `${name}Count`;
      for (const row of rows) row[member] = valueFor(row);
      added.push(member);
    }
  }
  return added;
}

export function relationOf({ table, relations }: Source, name: string): Relation {
  if (Object.hasOwn(relations, name)) return relations[name]!;
  const hint = suggestion(name, Object.keys(relations));
  throw new PlinthError('E_UNKNOWN_RELATION', `Rows of ${table} have no relation named ${name}.${hint}`);
}

/** One relation of some rows. */
class Related {
  readonly #ownKey: string;
  readonly #ids: unknown[];

  constructor(
    private readonly db: Database,
    private readonly owner: string,
    private readonly relation: Relation,
    private readonly options: Options,
    parents: readonly Values[],
  ) {
    if (options.limit !== undefined) limitOf(options.limit);
    const key = (this.#ownKey = relation.kind === 'belongsTo' ? relation.key! : 'id');
    if (parents.some((row) => row[key] === undefined))
      throw new PlinthError(
        'E_INVALID_QUERY',
        `To find their ${relation.table}, rows of ${owner} need the column ${key}.`,
      );
    this.#ids = [...new Set(parents.map((row) => row[key]))].filter((id) => id !== null);
  }

  async rows(): Promise<(parent: Values) => unknown> {
    const { kind, columns } = this.relation;
    const found = await this.#run('rows', (ids) => this.#select(ids));
    const loaded = await loadRelations(this.db, this.relation, found, this.options);
    const lists = new Map<string, Values[]>();
    for (const row of found) {
      const shown = columns ?? (this.#isAccount(row) ? ['id', 'name'] : Object.keys(row));
      const parent = String(row[PARENT]);
      const list = lists.get(parent) ?? [];
      list.push(pick(row, shown.concat(loaded)));
      lists.set(parent, list);
    }
    const isList = kind === 'hasMany' || kind === 'manyToMany';
    return (parent) => {
      const list = lists.get(String(parent[this.#ownKey])) ?? [];
      return isList ? list : (list[0] ?? null);
    };
  }

  async counts(): Promise<(parent: Values) => number> {
    const found = await this.#run('counts', (ids) => {
      const { from, parent } = this.#source(ids);
      return sql`select ${parent} as id, count(*) as total from ${from} group by ${parent}`;
    });
    const counts = new Map(found.map(({ id, total }) => [String(id), total as number]));
    return (row) => counts.get(String(row[this.#ownKey])) ?? 0;
  }

  #select(ids: unknown): RawBuilder<Values> {
    const { from, parent } = this.#source(ids);
    const { limit = this.relation.kind === 'hasOne' ? 1 : undefined, orderBy } = this.options;
    const order = orderOf(sortsOf(orderBy));
    const columns = sql`${this.#columns()}, ${parent} as ${sql.id(PARENT)}`;
    if (limit === undefined) return sql`select ${columns} from ${from} order by ${order}`;
    const place = sql`row_number() over (partition by ${parent} order by ${order}) as ${sql.id(PLACE)}`;
    return sql`select * from (select ${columns}, ${place} from ${from}) as placed
      where ${sql.id(PLACE)} <= ${limitOf(limit)} order by ${sql.id(PLACE)}`;
  }

  /** The named ones, and those that the next relations start from. */
  #columns(): RawBuilder<unknown> {
    const { table, columns, relations } = this.relation;
    if (!columns) return sql`${sql.id(table)}.*`;
    const keys = Object.values(relations).map(({ kind, key }) => (kind === 'belongsTo' ? key! : 'id'));
    return sql.join([...new Set([...columns, ...keys])].map((column) => sql.id(table, column)));
  }

  #source(ids: unknown): { from: RawBuilder<unknown>; parent: RawBuilder<unknown> } {
    const { kind, table, key } = this.relation;
    const wanted = conditionOf(this.options.where);
    if (kind !== 'manyToMany') {
      const column = kind === 'belongsTo' ? 'id' : key!;
      const from = sql`${sql.id(table)} where ${isAmong(this.db, column, ids)} and ${wanted}`;
      return { from, parent: sql.id(column) };
    }
    // Under names of their own, the join table's columns cannot clash with those that a condition names.
    const join = joinTableOf(this.owner, this.relation);
    const links = sql`select ${sql.id(join.key)} as "plinthFrom", ${sql.id(join.otherKey)} as "plinthTo"
      from ${sql.id(join.table)} where ${isAmong(this.db, join.key, ids)}`;
    const from = sql`${sql.id(table)} join (${links}) as "plinthLinks" on "plinthTo" = ${sql.id(table, 'id')} where ${wanted}`;
    return { from, parent: sql.id('plinthFrom') };
  }

  async #run(what: string, queryFor: (ids: unknown) => RawBuilder<Values>): Promise<Values[]> {
    if (this.#ids.length === 0) return [];
    const { db, owner, relation, options } = this;
    const ids = listOf(db, this.#ids);
    if (options.where) return (await queryFor(ids).execute(db)).rows;
    const key = JSON.stringify([what, owner, relation, options.orderBy, options.limit]);
    return db.keptSelect(key, [ids], (slot) => queryFor(slot).compile(db));
  }

  #isAccount(row: Values): boolean {
    return this.relation.table === 'users' || 'passwordHash' in row;
  }
}

function pick(row: Values, names: readonly string[]): Values {
  const picked: Values = {};
  for (const name of names) if (name in row && name !== PARENT && name !== PLACE) picked[name] = row[name];
  return picked;
}
