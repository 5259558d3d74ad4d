// Paging by the last row's values. It takes the same time on every page, and rows that come or go shift nothing.
import { sql } from 'kysely';
import type { Database } from '../database.js';
import { invalidPage } from '../paginate.js';
import { allOf, conditionOf, orderOf, sortsOf, type Condition, type Options, type Sort } from './clauses.js';

type Values = Record<string, unknown>;
/** A row's value for each sort, as the database has it. */
type Position = (string | number | null)[];

export interface CursorPage<Item> {
  items: Item[];
  perPage: number;
  /** For the next page, or `null` on the last. */
  nextCursor: string | null;
}

/** Either value may be text from a query string. One that is not valid is a 400. */
export interface CursorRequest {
  /** The last page's `nextCursor`. Default: the start. */
  cursor?: unknown;
  /** Default 20, and at most 100. */
  perPage?: unknown;
}

export async function rowsAfter(
  db: Database,
  table: string,
  { where, orderBy }: Options,
  { cursor, perPage }: { cursor: unknown; perPage: number },
): Promise<CursorPage<Values>> {
  const sorts = sortsOf(orderBy);
  const names = sorts.map((_, at) => `plinthSort${at}`);
  // What a row shows may be rounded, as a time is to the millisecond.
  const exact = sorts.map(({ column }, at) => {
    const value = db.kind === 'sqlite' ? sql`+${sql.id(column)}` : sql`cast(${sql.id(column)} as text)`;
    return sql`${value} as ${sql.id(names[at]!)}`;
  });

  const found: Values[] = [];
  for (const range of cursor ? rangesAfter(sorts, decode(cursor, sorts)) : [allOf([])]) {
    if (found.length > perPage) break;
    const rows =
      await db.raw`select *, ${sql.join(exact)} from ${sql.id(table)} where ${conditionOf(where)} and ${range}
      order by ${orderOf(sorts)} limit ${sql.lit(perPage + 1 - found.length)}`;
    found.push(...rows);
  }
  const last = found.length > perPage ? found[perPage - 1]! : undefined;
  const nextCursor = last ? encode(sorts, names.map((name) => last[name]) as Position) : null;
  const items = found
    .slice(0, perPage)
    .map((row) => Object.fromEntries(Object.entries(row).slice(0, -sorts.length)));
  return { items, perPage, nextCursor };
}

/** What follows a position, as ranges of the first column that an index can serve. Null is the highest value. */
function rangesAfter(sorts: readonly Sort[], position: Position): Condition[] {
  const [{ column, isDescending }, value] = [sorts[0]!, position[0]];
  const [first, follows] = [sql.id(column), comesAfter(sorts, position)];
  if (value === null)
    return [
      sql`${first} is null and ${follows}`,
      ...(isDescending ? [sql<boolean>`${first} is not null`] : []),
    ];
  if (isDescending) return [sql`${first} <= ${value} and ${follows}`];
  return [
    sql`${first} >= ${value} and ${follows}`,
    ...(column === 'id' ? [] : [sql<boolean>`${first} is null`]),
  ];
}

function comesAfter([sort, ...sorts]: readonly Sort[], [value, ...values]: Position): Condition {
  if (!sort) return sql`false`;
  const [column, rest] = [sql.id(sort.column), comesAfter(sorts, values)];
  if (value === null)
    return sort.isDescending ? sql`(${column} is not null or ${rest})` : sql`(${column} is null and ${rest})`;
  const beyond = sort.isDescending
    ? sql`${column} < ${value}`
    : sql`${column} > ${value} or ${column} is null`;
  return sql`(${beyond} or ${column} = ${value} and ${rest})`;
}

function encode(sorts: readonly Sort[], position: Position): string {
  return Buffer.from(JSON.stringify([nameOf(sorts), ...position])).toString('base64url');
}

function decode(cursor: unknown, sorts: readonly Sort[]): Position {
  try {
    const [name, ...position] = JSON.parse(Buffer.from(String(cursor), 'base64url').toString()) as unknown[];
    const isValue = (value: unknown): boolean =>
      value === null || ['string', 'number'].includes(typeof value);
    if (name === nameOf(sorts) && position.length === sorts.length && position.every(isValue))
      return position as Position;
  } catch {
    // It is refused below, as is one that was made for another order.
  }
  throw invalidPage('cursor', 'database.invalidCursor');
}

function nameOf(sorts: readonly Sort[]): string {
  return sorts.map(({ column, isDescending }) => (isDescending ? '-' : '') + column).join();
}
