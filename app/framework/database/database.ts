import {
  DefaultConnectionProvider,
  DefaultQueryExecutor,
  HandleEmptyInListsPlugin,
  Kysely,
  replaceWithNoncontingentExpression,
  sql,
  type CreateTableBuilder,
  type KyselyPlugin,
  type QueryExecutor,
  type QueryResult,
  type TransactionBuilder,
} from 'kysely';
import { andThen, finishesWithin, type Awaitable } from '../async.js';
import { ServiceUnavailableError } from '../http/http-error.js';
import { QUERY_LOG, type QueryLog } from '../logging/query-log.js';
import { PlinthError } from '../plinth-error.js';
import { CallChainDriver } from './call-chain-driver.js';
import type { Engine } from './engine.js';
import { KeptQueries, type Build } from './kept-queries.js';
import type { Execute } from './text-search.js';

/**
 * The app's tables by name. Each model adds its own.
 *
 * @example
 * declare module 'plinth-mvc/database' {
 *   interface Tables { articles: { id: Generated<number>; title: string } }
 * }
 */
export interface Tables {}

const PING_TIMEOUT = 3000;

/** A Kysely instance whose transactions follow the call chain. `openDatabase()` makes one. */
export class Database extends Kysely<Tables> {
  /** @internal */
  readonly engine: Engine;
  readonly #driver: CallChainDriver;
  readonly #kept = new KeptQueries();
  #hasPlugins = false;
  readonly #execute: Execute = async (statement) => (await statement.execute(this)).rows;

  /** @internal */
  constructor(engine: Engine, driver = new CallChainDriver(engine), executor = executorFor(engine, driver)) {
    const dialect = { ...engine.dialect, createDriver: () => driver };
    super({ config: { dialect }, dialect, driver, executor });
    this.engine = engine;
    this.#driver = driver;
  }

  /** @internal */
  set [QUERY_LOG](log: QueryLog) {
    this.#driver.watch.log = log;
  }

  get kind(): 'sqlite' | 'postgres' {
    return this.engine.kind;
  }

  /**
   * Commits if `work` resolves, and rolls back if it throws. Every query that `work` causes joins in, through
   * whichever model. Inside another transaction it is a savepoint.
   */
  override transaction<T>(work: () => Promise<T>): Promise<T>;
  override transaction(): TransactionBuilder<Tables>;
  override transaction<T>(work?: () => Promise<T>): Promise<T> | TransactionBuilder<Tables> {
    const builder = this.#followed(super.transaction());
    return work ? builder.execute(() => work()) : builder;
  }

  /** @internal A transaction that changes the schema. It sees what another instance has committed meanwhile. */
  migration<T>(work: () => Promise<T>): Promise<T> {
    const builder = super.transaction().setIsolationLevel('read committed');
    return this.#driver.follow(() => builder.execute(work), { migrates: true });
  }

