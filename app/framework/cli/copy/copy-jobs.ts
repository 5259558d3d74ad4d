import { sql } from 'kysely';
import type { Database } from '../../database/database.js';
import { schemaFor, type PgBossJobStore } from '../../jobs/engines/pg-boss-job-store.js';
import type { StoredJob } from '../../jobs/job-store.js';
import { notEmpty } from './postgres-target.js';
import type { SqliteSource } from './sqlite-source.js';

/** pg-boss makes its schema on connections of its own, which no rollback reaches. Gives what undoes that. */
export async function prepareForJobs(db: Database): Promise<() => Promise<unknown>> {
  const schema = await schemaFor(db);
  const [exists] = await db.raw`select from pg_namespace where nspname = ${schema}`;
  return async () => exists ?? db.raw`drop schema if exists ${sql.id(schema)} cascade`;
}

/** Gives the number of jobs that the store then has. */
export async function copyJobs(source: SqliteSource, table: string, store: PgBossJobStore): Promise<number> {
  const count = async (): Promise<number> => (await store.count()).reduce((sum, each) => sum + each.count, 0);
  if ((await count()) > 0) throw notEmpty('jobs');
  // The failed ones come first, since a later job may have taken the key of one.
  for (const row of source.rows(table, ['state', 'name', 'at'])) {
    const job = {
      ...row,
      attempt: Number(row.attempt),
      attempts: Number(row.attempts),
    } as unknown as StoredJob;
    await store.restore(
      job.state === 'running'
        ? { ...job, state: 'waiting', attempts: job.attempts + 1, at: new Date().toISOString() }
        : { ...job, at: new Date(Number(row.at)).toISOString() },
    );
  }
  return count();
}
