import { sql } from 'kysely';
import { allOf, conditionOf, sortsOf, termOf, type Condition } from '../database/models/clauses.js';
import { perPageIn, type Page } from '../database/paginate.js';
import type { Values } from '../database/row-writes.js';
import type { ListQuery } from './schemas.js';
import type { Subject } from './subject.js';

type Range = { from?: unknown; to?: unknown };

/** From this many rows on, a page stops counting. */
export const PLENTY = 1000;

/** The rows that a list's query selects, in its order. */
export class Listing {
  readonly #orderBy: string;

  private constructor(
    private readonly subject: Subject,
    private readonly query: ListQuery,
    private readonly where: Condition,
    private readonly filters: [key: string, value: unknown][],
  ) {
    const { sort = '-id' } = query;
    const isText = subject.outputs.some(({ key, kind, values }) => {
      return key === sort.replace(/^-/, '') && kind === 'text' && !values;
    });
    this.#orderBy = isText ? sort.replace(/\w+$/, 'lower($&)') : sort;
  }

  static async of(subject: Subject, query: ListQuery, within: Values): Promise<Listing> {
    if (subject.isClosed) throw subject.access.refusal();
    const { q, sort: _sort, page: _page, perPage: _perPage, ...rest } = query;
    const filters = Object.entries<unknown>(rest).filter(([, value]) =>
      isRange(value) ? boundsIn(value).length > 0 : value !== undefined,
    );
    const conditions = [subject.readable, conditionOf(within)];
    if (q) conditions.push(searchFor(subject, q));
    for (const [key, value] of filters) conditions.push(await filterFor(subject, key, value));
    return new Listing(subject, query, allOf(conditions), filters);
  }

  get isFiltered(): boolean {
    return this.filters.length > 0;
  }

  /** Unless it is to be exact, the total stops at one more than `PLENTY` rows from the page's start. */
  async page({ isExact }: { isExact: boolean }): Promise<Page<Values>> {
    const { db, table } = this.subject;
    const [{ page = 1 }, perPage] = [this.query, perPageIn(this.query)];
    let skipped = Math.min((page - 1) * perPage, Number.MAX_SAFE_INTEGER - PLENTY - 1);
    const total = await this.#count(this.where, isExact ? undefined : skipped + PLENTY + 1);
    const order = sortsOf(this.#orderBy).map(
      ({ column, isDescending }) => sql`${termOf(column)} ${sql.raw(isDescending ? 'desc' : 'asc')}`,
    );

    const items: Values[] = [];
    const wanted = Math.min(perPage, total - skipped);
    for (const part of this.#parts(total)) {
      if (items.length >= wanted) break;
      const rows = await db.raw`select * from ${sql.id(table)} where ${part} order by ${sql.join(order)}
        limit ${sql.lit(wanted - items.length)} offset ${skipped}`;
      skipped = rows.length > 0 ? 0 : skipped - (await this.#count(part));
      items.push(...rows);
    }
    return { items, page, perPage, total };
  }

  /** Every row, of whichever page. */
  async *rows(): AsyncGenerator<Values> {
    for (const where of this.#parts(await this.#count(this.where, PLENTY + 1)))
      yield* this.subject.declared.model.each({ where, orderBy: this.#orderBy });
  }

  /** Rows with no value come last in both directions. As two parts, one index serves both. */
  #parts(total: number): Condition[] {
    const { column } = sortsOf(this.#orderBy)[0]!;
    const hasRange = this.filters.some(([, value]) => isRange(value));
    // SQLite would take a filter's index, and then sort all that it finds. Of many rows, the order's finds a page sooner.
    const hidesFilters = this.subject.db.kind === 'sqlite' && total > PLENTY && (column !== 'id' || hasRange);
    const where = hidesFilters ? sql<boolean>`coalesce(${this.where}, false)` : this.where;
    if (column === 'id') return [where];
    return ['is not null', 'is null'].map((test) => sql`${where} and ${termOf(column)} ${sql.raw(test)}`);
  }

  async #count(where: Condition, most?: number): Promise<number> {
    const { db, table } = this.subject;
    // SQLite would compile a bare `limit ?` again on each run, and PostgreSQL needs the value's type.
    const [counted] = await db.raw<{ total: number }>`select count(*) as total from
      (select 1 from ${sql.id(table)} where ${where} ${most ? sql`limit ${most} + cast(0 as bigint)` : sql``}) as found`;
    return counted!.total;
  }
}

function searchFor({ db, table, declared: { search = [] } }: Subject, text: string): Condition {
  return search.length > 0 && !text.includes('\0')
    ? db.engine.textSearch.contains(table, search, text)
    : sql`false`;
}

async function filterFor(subject: Subject, key: string, value: unknown): Promise<Condition> {
  const link = subject.linkFor(key);
  if (link?.isMany) return link.leadsTo([value].flat(), PLENTY);
  if (!isRange(value)) return conditionOf({ [key]: value });
  return allOf(boundsIn(value).map(([operator, bound]) => sql`${sql.id(key)} ${sql.raw(operator)} ${bound}`));
}

function isRange(value: unknown): value is Range {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function boundsIn({ from, to }: Range): [operator: string, bound: unknown][] {
  return Object.entries({ '>=': from, '<=': to }).filter(([, bound]) => bound !== undefined);
}
