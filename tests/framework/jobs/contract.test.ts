// `npm run test:postgres` runs these on pg-boss.
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { gate, jobThat, queueOf, sharedDatabase, untilAborted } from './queue.js';

const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
const secondsUntil = (at: string) => (Date.parse(at) - Date.now()) / 1000;

describe('dispatching', () => {
  test('a payload arrives as it was sent, and a finished job is gone', async () => {
    const got: unknown[] = [];
    const payload = z.object({ at: z.date(), big: z.bigint(), text: z.string(), list: z.array(z.int()) });
    const Echo = jobThat('echo', (given, { id, attempt }) => got.push(given, id, attempt), { payload });
    const { jobs, kit, store } = await queueOf({ jobs: [Echo] });
    const sent = { at: new Date(0), big: 2n ** 70n, text: `\0 \ud800 ' " $1 {}`, list: [] };
    const id = await jobs.dispatch(Echo, sent);
    expect(await kit.waiting(Echo)).toEqual([sent]);
    await kit.run();
    expect(got).toEqual([sent, id, 1]);
    expect(await store.count()).toEqual([]);
  });

  test("it joins the caller's transaction, and its savepoints", async () => {
    const Note = jobThat('note', () => {});
    const { db, jobs, kit } = await queueOf({ jobs: [Note] });
    const undone = (text: string) =>
      db
        .transaction(() => jobs.dispatch(Note, text).then(() => Promise.reject(new Error('no'))))
        .catch(() => {});
    await undone('rolled back');
    await db.transaction(async () => {
      await jobs.dispatch(Note, 'kept');
      await undone('in a savepoint');
    });
    expect(await kit.waiting(Note)).toEqual(['kept']);
  });

  test('a job does not start before the commit, and does not join that transaction', async () => {
    const seen: unknown[] = [];
    const Read = jobThat('read', async () => seen.push(...(await db.raw`select n from marks`)));
    const { db, jobs, worker } = await queueOf({ jobs: [Read] });
    await db.raw`create table marks (n integer)`;
    worker.start();
    await db.transaction(async () => {
      await jobs.dispatch(Read, null);
      await setTimeout(600);
      await db.raw`insert into marks values (1)`;
    });
    await eventually(() => expect(seen).toEqual([{ n: 1 }]));
  });

  test('a delayed job waits', async () => {
    const got: unknown[] = [];
    const Note = jobThat('note', (text) => got.push(text));
    const { jobs, kit } = await queueOf({ jobs: [Note] });
    await jobs.dispatch(Note, 'in a year', { delay: 365 * 86_400 });
    await jobs.dispatch(Note, 'in a minute', { delay: 60.5 });
    await jobs.dispatch(Note, 'overdue', { delay: -5 });
    await jobs.dispatch(Note, 'all but now', { delay: 1e-7 });
    await kit.run({ after: 30 });
    expect(got).toEqual(['overdue', 'all but now']);
    await kit.run({ after: 31 });
    expect([got, await kit.waiting(Note)]).toEqual([
      ['overdue', 'all but now', 'in a minute'],
      ['in a year'],
    ]);
  });

  test('a unique key admits one job of a class while that waits or runs', async () => {
    let during: unknown = 'not run';
    const One = jobThat('one', async () => (during = await jobs.dispatch(One, 0, { uniqueKey: 'k' })));
    const Two = jobThat('two', () => {});
    const { db, jobs, kit } = await queueOf({ jobs: [One, Two] });
    const ids = await Promise.all(
      [1, 2, 3, 4].map((n) => db.transaction(() => jobs.dispatch(One, n, { uniqueKey: 'k' }))),
    );
    expect(ids.filter(Boolean)).toHaveLength(1);
    expect(await jobs.dispatch(Two, 0, { uniqueKey: 'k' })).toBeDefined();
    await kit.run();
    expect(during).toBeUndefined();
    expect(await jobs.dispatch(One, 0, { uniqueKey: 'k' })).toBeDefined();
  });
});

