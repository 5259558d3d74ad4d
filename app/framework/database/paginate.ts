import { ExpressionWrapper, sql, type SelectQueryBuilder } from 'kysely';
import { BadRequestError } from '../http/http-error.js';
import { errorNotice } from '../http/notice.js';
import type { OwnKey } from '../wording/english/index.js';
import { phrase } from '../wording/wording.js';
import type { Database } from './database.js';

export interface Page<Item> {
  items: Item[];
  page: number;
  perPage: number;
  /** The number of items on all pages. */
  total: number;
}

/** Either value may be text from a query string. One that is not a whole number from 1 on is a 400. */
export interface PageRequest {
  /** Default 1. */
  page?: unknown;
  /** Default 20, and at most 100. */
  perPage?: unknown;
}

const MOST_PER_PAGE = 100;

export async function paginate<DB, Table extends keyof DB, Item>(
  db: Database,
  query: SelectQueryBuilder<DB, Table, Item>,
  request: PageRequest,
): Promise<Page<Item>> {
  const page = wholeNumber('page', request.page, 1);
  const perPage = perPageIn(request);
  const skipped = (page - 1) * perPage;
  const [counted] = await db.raw<{
    total: number;
  }>`select count(*) as total from ${query.clearOrderBy()} as ${sql.id('all')}`;
  const { total } = counted!;
  if (skipped >= total) return { items: [], page, perPage, total };

  // A query with a limit or an offset of its own is paged within them.
  const start = query.toOperationNode().offset?.offset;
  const items = await query
    .limit(Math.min(perPage, total - skipped))
    .offset(start ? sql<number>`${new ExpressionWrapper(start)} + cast(${skipped} as bigint)` : skipped)
    .execute();
  return { items: items as Item[], page, perPage, total };
}

export function perPageIn({ perPage }: PageRequest): number {
  return Math.min(wholeNumber('perPage', perPage, 20), MOST_PER_PAGE);
}

export function invalidPage(field: string, key: OwnKey): Error {
  const message = phrase(key, { field });
  return new BadRequestError(message, { messages: [errorNotice(message, { code: 'invalid_page', field })] });
}

function wholeNumber(field: string, value: unknown, fallback: number): number {
  if (value === undefined || value === '') return fallback;
  if (typeof value !== 'object' && /^[1-9]\d{0,11}$/.test(`${value as string}`)) return Number(value);
  throw invalidPage(field, 'database.invalidPage');
}
