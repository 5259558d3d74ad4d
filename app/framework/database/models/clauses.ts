// A query's options as SQL. Inside the framework they have loose types.
import { expressionBuilder, isExpression, sql, type Expression, type RawBuilder, type SqlBool } from 'kysely';
import { PlinthError } from '../../plinth-error.js';
import type { Database } from '../database.js';

export type Condition = Expression<SqlBool>;

export interface Options {
  where?: object | undefined;
  orderBy?: string | readonly string[] | undefined;
  limit?: number | undefined;
  with?: Readonly<Record<string, true | Options | undefined>> | undefined;
  count?: Options['with'];
}

export interface Sort {
  column: string;
  isDescending: boolean;
}

export function conditionOf(where: object | undefined): Condition {
  if (typeof where === 'function')
    return sql`(${(where as (row: unknown) => Condition)(expressionBuilder())})`;
  if (isExpression(where)) return sql`(${where})`;
  return allOf(Object.entries(where ?? {}).map(([column, value]) => has(column, value)));
}

export function allOf(conditions: readonly Condition[]): Condition {
  return conditions.length > 0 ? sql`(${sql.join(conditions, sql` and `)})` : sql`true`;
}

function has(column: string, value: unknown): Condition {
  // Leaving it out would match other people's rows, as for `{ ownerId: user?.id }`.
  if (value === undefined)
    throw new PlinthError(
      'E_INVALID_QUERY',
      `The value for ${column} is undefined. Give null, or leave the column out.`,
    );
  if (value === null) return sql`${sql.id(column)} is null`;
  if (!Array.isArray(value)) return sql`${sql.id(column)} = ${value}`;
  const isListed = sql<SqlBool>`${sql.id(column)} in (${sql.join(value.length > 0 ? value : [null])})`;
  return value.includes(null) ? sql`(${isListed} or ${sql.id(column)} is null)` : isListed;
}

/** As `in (...)`, for more ids than a statement can have values. `list` is from `listOf()`. */
export function isAmong(db: Database, column: string, list: unknown): Condition {
  return db.kind === 'sqlite'
    ? sql`${sql.id(column)} in (select value from json_each(${list}))`
    : sql`${sql.id(column)} = any(${list})`;
}

/** Ids as one value. On PostgreSQL that is an array's text, which takes the column's type. */
export function listOf(db: Database, ids: readonly unknown[]): unknown {
  if (db.kind === 'sqlite') return ids;
  return `{${ids.map((id) => `"${String(id).replaceAll(/["\\]/g, '\\$&')}"`).join()}}`;
}

/** It ends with the id, so that no two rows are level. */
export function sortsOf(orderBy: Options['orderBy'] = []): Sort[] {
  const sorts = [orderBy]
    .flat()
    .map((each) => ({ column: each.replace(/^-/, ''), isDescending: each.startsWith('-') }));
  if (sorts.some(({ column }) => column === 'id')) return sorts;
  return [...sorts, { column: 'id', isDescending: sorts.at(-1)?.isDescending ?? false }];
}

/** What a sort goes by: a column, or inside the framework `lower(column)`. */
export function termOf(column: string): RawBuilder<unknown> {
  const folded = /^lower\((.+)\)$/.exec(column)?.[1];
  return folded ? sql`lower(${sql.id(folded)})` : sql.id(column);
}

/** Null is the highest value on both databases, as PostgreSQL's indexes have it. */
export function orderOf(sorts: readonly Sort[]): Expression<unknown> {
  return sql.join(
    sorts.map(({ column, isDescending }) => {
      const nulls = column === 'id' ? '' : `nulls ${isDescending ? 'first' : 'last'}`;
      return sql`${termOf(column)} ${sql.raw(`${isDescending ? 'desc' : 'asc'} ${nulls}`)}`;
    }),
  );
}

/** To SQLite, a negative one would mean none. */
export function limitOf(limit: number): number {
  if (Number.isSafeInteger(limit) && limit >= 0) return limit;
  throw new PlinthError('E_INVALID_QUERY', `A limit must be a whole number from 0 on, not ${limit}.`);
}
