import { ExpressionWrapper, sql, type SelectQueryBuilder } from 'kysely';
import type { Awaitable } from '../async.js';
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

export function paginate<DB, Table extends keyof DB, Item>(
  db: Database,
  query: SelectQueryBuilder<DB, Table, Item>,
  request: PageRequest,
): Promise<Page<Item>> {
  return pageFrom(request, {
    count: () => db.raw`select count(*) as total from ${query.clearOrderBy()} as ${sql.id('all')}`,
    rows(limit, skipped) {
      // A query with a limit or an offset of its own is paged within them.
      const start = query.toOperationNode().offset?.offset;
      const offset = start
        ? sql<number>`${new ExpressionWrapper(start)} + cast(${skipped} as bigint)`
        : skipped;
      return query.limit(limit).offset(offset).execute() as Promise<Item[]>;
    },
  });
}

export async function pageFrom<Item>(
  request: PageRequest,
  source: {
    count(): Awaitable<{ total?: unknown }[]>;
    rows(limit: number, skipped: number): Awaitable<Item[]>;
  },
): Promise<Page<Item>> {
  const page = wholeNumber('page', request.page, 1);
  const perPage = perPageIn(request);
  const skipped = (page - 1) * perPage;
  const total = (await source.count())[0]!.total as number;
  const items = skipped < total ? await source.rows(Math.min(perPage, total - skipped), skipped) : [];
  return { items, page, perPage, total };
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
