import { sql, type RawBuilder } from 'kysely';
import { conditionOf, isAmong, listOf, type Condition } from '../database/models/clauses.js';
import { joinTableOf, keyFor } from '../database/models/join-table.js';
import type { Relation } from '../database/models/relations.js';
import type { Values } from '../database/row-writes.js';
import type { Access } from './access.js';
import type { Related } from './schemas.js';

/** A `belongsTo()` or `manyToMany()` relation of a resource. It reaches only the rows that the user may read. */
export class Link {
  readonly isMany: boolean;
  /** Its name in the input, such as `categoryId` or `tagIds`. */
  readonly key: string;
  /** The first of the relation's columns that is no id. */
  readonly labelColumn: string | undefined;

  constructor(
    private readonly access: Access,
    private readonly owner: string,
    readonly name: string,
    readonly relation: Relation,
  ) {
    this.isMany = relation.kind === 'manyToMany';
    this.key = this.isMany ? `${keyFor(name)}s` : relation.key!;
    this.labelColumn = labelColumnOf(relation);
  }

  get table(): string {
    return this.relation.table;
  }

  /** The ids that an input or a row has for it. */
  idsIn(values: Values): number[] {
    return [values[this.key] ?? []].flat() as number[];
  }

  among(ids: readonly unknown[]): Promise<Related[]> {
    const { db } = this.access;
    return ids.length > 0 ? this.#select(isAmong(db, 'id', listOf(db, ids))) : Promise.resolve([]);
  }

  /** The first rows by their labels, of those that have the text in theirs, or that are `#12`. */
  matching(text: string, limit: number): Promise<Related[]> {
    const { labelColumn, table, access } = this;
    const id = /^#?(\d{1,15})$/.exec(text)?.[1];
    const ways = [
      ...(id ? [sql`id = cast(${id} as bigint)`] : []),
      ...(labelColumn ? [access.db.engine.textSearch.contains(table, [labelColumn], text)] : []),
    ];
    const found = ways.length > 0 ? sql<boolean>`(${sql.join(ways, sql` or `)})` : sql<boolean>`false`;
    return this.#select(text ? found : sql`true`, limit);
  }

  /** Some of the rows that have this label in any letter case, with the exact ones first. */
  labelled(text: string): Promise<Related[]> {
    if (!this.labelColumn) return Promise.resolve([]);
    const label = sql.id(this.labelColumn);
    return this.#select(sql`lower(${label}) = lower(${text})`, 2, sql`${label} = ${text} desc`);
  }

  /** The labels that more than one row has. */
  async sharedLabels(): Promise<Set<unknown>> {
    if (!this.labelColumn) return new Set();
    const label = sql.id(this.labelColumn);
    const rows = await this.access.db.raw`select ${label} as label from ${sql.id(this.table)}
      where ${this.access.readable(this.table)} group by ${label} having count(*) > 1`;
    return new Set(rows.map((row) => row.label));
  }

  /** The ids that a row is linked to, whether the user may read them or not. */
  async linkedTo(id: unknown): Promise<number[]> {
    const { table, key, otherKey } = joinTableOf(this.owner, this.relation);
    const links = await this.access.db.raw<{ id: number }>`
      select ${sql.id(otherKey)} as id from ${sql.id(table)} where ${sql.id(key)} = ${id}`;
    return links.map((link) => link.id);
  }

  /** The condition that a row is linked to one of these. `plenty` is the number of links from which it goes row by row. */
  async leadsTo(ids: readonly unknown[], plenty: number): Promise<Condition> {
    const { table, key, otherKey } = joinTableOf(this.owner, this.relation);
    const wanted = conditionOf({ [otherKey]: (await this.among(ids)).map(({ id }) => id) });
    const links = sql`select ${sql.id(key)} from ${sql.id(table)} where ${wanted}`;
    const ownId = sql.id(this.owner, 'id');
    // SQLite would gather all of the links before it reads the first row.
    const [oneMore] = await this.access.db.raw`${links} limit 1 offset ${sql.lit(plenty)}`;
    return oneMore ? sql`exists (${links} and ${sql.id(key)} = ${ownId})` : sql`${ownId} in (${links})`;
  }

  async #select(where: Condition, limit?: number, order?: RawBuilder<unknown>): Promise<Related[]> {
    const { table, labelColumn, relation, access } = this;
    const columns = sql.join((relation.columns ?? ['id']).map((column) => sql.id(column)));
    const rows = await access.db.raw`select ${columns} from ${sql.id(table)}
      where ${where} and ${access.readable(table)}
      order by ${order ?? (labelColumn ? sql`lower(${sql.id(labelColumn)}), id` : sql`id`)}
      ${limit ? sql`limit ${sql.lit(limit)}` : sql``}`;
    return rows.map((row) => relatedOf(relation, row));
  }
}

export function labelColumnOf({ columns }: Relation): string | undefined {
  return columns?.find((column) => !/^id$|Id$/.test(column));
}

/** A related row by its label. Of its other columns it keeps the ids that the relation names, which a link may need. */
export function relatedOf(relation: Relation, row: Values): Related {
  const ids = relation.columns?.filter((column) => column.endsWith('Id')).map((key) => [key, row[key]]);
  const label = (row[labelColumnOf(relation) ?? ''] ?? '') as string | number;
  const id = row.id as number;
  return { id, label: String(label) || `#${id}`, ...(Object.fromEntries(ids ?? []) as object) };
}
