import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { jobThat, queueOf, sharedDatabase } from './queue.js';

test('a worker that cannot store outcomes stops taking jobs, and runs none twice once it can', async () => {
  const ran: number[] = [];
  const Count = jobThat('count', (number) => ran.push(number));
  const { db, jobs, store, worker, logs } = await queueOf(
    { jobs: [Count], queues: { default: 2 } },
    { url: 'sqlite::memory:' },
  );
  const numbers = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  for (const number of numbers) await jobs.dispatch(Count, number);
  await db.raw`create trigger stuck before delete on "plinthJobs" begin select raise(fail, 'No'); end`;
  worker.start();
  await vi.waitUntil(() => logs.length > 0 && ran.length >= 4);
  await setTimeout(100);
  expect(ran).toHaveLength(4);

  await db.raw`drop trigger stuck`;
  await expect.poll(() => store.count(), { timeout: 10_000 }).toEqual([]);
  expect(ran.toSorted((a, b) => a - b)).toEqual(numbers);
});

test('a worker warns of jobs whose class it lacks', async () => {
  const url = await sharedDatabase();
  const [Old, New] = [jobThat('old', () => {}), jobThat('new', () => {})];
  const { jobs } = await queueOf({ jobs: [Old, New] }, { url });
  for (const job of [Old, Old, New]) await jobs.dispatch(job, null, { delay: 60 });
  const { worker, logs } = await queueOf({ jobs: [New] }, { url });
  worker.start();
  await expect.poll(() => logs, { timeout: 10_000 }).toMatchObject([{ level: 40, job: 'old', count: 2 }]);
});
