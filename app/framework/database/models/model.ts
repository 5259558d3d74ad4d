import { setImmediate } from 'node:timers/promises';
import { sql, type Insertable, type SelectQueryBuilder } from 'kysely';
import { injectable } from '../../container/decorators.js';
import { NotFoundError } from '../../http/http-error.js';
import { PlinthError } from '../../plinth-error.js';
import type { Row } from '../base-model.js';
import type { Tables } from '../database.js';
import { pageFrom, perPageIn, type Page, type PageRequest } from '../paginate.js';
import { defined, lockRow, loose, missingIfUnfit, type AnyTables, type Values } from '../row-writes.js';
import { VersionedModel } from '../versioned-model.js';
import { allOf, conditionOf, limitOf, orderOf, sortsOf, type Options } from './clauses.js';
import { relink, type Id, type Relinking } from './join-table.js';
import { rowsAfter, type CursorPage, type CursorRequest } from './keyset.js';
import { loadRelations, relationOf, type Source } from './load-relations.js';
import type {
  FindOptions,
  Joined,
  ListOptions,
  Loaded,
  Loading,
  Only,
  OrderedOptions,
  RelationsOf,
  Where,
} from './query-types.js';
import type { Column, Relations } from './relations.js';
import { upsertRow } from './upsert.js';

/** As the type of `this`, it lets a method know the subclass's relations, also from inside that class. */
type With<Table extends keyof Tables, R> = Model<Table> & { readonly relations?: R };
/** Options can be left out, but not be `undefined` at times: the result's type would then promise too much. */
type Optional<Given> = [] | [options: Given];

const BATCH = 500;

/**
 * A model that can load its `relations`, with one query for each.
 *
 * @example
 * class TicketModel extends Model<'tickets'> {
 *   protected readonly table = 'tickets';
 *   readonly relations = { owner: belongsTo('users', 'ownerId'), comments: hasMany('comments', 'ticketId') };
 * }
 * const ticket = await tickets.findOrFail(id, { with: { owner: true }, count: { comments: true } });
 */
@injectable()
export abstract class Model<Table extends keyof Tables> extends VersionedModel<Table> {
  /** Name the column, such as `version`, and it counts updates as a `VersionedModel` does. */
  protected override readonly versionColumn: string = '';

  override find(id: Id): Promise<Row<Table> | undefined>;
  override find<R extends RelationsOf<Table> = {}, const O extends FindOptions<Table, R> = {}>(
    this: With<Table, R>,
    id: Id,
    options: Only<O, FindOptions<Table, R>>,
  ): Promise<Loaded<Row<Table>, R, O> | undefined>;
  override find(id: Id, options?: unknown): Promise<unknown> {
    return options ? this.#first({ id }, options) : super.find(id);
  }

  /** Throws a 404 if there is no such row, or if it does not meet `where`. */
  async findOrFail<R extends RelationsOf<Table> = {}, const O extends FindOptions<Table, R> = {}>(
    this: With<Table, R>,
    id: Id,
    ...[options]: Optional<Only<O, FindOptions<Table, R>>>
  ): Promise<Loaded<Row<Table>, R, O>> {
    const row = await (options ? this.#first({ id }, options) : this.find(id));
    if (!row) throw new NotFoundError();
    return row as never;
  }

  /** Inside a transaction: the row as it is now, which nobody else can change until that ends. */
  async lock(id: Id): Promise<Row<Table> | undefined> {
    return (await lockRow(this.db, { table: this.table, id })) as Row<Table> | undefined;
  }

  /** The first row that has these values. */
  async findBy<R extends RelationsOf<Table> = {}, const O extends OrderedOptions<Table, R> = {}>(
    this: With<Table, R>,
    values: Partial<Row<Table>>,
    ...[options]: Optional<Only<O, OrderedOptions<Table, R>>>
  ): Promise<Loaded<Row<Table>, R, O> | undefined> {
    if (Object.keys(values).length === 0)
      throw new PlinthError('E_INVALID_QUERY', 'findBy() needs a column and its value.');
    return this.#first(values, options ?? {}) as never;
  }

  async all<R extends RelationsOf<Table> = {}, const O extends ListOptions<Table, R> = {}>(
    this: With<Table, R>,
    ...[options]: Optional<Only<O, ListOptions<Table, R>>>
  ): Promise<Loaded<Row<Table>, R, O>[]> {
    return this.#loaded(await this.#select(options ?? {}).execute(), options);
  }

  async count(where?: Where<Table>): Promise<number> {
    const query = this.#matching(where).select(sql<number>`count(*)`.as('total'));
    return (await query.executeTakeFirstOrThrow()).total;
  }

  /** One page by its number, with the total. */
  async page<R extends RelationsOf<Table> = {}, const O extends OrderedOptions<Table, R> = {}>(
    this: With<Table, R>,
    request: PageRequest,
    ...[options]: Optional<Only<O, OrderedOptions<Table, R>>>
  ): Promise<Page<Loaded<Row<Table>, R, O>>> {
    const page = await this.#page(request, options ?? {});
    await this.#loaded(page.items, options);
    return page as never;
  }

  /** The page that follows a cursor. It has no total, and with an index a late page costs what the first does. */
  async cursorPage<R extends RelationsOf<Table> = {}, const O extends OrderedOptions<Table, R> = {}>(
    this: With<Table, R>,
    request: CursorRequest,
    ...[options]: Optional<Only<O, OrderedOptions<Table, R>>>
  ): Promise<CursorPage<Loaded<Row<Table>, R, O>>> {
    return this.#after(request.cursor, perPageIn(request), options);
  }

  /** Every row, of which 500 are in memory at a time. Between those, it holds no connection and no lock. */
  async *each<R extends RelationsOf<Table> = {}, const O extends OrderedOptions<Table, R> = {}>(
    this: With<Table, R>,
    ...[options]: Optional<Only<O, OrderedOptions<Table, R>>>
  ): AsyncGenerator<Loaded<Row<Table>, R, O>, void> {
    let cursor: string | null = '';
    while (cursor !== null) {
      const page: CursorPage<never> = await this.#after(cursor, BATCH, options);
      yield* page.items;
      cursor = page.nextCursor;
      // SQLite's queries never wait, so other requests would get no turn.
      await setImmediate();
    }
  }

  /** Copies of rows that a query of your own has given, with their relations. */
  load<Item extends Partial<Row<Table>>, R extends RelationsOf<Table> = {}, const O extends Loading<R> = {}>(
    this: With<Table, R>,
    rows: readonly Item[],
    options: Only<O, Loading<R>>,
  ): Promise<Loaded<Item, R, O, Row<Table>>[]> {
    return this.#loaded(
      rows.map((row) => ({ ...row })),
      options,
    );
  }