  /** @internal For a statement whose error is caught. On PostgreSQL that would spoil an open transaction. */
  attempt<Result extends Awaitable<unknown>>(work: () => Result): Result | Promise<Awaited<Result>> {
    if (this.kind !== 'postgres' || !this.#driver.isInTransaction) return work();
    return this.transaction(async (): Promise<Awaited<Result>> => await work());
  }

  /** @internal Runs a select that is built only once for each `key`. `build` gets a stand-in for each value. */
  keptSelect(key: string, values: readonly unknown[], build: Build): Awaitable<Record<string, unknown>[]> {
    // A plugin may change a query in another way each time, such as for the current tenant.
    const running = this.#hasPlugins
      ? this.executeQuery(build(...(values as never[])))
      : this.#driver.execute(this.#kept.get(key, values, build));
    return andThen<QueryResult<unknown>, Record<string, unknown>[]>(running, ({ rows }) => rows as never);
  }

  /** @internal A transaction that is open when the signal aborts rolls back, at its next query or its end. */
  interruptOn(signal: AbortSignal): void {
    this.#driver.interruption = signal;
  }

  /** @internal Runs a task, which must not throw, when the caller's transaction has committed, or now if it has none. */
  afterCommit(task: () => void): void {
    this.#driver.afterCommit(task);
  }

  // Kysely would give plain instances of its own, whose transactions nothing could follow.

  override withSchema(schema: string): Kysely<Tables> {
    return this.#with(super.withSchema(schema));
  }

  override withPlugin(plugin: KyselyPlugin): Kysely<Tables> {
    return this.#with(super.withPlugin(plugin));
  }

  override withoutPlugins(): Kysely<Tables> {
    return this.#with(super.withoutPlugins());
  }

  override withTables<More extends Record<string, Record<string, unknown>>>(): Kysely<Tables & More> {
    return this as never;
  }

  /**
   * Raw SQL, in which each `${value}` is a bound parameter.
   *
   * @example await db.raw<{ total: number }>`select count(*) as total from articles where title = ${title}`
   */
  async raw<Row = Record<string, unknown>>(text: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> {
    if (!Array.isArray(text)) {
      throw new PlinthError(
        'E_UNSAFE_SQL',
        'raw is a template tag. Write raw`select ... ${value}`, with no parentheses.',
      );
    }
    return this.#execute(sql<Row>(text, ...values));
  }

  /** For a migration: starts a table with an `id` that counts up and is never used twice. */
  createTable<Name extends string>(name: Name): CreateTableBuilder<Name, 'id'> {
    const table = this.schema.createTable(name);
    return this.kind === 'sqlite'
      ? table.addColumn('id', 'integer', (id) => id.primaryKey().autoIncrement())
      : table.addColumn('id', 'bigserial', (id) => id.primaryKey());
  }

  /**
   * For a migration: indexes columns for a model's `contains()`. A table has one such index, so this replaces any
   * earlier one.
   */
  createTextIndex(table: string, columns: readonly [string, ...string[]]): Promise<void> {
    return this.transaction(async () => {
      await this.dropTextIndex(table);
      await this.engine.textSearch.createIndex(this.#execute, table, columns);
    });
  }

  dropTextIndex(table: string): Promise<void> {
    return this.engine.textSearch.dropIndex(this.#execute, table);
  }

  /** Throws a 503 unless the database answers within three seconds. */
  async ping(): Promise<void> {
    if (await finishesWithin(this.raw`select 1`, PING_TIMEOUT)) return;
    throw new ServiceUnavailableError('The database does not answer.');
  }

  /** Not supported, as other queries could not join in. Use `transaction()`. */
  override startTransaction(): never {
    throw new PlinthError(
      'E_UNSUPPORTED',
      'Queries cannot follow a connection that is held by hand. Use transaction().',
    );
  }

  /** Not supported, as other queries could not join in. Use `transaction()`. */
  override connection(): never {
    return this.startTransaction();
  }

  override destroy(): Promise<void> {
    return this.engine.close();
  }

  /** Closes the database. The container calls it. */
  dispose(): Promise<void> {
    return this.destroy();
  }

  #with(derived: Kysely<Tables>): Database {
    const db = new Database(this.engine, this.#driver, derived.getExecutor());
    db.#hasPlugins = true;
    return db;
  }

  #followed(builder: TransactionBuilder<Tables>): TransactionBuilder<Tables> {
    const followed: Pick<typeof builder, keyof typeof builder> = {
      execute: (work) => this.#driver.follow(() => builder.execute(work)),
      setAccessMode: (mode) => this.#followed(builder.setAccessMode(mode)),
      setIsolationLevel: (level) => this.#followed(builder.setIsolationLevel(level)),
    };
    return followed as typeof builder;
  }
}

function executorFor({ kind, dialect }: Engine, driver: CallChainDriver): QueryExecutor {
  // SQLite takes `in ()` as matching nothing, and PostgreSQL as a syntax error.
  const emptyLists = new HandleEmptyInListsPlugin({ strategy: replaceWithNoncontingentExpression });
  return new DefaultQueryExecutor(
    dialect.createQueryCompiler(),
    dialect.createAdapter(),
    new DefaultConnectionProvider(driver),
    kind === 'postgres' ? [emptyLists] : [],
  );
}