describe('a job that fails', () => {
  test('waits twice as long each time, and is then kept with its error until it is retried or discarded', async () => {
    const contexts: unknown[] = [];
    const Flaky = jobThat(
      'flaky',
      (_, { attempt, isLastAttempt }) => {
        contexts.push([attempt, isLastAttempt]);
        throw new Error('No \0 luck at postgres://me:hunter2@db');
      },
      { attempts: 3, backoff: 100 },
    );
    const { jobs, kit, store, logs } = await queueOf({ jobs: [Flaky] });
    const id = (await jobs.dispatch(Flaky, 1))!;
    for (const wait of [100, 200]) {
      await expect(kit.run({ after: 300 })).rejects.toThrow('luck');
      const [waiting] = await store.list('waiting', 9);
      expect(secondsUntil(waiting!.at) / wait).toSatisfy((share: number) => share > 0.9 && share <= 1.26);
    }
    await expect(kit.run({ after: 300 })).rejects.toThrow('luck');
    await kit.run({ after: 1e6 });
    const [failed] = await store.list('failed', 9);
    expect(failed).toMatchObject({
      id,
      name: 'flaky',
      attempt: 3,
      attempts: 3,
      error: expect.stringContaining('luck'),
    });
    expect(failed!.error).not.toContain('hunter2');
    expect(Math.abs(secondsUntil(failed!.at))).toBeLessThan(30);
    expect(logs.map(({ level, jobId }) => [level, jobId])).toEqual([
      [40, id],
      [40, id],
      [50, id],
    ]);

    expect(await store.retry(id)).toBe(true);
    expect(await store.retry(id)).toBe(false);
    await expect(kit.run()).rejects.toThrow('luck');
    expect(contexts).toEqual([
      [1, false],
      [2, false],
      [3, true],
      [4, true],
    ]);
    expect(await store.count()).toEqual([{ name: 'flaky', state: 'failed', count: 1 }]);
    expect([await store.discard('nonsense'), await store.retry('nonsense'), await store.discard(id)]).toEqual(
      [false, false, true],
    );
  });

  test('frees its unique key once it has failed for good', async () => {
    const Broken = jobThat('broken', () => Promise.reject('not an Error'), { attempts: 1 });
    const { jobs, kit, store } = await queueOf({ jobs: [Broken] });
    await jobs.dispatch(Broken, 1, { uniqueKey: 'k' });
    await expect(kit.run()).rejects.toBe('not an Error');
    expect(await jobs.dispatch(Broken, 2, { uniqueKey: 'k' })).toBeDefined();
    expect(await store.list('failed', 9)).toMatchObject([{ uniqueKey: 'k', error: "'not an Error'" }]);
  });

  test('by its time limit gets a signal', async () => {
    const Slow = jobThat('slow', (_, { signal }) => untilAborted(signal), { timeout: 0.05 });
    const { jobs, kit, store } = await queueOf({ jobs: [Slow] });
    await jobs.dispatch(Slow, 1);
    await expect(kit.run()).rejects.toThrow('longer than its timeout, 0.05 s');
    expect(await store.list('waiting', 9)).toMatchObject([
      { attempt: 1, error: expect.stringContaining('E_JOB_TIMEOUT') },
    ]);
  });

  test('late, when another attempt has it, changes nothing', async () => {
    const Note = jobThat('note', () => {});
    const { jobs, store } = await queueOf({ jobs: [Note] });
    await jobs.dispatch(Note, 1);
    const [first] = await store.claim('note', 1);
    await store.fail(first!, 'lost', 0);
    const [second] = await store.claim('note', 1);
    await store.fail(first!, 'late', 60);
    await store.handBack(first!);
    expect([await store.renew('note', [first!]), await store.renew('note', [second!])]).toEqual([
      [],
      [second!.id],
    ]);
    expect(await store.list('running', 9)).toMatchObject([{ attempt: 2, attempts: 10, error: 'lost' }]);
    expect(await store.discard(second!.id)).toBe(false);
  });
});

