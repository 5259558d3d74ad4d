import { expect, onTestFinished, test, vi } from 'vitest';
import { LEASE } from '../../app/framework/jobs/job-store.js';
import { relayTo } from '../framework/database/relay.js';
import { jobThat, queueOf, untilAborted } from '../framework/jobs/queue.js';
import { startPostgres } from '../framework/postgres-setup.js';

test('a job whose worker no longer hears from PostgreSQL is told to stop before its lease runs out', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.remove);
  const relay = await relayTo(postgres.url);
  let signal: AbortSignal | undefined;
  const Long = jobThat('long', (_, context) => untilAborted((signal = context.signal)));
  const { db, jobs, store, worker } = await queueOf({ jobs: [Long] }, { url: relay.url });
  onTestFinished(() => relay.setUp(false));
  const renew = vi.spyOn(store, 'renew');
  await jobs.dispatch(Long, 1);
  worker.start();
  await vi.waitFor(() => expect(renew).toHaveResolved(), 30_000);
  await db.ping();

  relay.setFrozen(true);
  await vi.waitFor(() => expect(signal!.reason).toMatchObject({ code: 'E_JOB_LOST' }), LEASE - 1000);
});
