// Paging by the last row's values. It takes the same time on every page, and rows that come or go shift nothing.
import { sql } from 'kysely';
import type { Database } from '../database.js';
import { invalidPage } from '../paginate.js';
import type { Values } from '../row-writes.js';
import {
  allOf,
  conditionOf,
  orderOf,
  sortsOf,
  termOf,
  type Condition,
  type Options,
  type Sort,
} from './clauses.js';

/** A row's value for each sort. */
type Position = unknown[];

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
  // What a row shows may be rounded, as a time is to the millisecond, and an integer past 2^53.
  const exact = sorts.map(({ column }, at) => {
    const value = db.kind === 'sqlite' ? sql`quote(${termOf(column)})` : sql`cast(${termOf(column)} as text)`;
    return sql`${value} as ${sql.id(names[at]!)}`;
  });

  const list = nameOf(table, sorts);
  const position = cursor
    ? decode(cursor, list, sorts).map(db.kind === 'sqlite' ? unquote : (text) => text)
    : undefined;
  const found: Values[] = [];
  for (const range of position ? rangesAfter(sorts, position) : [allOf([])]) {
    if (found.length > perPage) break;
    const rows =
      await db.raw`select *, ${sql.join(exact)} from ${sql.id(table)} where ${conditionOf(where)} and ${range}
      order by ${orderOf(sorts)} limit ${sql.lit(perPage + 1 - found.length)}`;
    found.push(...rows);
  }
  const last = found.length > perPage ? found[perPage - 1]! : undefined;
  const nextCursor = last ? encode([list, ...names.map((name) => last[name])]) : null;
  const items = found
    .slice(0, perPage)
    .map((row) => Object.fromEntries(Object.entries(row).slice(0, -sorts.length)));
  return { items, perPage, nextCursor };
}

/** What follows a position, as ranges of the first column that an index can serve. Null is the highest value. */
function rangesAfter(sorts: readonly Sort[], position: Position): Condition[] {
  const [{ column, isDescending }, value] = [sorts[0]!, position[0]];
  const [first, follows] = [termOf(column), comesAfter(sorts, position)];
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
  const [column, rest] = [termOf(sort.column), comesAfter(sorts, values)];
  if (value === null)
    return sort.isDescending ? sql`(${column} is not null or ${rest})` : sql`(${column} is null and ${rest})`;
  const beyond = sort.isDescending
    ? sql`${column} < ${value}`
    : sql`${column} > ${value} or ${column} is null`;
  return sql`(${beyond} or ${column} = ${value} and ${rest})`;
}

function encode(parts: unknown[]): string {
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

function decode(cursor: unknown, list: string, sorts: readonly Sort[]): (string | null)[] {
  try {
    const [name, ...texts] = JSON.parse(Buffer.from(String(cursor), 'base64url').toString()) as unknown[];
    const areTexts = texts.every((text) => text === null || typeof text === 'string');
    if (name === list && texts.length === sorts.length && areTexts) return texts;
  } catch {
    // It is refused below, as is one that was made for another list.
  }
  throw invalidPage('cursor', 'database.invalidCursor');
}

/** The value of what SQLite's `quote()` has written. */
function unquote(literal: string | null): unknown {
  if (literal === null || literal === 'NULL') return null;
  if (literal.startsWith("'")) return literal.slice(1, -1).replaceAll("''", "'");
  if (literal.startsWith("X'")) return Buffer.from(literal.slice(2, -1), 'hex');
  const integer = /^-?\d{1,19}$/.test(literal) ? BigInt(literal) : undefined;
  return integer === BigInt.asIntN(64, integer ?? 0n) ? integer : Number(literal);
}

function nameOf(table: string, sorts: readonly Sort[]): string {
  return [table, ...sorts.map(({ column, isDescending }) => (isDescending ? '-' : '') + column)].join();
}