describe('workers', () => {
  test("keep to each queue's concurrency, and a full queue holds up no other", async () => {
    const { opened, open } = gate();
    const started: string[] = [];
    const hold = (text: string) => (started.push(text), opened);
    const [A, B] = [jobThat('a', hold, { queue: 'slow' }), jobThat('b', hold, { queue: 'slow' })];
    const Quick = jobThat('quick', (text) => started.push(text));
    const { jobs, worker, store } = await queueOf({ jobs: [A, B, Quick], queues: { slow: 2 } });
    for (const job of [A, A, A, A, A, A]) await jobs.dispatch(job, 'a');
    await jobs.dispatch(B, 'b');
    worker.start();
    await eventually(() => expect(started).toEqual(['a', 'a']));
    await jobs.dispatch(Quick, 'quick');
    await eventually(() => expect(started).toEqual(['a', 'a', 'quick']));
    open();
    await eventually(async () => expect(await store.count()).toEqual([]));
    expect(started.slice(3).join('')).toMatch(/^a{0,2}ba{2,}$/);
  });

  test('share the jobs, and none runs twice', async () => {
    const url = await sharedDatabase();
    const ran: number[][] = [[], []];
    const apps = await Promise.all(
      ran.map(async (own) => {
        const Count = jobThat('count', (n) => (own.push(n), setTimeout(20)));
        return { Count, ...(await queueOf({ jobs: [Count] }, { url })) };
      }),
    );
    const { db, jobs, Count, store } = apps[0]!;
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    await db.transaction(async () => {
      for (const n of numbers) await jobs.dispatch(Count, n);
    });
    for (const { worker } of apps) worker.start();
    await eventually(async () => expect(await store.count()).toEqual([]));
    expect(ran.flat().toSorted((a, b) => a - b)).toEqual(numbers);
    expect(ran.map((own) => own.length > 0)).toEqual([true, true]);
  });

  test('leave a job whose class they lack, or whose queue is not theirs', async () => {
    const url = await sharedDatabase();
    const got: string[] = [];
    const [Old, New, Other] = ['old', 'new', 'other'].map((name) =>
      jobThat(name, () => got.push(name), { queue: name === 'other' ? name : 'default' }),
    );
    const queues = { other: 1 };
    const deployed = await queueOf({ jobs: [Old!, New!, Other!], queues }, { url });
    for (const job of [New, Other, Old]) await deployed.jobs.dispatch(job!, 1);
    const earlier = await queueOf({ jobs: [Old!, Other!], queues }, { url });
    expect(() => earlier.worker.start(['defualt'])).toThrow("There is no queue 'defualt'");
    earlier.worker.start(['default']);
    await eventually(() => expect(got).toEqual(['old']));
    await earlier.app.close();
    expect(await deployed.store.list('waiting', 9)).toMatchObject([{ attempt: 0 }, { attempt: 0 }]);
    await deployed.kit.run();
    expect(got).toEqual(['old', 'new', 'other']);
  });

  test('at shutdown let a short job finish, and hand back the others at no cost of an attempt', async () => {
    const url = await sharedDatabase();
    const started: string[] = [];
    const ways: Record<string, (signal: AbortSignal) => unknown> = {
      short: () => setTimeout(400),
      heeding: untilAborted,
      returning: (signal) => untilAborted(signal).catch(() => {}),
      deaf: () => new Promise(() => {}),
    };
    const Work = jobThat('work', (way, { signal }) => (started.push(way), ways[way]!(signal)), {
      attempts: 1,
    });
    const { app, jobs, logs } = await queueOf({ jobs: [Work] }, { url, limits: { shutdownTimeout: 2000 } });
    for (const way of Object.keys(ways)) await jobs.dispatch(Work, way);
    await app.listen({ port: 0, manageProcess: false });
    await eventually(() => expect(started).toHaveLength(4));
    const { kit, store } = await queueOf({ jobs: [Work] }, { url });
    const closed = app.close();
    await eventually(async () =>
      expect(await store.count()).toEqual([{ name: 'work', state: 'running', count: 3 }]),
    );
    await closed;
    expect(new Set(await kit.waiting(Work))).toEqual(new Set(['deaf', 'heeding', 'returning']));
    expect(await store.count()).toEqual([{ name: 'work', state: 'waiting', count: 3 }]);
    expect(await store.claim('work', 1)).toMatchObject([{ attempt: 2, attempts: 2 }]);
    expect(logs).toEqual([]);
  });

  test('do not run in a web process that is told not to', async () => {
    const Note = jobThat('note', () => {});
    const { app, jobs, kit } = await queueOf({ jobs: [Note], runInWeb: false });
    await app.listen({ port: 0, manageProcess: false });
    await jobs.dispatch(Note, 1);
    await setTimeout(200);
    expect(await kit.waiting(Note)).toEqual([1]);
  });
});
