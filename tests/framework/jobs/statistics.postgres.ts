import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { schemaFor } from '../../../app/framework/jobs/engines/pg-boss-job-store.js';
import { jobThat, queueOf } from './queue.js';

test(
  'claims stop reading the whole backlog, although PostgreSQL last saw the queue empty',
  { timeout: 60_000 },
  async () => {
    const Note = jobThat('note', () => {});
    const { db, jobs, store } = await queueOf({ jobs: [Note] });
    const schema = await schemaFor(db);
    const table = sql.id(schema, 'job_common');
    const burst = (count: number) =>
      db.transaction(async () => {
        for (let at = 0; at < count; at++) await jobs.dispatch(Note, at);
      });
    await db.raw`alter table ${table} set (autovacuum_enabled = false)`;
    await burst(300);
    await store.finish('note', await store.claim('note', 300));
    await db.raw`analyze ${table}`;
    await burst(1500);

    async function rowsRead() {
      const [counted] = await db.raw<{ rows: number }>`select seq_tup_read + idx_tup_fetch as rows
      from pg_stat_xact_user_tables where schemaname = ${schema} and relname = 'job_common'`;
      return counted!.rows;
    }
    const rowsForOneClaim = () =>
      db.transaction(async () => {
        const before = await rowsRead();
        expect(await store.claim('note', 5)).toHaveLength(5);
        return (await rowsRead()) - before;
      });
    // PostgreSQL counts new rows up to ten seconds late.
    await vi.waitFor(
      async () => {
        await store.recover();
        expect(await rowsForOneClaim()).toBeLessThan(50);
      },
      { timeout: 20_000, interval: 500 },
    );
  },
);
