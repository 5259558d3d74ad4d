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
  /** Set on one that the database has and the list lacks, as after a switch of branches. */
  unknown?: true;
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

  /** The listed migrations, and those that were applied but are not listed. It writes nothing. */
  async status(): Promise<MigrationStatus[]> {
    const rows = (await this.#hasRecord()) ? await this.#record.selectFrom(TABLE).selectAll().execute() : [];
    const applied = new Map(rows.map(({ name, appliedAt }) => [name, appliedAt]));
    const listed = Object.keys(this.#migrations);
    // Several lists may share the record, each under a prefix. The framework's own all have the same one.
    const prefixes = (listed.length > 0 ? listed.map(prefixOf) : ['']).filter((each) => each !== 'plinth/');
    const others = [...applied.keys()].filter((name) => prefixes.includes(prefixOf(name)));
    return [...new Set([...listed, ...others])]
      .toSorted(new Intl.Collator('en', { numeric: true }).compare)
      .map((name) => ({
        name,
        appliedAt: applied.get(name) ?? null,
        ...(!listed.includes(name) && { unknown: true }),
      }));
  }

  /** Applies what is pending, and gives the names. `seed` runs with them if none had ever been applied. */
  async migrate(seed?: (db: Database) => Promise<unknown>): Promise<string[]> {
    const before = await this.status();
    warnOfUnknown(before);
    // So a start with nothing to do needs no lock, and no right to write.
    if (pendingIn(before).length === 0) return [];

    return this.#locked(async (status) => {
      const pending = pendingIn(status);
      for (const name of pending) {
        await this.#run(name, 'up');
        await this.#record.insertInto(TABLE).values({ name, appliedAt: new Date().toISOString() }).execute();
      }
      if (pending.length === Object.keys(this.#migrations).length) await seed?.(this.#db);
      await this.#checkReferences();
      return pending;
    });
  }

  /** Undoes the migration that was applied last, and gives its name. It refuses if that one is not listed. */
  rollback(): Promise<string | undefined> {
    return this.#locked(async (status) => {
      const applied = status.filter(({ appliedAt }) => appliedAt !== null);
      const last = applied.toSorted((a, b) => Date.parse(a.appliedAt!) - Date.parse(b.appliedAt!)).at(-1);
      if (!last) return undefined;
      if (last.unknown) {
        const problem = `${last.name} was applied last, but this code does not list it, so nothing was changed.`;
        throw new PlinthError('E_UNKNOWN_MIGRATION', `${problem} Roll it back with the code that has it.`);
      }
      await this.#run(last.name, 'down');
      await this.#record.deleteFrom(TABLE).where('name', '=', last.name).execute();
      await this.#checkReferences();
      return last.name;
    });
  }

  #locked<T>(work: (status: MigrationStatus[]) => Promise<T>): Promise<T> {
    const db = this.#db;
    return db.migration(async () => {
      if (db.kind === 'postgres') await db.raw`select pg_advisory_xact_lock(${LOCK})`;
      if (!(await this.#hasRecord()))
        await db.raw`create table ${sql.id(TABLE)} (name text primary key, "appliedAt" text not null)`;
      return work(await this.status());
    });
  }

  /** On PostgreSQL, only the schema in which tables are made counts: a later one on the path is another app's. */
  async #hasRecord(): Promise<boolean> {
    const db = this.#db;
    const found = await (db.kind === 'postgres'
      ? db.raw`select 1 from pg_tables where schemaname = current_schema() and tablename = ${TABLE}`
      : db.raw`select 1 from sqlite_schema where name = ${TABLE}`);
    return found.length > 0;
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

function prefixOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1);
}

function pendingIn(status: readonly MigrationStatus[]): string[] {
  return status.filter(({ appliedAt }) => appliedAt === null).map(({ name }) => name);
}

function warnOfUnknown(status: readonly MigrationStatus[]): void {
  const names = status.filter(({ unknown }) => unknown).map(({ name }) => name);
  if (names.length === 0) return;
  const message = `The database has migrations that this code does not list: ${names.join(', ')}.`;
  process.emitWarning(`${message} Its tables may differ from what the code expects.`, {
    code: 'E_UNKNOWN_MIGRATION',
  });
}