  /** Creates the row, or changes the one that has the same values in `by`, which need a unique index. One statement. */
  async upsert(
    values: Insertable<Tables[Table]>,
    by: readonly [Column<Table>, ...Column<Table>[]],
  ): Promise<Row<Table>> {
    const { db, table, timestamps, versionColumn } = this;
    return (await upsertRow(db, { table, timestamps, versionColumn }, defined(values), by)) as Row<Table>;
  }

  /** Links a row to these, unless it is. */
  attach<R extends Relations>(
    this: With<Table, R>,
    id: Id,
    relation: Joined<R>,
    ids: readonly Id[],
  ): Promise<void> {
    return this.#relink(id, relation, () => ({ add: ids }));
  }

  detach<R extends Relations>(
    this: With<Table, R>,
    id: Id,
    relation: Joined<R>,
    ids: readonly Id[],
  ): Promise<void> {
    return this.#relink(id, relation, () => ({ remove: ids }));
  }

  /** Links a row to these and no others. The links that stay are not touched. */
  sync<R extends Relations>(
    this: With<Table, R>,
    id: Id,
    relation: Joined<R>,
    ids: readonly Id[],
  ): Promise<void> {
    const kept = new Set(ids.map(String));
    return this.#relink(id, relation, (linked) => ({
      add: ids,
      remove: [...linked].filter((each) => !kept.has(each)),
    }));
  }

  get #source(): Source {
    return { table: this.table, relations: (this as { relations?: Relations }).relations ?? {} };
  }

  /** SQLite counts a whole table faster than one with a condition, even `true`. */
  #matching(where: Options['where']): SelectQueryBuilder<AnyTables, string, {}> {
    const all = loose(this.db).selectFrom(this.#source.table);
    return where ? all.where(conditionOf(where)) : all;
  }

  #select({ where, orderBy, limit }: Options): SelectQueryBuilder<AnyTables, string, Values> {
    const query = this.#matching(where)
      .selectAll()
      .orderBy(orderOf(sortsOf(orderBy)));
    return limit === undefined ? query : query.limit(limitOf(limit));
  }

  /** A page of the whole table always has the same two queries. */
  #page(request: PageRequest, options: Options): Promise<Page<Values>> {
    if (options.where) return this.paginate(this.#select(options), request);
    const { db, table } = this;
    return pageFrom(request, {
      count: () =>
        db.keptSelect(`count ${table}`, [], () =>
          sql`select count(*) as total from ${sql.table(table)}`.compile(db),
        ),
      rows: (...window) =>
        db.keptSelect(`page ${table} ${JSON.stringify(options.orderBy)}`, window, (limit, offset) =>
          this.#select(options).limit(limit).offset(offset).compile(),
        ),
    });
  }

  async #first(values: object, options: Options): Promise<Values | undefined> {
    // A visitor's list, in the place of one value, must not match any of its items.
    const exact = Object.entries(values).map(([column, value]) => [
      column,
      Array.isArray(value) ? sql`${value}` : value,
    ]);
    const where = allOf([conditionOf(Object.fromEntries(exact) as object), conditionOf(options.where)]);
    const query = this.#select({ ...options, where, limit: 1 });
    const rows = await this.db.attempt(() => query.execute()).catch(missingIfUnfit);
    return (await this.#loaded(rows ?? [], options))[0];
  }

  async #after(cursor: unknown, perPage: number, options: Options = {}): Promise<CursorPage<never>> {
    const page = await rowsAfter(this.db, this.table, options, { cursor, perPage });
    return { ...page, items: await this.#loaded(page.items, options) };
  }

  async #loaded(rows: Values[], options: Options = {}): Promise<never[]> {
    await loadRelations(this.db, this.#source, rows, options);
    return rows as never[];
  }

  async #relink(id: Id, name: PropertyKey, plan: Relinking): Promise<void> {
    await relink(this.db, this.table, id, relationOf(this.#source, String(name)), plan);
  }
}
