import { HttpError } from '../http/http-error.js';
import { PlinthError } from '../plinth-error.js';
import { CallChainDriver } from './call-chain-driver.js';
import { isPostgresUrl, sqlitePathIn } from './database-url.js';
import { Database } from './database.js';
import type { Engine } from './engine.js';
import { Migrator, type Migrations } from './migrator.js';

export interface DatabaseOptions {
  /** `sqlite:path/to/file`, `sqlite::memory:` or `postgres://user:password@host/name`. */
  url: string;
  /** Applied before the database is handed out. */
  migrations?: Migrations | undefined;
  /** Fills a database that is new. */
  seed?: ((db: Database) => Promise<unknown>) | undefined;
  /** The most connections to PostgreSQL. Default 10. */
  poolSize?: number | undefined;
  /** Milliseconds that PostgreSQL has to answer a statement, outside migrations. Then it is a 503. Default: no limit. */
  queryTimeout?: number | undefined;
  /** Milliseconds from which the app logs a query as slow. Default 500. */
  slowQuery?: number | undefined;
  /** On SQLite, writes that arrive at once wait for the disk together. Other requests may then run between a request's statements. */
  shareCommits?: boolean | undefined;
}

/**
 * Opens a database, creating a SQLite file if need be, and brings it up to date.
 *
 * @example provide(Database, { useFactory: () => openDatabase({ url: env.DATABASE_URL, migrations }) })
 */
export async function openDatabase({
  migrations,
  seed,
  slowQuery = 500,
  ...options
}: DatabaseOptions): Promise<Database> {
  if (!(slowQuery >= 0))
    throw new PlinthError(
      'E_INVALID_OPTION',
      `slowQuery is ${slowQuery}. Give milliseconds, or Infinity to log none.`,
    );
  const engine = await engineFor(options);
  const db = new Database(engine, new CallChainDriver(engine, slowQuery));
  try {
    if (migrations) await new Migrator(db, migrations).migrate(seed);
    return db;
  } catch (cause) {
    await db.dispose();
    throw cause instanceof HttpError ? new PlinthError('E_DATABASE', cause.message, { cause }) : cause;
  }
}

async function engineFor({
  url,
  poolSize = 10,
  queryTimeout,
  shareCommits,
}: DatabaseOptions): Promise<Engine> {
  if (queryTimeout !== undefined && !(queryTimeout > 0 && queryTimeout < 2 ** 31)) {
    const fix = 'Give milliseconds above 0, or leave it out for no limit.';
    throw new PlinthError('E_INVALID_OPTION', `queryTimeout is ${queryTimeout}. ${fix}`);
  }
  return isPostgresUrl(url)
    ? new (await import('./postgres.js')).PostgresEngine(url, poolSize, queryTimeout)
    : (await import('./sqlite.js')).SqliteEngine.open(sqlitePathIn(url), shareCommits);
}
