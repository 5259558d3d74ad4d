import { sql, type Kysely } from 'kysely';
import { ServiceUnavailableError } from '../http/http-error.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import type { Database } from './database.js';

/** One change to the schema. Never edit one that has been released: add another. */
export interface Migration {
  up(db: Database): Promise<unknown>;
  down?(db: Database): Promise<unknown>;
}

/** Migrations by name. They run in the order of their names. */
export type Migrations = Readonly<Record<string, Migration>>;

export interface MigrationStatus {
  name: string;
  /** `null` while it is pending. */
  appliedAt: string | null;
}

const TABLE = 'plinthMigrations';
// Any number will do, as long as every instance asks for the same.
const LOCK = 7_511_846;

/** Applies and undoes migrations. Each call is all or nothing, and instances that start together take turns. */
export class Migrator {
  readonly #db: Database;
  readonly #migrations: Migrations;
  readonly #record: Kysely<{ [TABLE]: { name: string; appliedAt: string } }>;

  constructor(db: Database, migrations: Migrations) {
    this.#db = db;
    this.#migrations = migrations;
    this.#record = db as never;
  }

  status(): Promise<MigrationStatus[]> {
    return this.#locked(async (status) => status);
  }

  /** Applies what is pending, and gives the names. `seed` runs with them if none had ever been applied. */
  migrate(seed?: (db: Database) => Promise<unknown>): Promise<string[]> {
    return this.#locked(async (status) => {
      const pending = status.filter(({ appliedAt }) => appliedAt === null).map(({ name }) => name);
      for (const name of pending) {
        await this.#run(name, 'up');
        await this.#record.insertInto(TABLE).values({ name, appliedAt: new Date().toISOString() }).execute();
      }
      if (pending.length > 0 && pending.length === status.length) await seed?.(this.#db);
      if (pending.length > 0) await this.#checkReferences();
      return pending;
    });
  }

  /** Undoes the migration that was applied last, and gives its name. */
  rollback(): Promise<string | undefined> {
    return this.#locked(async (status) => {
      const applied = status.filter(({ appliedAt }) => appliedAt !== null);
      const name = applied
        .toSorted((a, b) => Date.parse(a.appliedAt!) - Date.parse(b.appliedAt!))
        .at(-1)?.name;
      if (name === undefined) return undefined;
      await this.#run(name, 'down');
      await this.#record.deleteFrom(TABLE).where('name', '=', name).execute();
      await this.#checkReferences();
      return name;
    });
  }

  #locked<T>(work: (status: MigrationStatus[]) => Promise<T>): Promise<T> {
    const db = this.#db;
    const inTransaction = async (): Promise<T> => {
      if (db.kind === 'postgres') await db.raw`select pg_advisory_xact_lock(${LOCK})`;
      await db.raw`create table if not exists ${sql.id(TABLE)} (name text primary key, "appliedAt" text not null)`;
      const rows = await this.#record.selectFrom(TABLE).selectAll().execute();
      const applied = new Map(rows.map(({ name, appliedAt }) => [name, appliedAt]));
      const names = Object.keys(this.#migrations).toSorted(
        new Intl.Collator('en', { numeric: true }).compare,
      );
      return work(names.map((name) => ({ name, appliedAt: applied.get(name) ?? null })));
    };
    return db.engine.whileMigrating(() => db.transaction(inTransaction));
  }

  async #run(name: string, direction: 'up' | 'down'): Promise<void> {
    const migration = this.#migrations[name]!;
    try {
      if (!migration[direction]) throw new Error(`it has no ${direction}()`);
      await migration[direction](this.#db);
    } catch (cause) {
      if (cause instanceof ServiceUnavailableError) throw cause;
      throw new PlinthError(
        'E_MIGRATION_FAILED',
        `${name} failed, and nothing was changed: ${messageOf(cause)}.`,
        { cause },
      );
    }
  }

  /** SQLite's foreign keys are off during a migration, so they are checked at its end. */
  async #checkReferences(): Promise<void> {
    if (this.#db.kind !== 'sqlite') return;
    const [broken] = await this.#db.raw<{ table: string; parent: string }>`pragma foreign_key_check`;
    if (!broken) return;
    const problem = `Rows of ${broken.table} would refer to rows of ${broken.parent} that do not exist`;
    throw new PlinthError('E_MIGRATION_FAILED', `${problem}, so nothing was changed.`);
  }
}
