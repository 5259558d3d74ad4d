import { expect, test, vi } from 'vitest';
import { Scheduler, type Scheduled } from '../../../app/framework/jobs/scheduler.js';
import { jobThat, queueOf, sharedDatabase } from './queue.js';

const HOUR = 3_600_000;

/** The times at which any of three instances dispatches the job, as their clocks go through `times`. */
async function firings(entry: Omit<Scheduled, 'job'>, times: number[]) {
  const url = await sharedDatabase();
  const job = jobThat('tick', () => {});
  const apps = await Promise.all([1, 2, 3].map(() => queueOf({ jobs: [job] }, { url })));
  const schedulers = await Promise.all(
    apps.map(({ db, jobs }) => Scheduler.open(db, jobs, [{ job, payload: 1, ...entry }])),
  );
  const { kit } = apps[0]!;
  const fired: string[] = [];
  for (const now of times) {
    // One after the other as well, since the unique key alone would hide a second dispatch.
    for (const some of [schedulers.slice(0, 2), schedulers.slice(2)]) {
      await Promise.all(some.map((scheduler) => scheduler.fire(now)));
      fired.push(...(await kit.waiting(job)).map(() => new Date(now).toISOString().slice(0, 16)));
      await kit.run();
    }
  }
  return fired;
}

const halfHoursFrom = (start: string, count: number) =>
  Array.from({ length: count }, (_, at) => Date.parse(start) + (at * HOUR) / 2);
const NIGHTLY = { cron: '30 2 * * *', timeZone: 'Europe/Berlin' };

test('a time fires once among all instances, also in the hour that comes twice', async () => {
  expect(await firings(NIGHTLY, halfHoursFrom('2030-10-26T23:00Z', 56))).toEqual([
    '2030-10-27T00:30',
    '2030-10-28T01:30',
  ]);
});

test('a time that the clocks skip fires when they jump', async () => {
  expect(await firings(NIGHTLY, halfHoursFrom('2030-03-30T23:00Z', 10))).toEqual(['2030-03-31T01:00']);
});

test('times that pass while nothing runs fire once, and none fires at the first start', async () => {
  const start = Date.parse('2030-01-01T00:10Z');
  expect(await firings({ cron: '0 * * * *' }, [start, start + 9 * HOUR, start + 9.5 * HOUR])).toEqual([
    '2030-01-01T09:10',
  ]);
});

test('a worker keeps the schedule', async () => {
  const got: unknown[] = [];
  const { worker } = await queueOf({
    schedule: [{ job: jobThat('tick', (n) => got.push(n)), cron: '* * * * * *', payload: 7 }],
  });
  worker.start();
  await vi.waitFor(() => expect(got).toContain(7), 20_000);
});

test.each([
  [{ cron: '0 3 * *' }, "cannot be scheduled at '0 3 * *'"],
  [{ cron: '61 * * * *' }, 'E_INVALID_SCHEDULE'],
  [{ cron: '03:00' }, 'write five fields'],
  [{ cron: '0 0 30 2 *' }, 'that time never comes'],
  [{ cron: '0 3 * * *', timeZone: 'Berlin' }, 'Berlin is not a time zone'],
])('%o stops the boot', async (entry, complaint) => {
  await expect(
    queueOf({ schedule: [{ job: jobThat('tick', () => {}), payload: 1, ...entry }] }),
  ).rejects.toThrow(complaint);
});
