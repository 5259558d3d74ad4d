import { sql, type Kysely } from 'kysely';
import type { Database } from './database.js';
import { Migrator, type Migrations } from './migrator.js';

const SWEEP_EVERY = 10 * 60 * 1000;

/** A table that the framework owns and migrates, whose rows are deleted some time after their `expiresAt`. */
export class FrameworkTable<Tables> {
  readonly db: Kysely<Tables>;
  #sweptAt = 0;

  private constructor(
    readonly database: Database,
    private readonly name: keyof Tables & string,
  ) {
    this.db = database as never;
  }

  static async open<Tables>(
    database: Database,
    name: keyof Tables & string,
    migrations: Migrations,
  ): Promise<FrameworkTable<Tables>> {
    await new Migrator(database, migrations).migrate();
    return new FrameworkTable<Tables>(database, name);
  }

  /** Call it before adding a row. A table that gets no new rows needs no sweeping, so there is no timer. */
  async sweep(): Promise<void> {
    const now = Date.now();
    if (now - this.#sweptAt < SWEEP_EVERY) return;
    this.#sweptAt = now;
    await this.database.raw`delete from ${sql.id(this.name)} where "expiresAt" <= ${now}`;
  }
}
