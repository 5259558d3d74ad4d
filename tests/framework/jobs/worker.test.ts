import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { jobThat, queueOf } from './queue.js';

test('a worker that cannot store outcomes stops taking jobs, and runs none twice once it can', async () => {
  const ran: number[] = [];
  const Count = jobThat('count', (number) => ran.push(number));
  const { db, jobs, store, worker, logs } = await queueOf({ jobs: [Count], queues: { default: 2 } });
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
