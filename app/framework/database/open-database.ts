import { fileURLToPath } from 'node:url';
import { HttpError } from '../http/http-error.js';
import { PlinthError } from '../plinth-error.js';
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
}

/**
 * Opens a database, creating a SQLite file if need be, and brings it up to date.
 *
 * @example provide(Database, { useFactory: () => openDatabase({ url: env.DATABASE_URL, migrations }) })
 */
export async function openDatabase({
  url,
  migrations,
  seed,
  poolSize = 10,
}: DatabaseOptions): Promise<Database> {
  const db = new Database(await engineFor(url, poolSize));
  try {
    if (migrations) await new Migrator(db, migrations).migrate(seed);
    return db;
  } catch (cause) {
    await db.dispose();
    throw cause instanceof HttpError ? new PlinthError('E_DATABASE', cause.message, { cause }) : cause;
  }
}

async function engineFor(url: string, poolSize: number): Promise<Engine> {
  if (/^postgres(?:ql)?:\/\//i.test(url))
    return new (await import('./postgres.js')).PostgresEngine(url, poolSize);

  const path = url.startsWith('file://')
    ? fileURLToPath(url)
    : url.replace(/^(?:sqlite3?|file):(?:\/\/)?/i, '');
  // Only the scheme is shown, as the rest may hold a password.
  const scheme = /^([a-z][\w+.-]+):/i.exec(path)?.[1];
  if (scheme !== undefined || path === '') {
    const forms = 'Use sqlite:path/to/file or postgres://user:password@host/name.';
    throw new PlinthError(
      'E_DATABASE',
      `DATABASE_URL ${scheme ? `starts with "${scheme}:"` : 'names no file'}. ${forms}`,
    );
  }
  return new (await import('./sqlite.js')).SqliteEngine(path);
}
