import {
  sql,
  type Expression,
  type Insertable,
  type InsertQueryBuilder,
  type Selectable,
  type SelectQueryBuilder,
  type Updateable,
} from 'kysely';
import { injectable } from '../container/decorators.js';
import { Database, type Tables } from './database.js';
import { areUneven, columnsWithDefault, insertBatches } from './insert-batches.js';
import { paginate, type Page, type PageRequest } from './paginate.js';
import { defined, deleteRow, findRow, loose, updateRow, type AnyTables } from './row-writes.js';

/** A row of a table, as queries give it. */
export type Row<Table extends keyof Tables> = Selectable<Tables[Table]>;

/** A select of whole rows, as `query().selectAll()` gives it, for a model's methods to build on. */
export type Select<Table extends keyof Tables> = SelectQueryBuilder<Tables, Table, Row<Table>>;

/**
 * The queries of one table that has an `id`. Add your own as methods.
 *
 * @example
 * @injectable()
 * class ArticleModel extends BaseModel<'articles'> {
 *   protected readonly table = 'articles';
 * }
 */
@injectable()
export abstract class BaseModel<Table extends keyof Tables> {
  protected abstract readonly table: Table;
  /** Whether `create()` and `update()` set the columns `createdAt` and `updatedAt`. */
  protected readonly timestamps: boolean = false;

  constructor(protected readonly db: Database) {}

  find(id: number | string): Promise<Row<Table> | undefined> {
    return findRow(this.db, { table: this.table, id }) as Promise<Row<Table> | undefined>;
  }

  async create(values: Insertable<Tables[Table]>): Promise<Row<Table>> {
    const row = { ...this.#stamps('createdAt', 'updatedAt'), ...defined(values) };
    return (await this.#insert([row]).returningAll().executeTakeFirstOrThrow()) as Row<Table>;
  }

  /** Inserts all of the rows or none, however many there are. */
  async createMany(rows: readonly Insertable<Tables[Table]>[]): Promise<void> {
    const stamps = this.#stamps('createdAt', 'updatedAt');
    const all = rows.map((row) => ({ ...stamps, ...defined(row) }));
    const losesDefaults = this.db.kind === 'sqlite' && areUneven(all);
    const batches = insertBatches(all, losesDefaults ? await columnsWithDefault(this.db, this.#name) : []);
    const insertAll = async (): Promise<void> => {
      for (const batch of batches) await this.#insert(batch).execute();
    };
    await (batches.length > 1 ? this.db.transaction(insertAll) : insertAll());
  }

  /** Changes the columns that `changes` defines. Gives the new row, or `undefined` if there is none. */
  async update(id: number | string, changes: Updateable<Tables[Table]>): Promise<Row<Table> | undefined> {
    const given = defined(changes);
    if (Object.keys(given).length === 0) return this.find(id);
    const values = { ...this.#stamps('updatedAt'), ...given };
    return (await updateRow(this.db, { table: this.table, id }, values)) as Row<Table> | undefined;
  }

  /** Gives whether there was such a row. If other rows refer to it, it throws a 409 that names their tables. */
  delete(id: number | string): Promise<boolean> {
    return deleteRow(this.db, { table: this.table, id });
  }

  /** See `Database.transaction()`. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.db.transaction(work);
  }

  /** Starts a select on this table. */
  protected query(): SelectQueryBuilder<Tables, Table, {}> {
    return loose(this.db).selectFrom(this.#name) as never;
  }

  /** One page of a query's rows. Order the query by something unique, or pages may overlap. */
  protected paginate<DB, From extends keyof DB, Item>(
    query: SelectQueryBuilder<DB, From, Item>,
    request: PageRequest = {},
  ): Promise<Page<Item>> {
    return paginate(this.db, query, request);
  }

  /** See `Database.raw()`. */
  protected raw<Result = Record<string, unknown>>(
    text: TemplateStringsArray,
    ...values: unknown[]
  ): Promise<Result[]> {
    return this.db.raw<Result>(text, ...values);
  }

  /** A condition for `where()`: one of the columns has this text, in any letter case. `%` and `_` are text too. */
  protected contains(columns: readonly (keyof Tables[Table] & string)[], text: string): Expression<boolean> {
    // No column holds a NUL, and as a parameter it would be refused.
    return text.includes('\0') ? sql`false` : this.db.engine.textSearch.contains(this.#name, columns, text);
  }

  get #name(): string {
    return this.table;
  }

  #insert(rows: Record<string, unknown>[]): InsertQueryBuilder<AnyTables, string, unknown> {
    const insert = loose(this.db).insertInto(this.#name);
    return Object.keys(rows[0]!).length > 0 ? insert.values(rows) : insert.defaultValues();
  }

  #stamps(...columns: string[]): Record<string, string> {
    const now = new Date().toISOString();
    return this.timestamps ? Object.fromEntries(columns.map((column) => [column, now])) : {};
  }
}
