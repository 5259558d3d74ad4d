import {
  sql,
  type Expression,
  type Insertable,
  type InsertQueryBuilder,
  type Kysely,
  type Selectable,
  type SelectQueryBuilder,
  type Updateable,
} from 'kysely';
import { injectable } from '../container/decorators.js';
import { ConflictError } from '../http/http-error.js';
import { codeOf } from '../plinth-error.js';
import { Database, type Tables } from './database.js';
import { UNFIT_VALUE } from './engine.js';
import { areUneven, columnsWithDefault, insertBatches } from './insert-batches.js';
import { paginate, type Page, type PageRequest } from './paginate.js';
import { isReferenceViolation } from './violations.js';

/** A row of a table, as queries give it. */
export type Row<Table extends keyof Tables> = Selectable<Tables[Table]>;

/** A select of whole rows, as `query().selectAll()` gives it, for a model's methods to build on. */
export type Select<Table extends keyof Tables> = SelectQueryBuilder<Tables, Table, Row<Table>>;

// Kysely's types cannot follow a table name that is a type parameter, so the methods here use looser ones inside.
type AnyTables = Record<string, Record<string, unknown>>;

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

  async find(id: number | string): Promise<Row<Table> | undefined> {
    const query = this.#loose.selectFrom(this.#name).selectAll().where('id', '=', id);
    const row = await this.db.attempt(() => query.executeTakeFirst()).catch(missingIfUnfit);
    return row as Row<Table> | undefined;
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
    const query = this.#loose.updateTable(this.#name).set({ ...this.#stamps('updatedAt'), ...given });
    // Asked first, as an error of the update would not say whether the id or a change is at fault.
    if (!/^\d{1,9}$/.test(String(id)) && !(await this.find(id))) return undefined;
    return (await query.where('id', '=', id).returningAll().executeTakeFirst()) as Row<Table> | undefined;
  }

  /** Gives whether there was such a row. It throws a 409 if another row refers to it. */
  async delete(id: number | string): Promise<boolean> {
    const query = this.#loose.deleteFrom(this.#name).where('id', '=', id);
    const deleting = this.db.attempt(() => query.executeTakeFirst());
    return Boolean((await deleting.catch(conflictIfInUse).catch(missingIfUnfit))?.numDeletedRows);
  }

  /** See `Database.transaction()`. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.db.transaction(work);
  }

  /** Starts a select on this table. */
  protected query(): SelectQueryBuilder<Tables, Table, {}> {
    return this.#loose.selectFrom(this.#name) as never;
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

  get #loose(): Kysely<AnyTables> {
    return this.db as never;
  }

  get #name(): string {
    return this.table;
  }

  #insert(rows: Record<string, unknown>[]): InsertQueryBuilder<AnyTables, string, unknown> {
    const insert = this.#loose.insertInto(this.#name);
    return Object.keys(rows[0]!).length > 0 ? insert.values(rows) : insert.defaultValues();
  }

  #stamps(...columns: string[]): Record<string, string> {
    const now = new Date().toISOString();
    return this.timestamps ? Object.fromEntries(columns.map((column) => [column, now])) : {};
  }
}

/** PostgreSQL refuses to look for an id such as `abc` among numbers, where SQLite finds nothing. */
function missingIfUnfit(error: unknown): undefined {
  if (codeOf(error) !== UNFIT_VALUE) throw error;
}

function defined(values: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function conflictIfInUse(cause: unknown): never {
  if (!isReferenceViolation(cause)) throw cause;
  throw new ConflictError('This record is in use, so it cannot be deleted.', { code: 'in_use', cause });
}
