// These wait for real leases to run out, so they all run at once.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { createLogger } from 'plinth-mvc';
import { openDatabase } from 'plinth-mvc/database';
import { describe, expect, test, vi, type TestContext } from 'vitest';
import { openJobStore } from '../../app/framework/jobs/engines/open-store.js';
import { LEASE, LOST } from '../../app/framework/jobs/job-store.js';
import { startPostgres } from '../framework/postgres-setup.js';

const within = (seconds: number, check: () => unknown) =>
  vi.waitFor(check, { timeout: seconds * 1000, interval: 200 });

async function site(engine: string, { onTestFinished }: TestContext) {
  const folder = mkdtempSync(join(tmpdir(), 'plinth-crashes-'));
  const postgres = engine === 'postgres' ? await startPostgres() : undefined;
  const url = postgres?.url ?? `sqlite:${folder}/app.sqlite`;
  const db = await openDatabase({ url });
  const store = await openJobStore(db, createLogger({ level: 'silent' }));
  onTestFinished(async () => {
    await (store as { dispose?(): Promise<void> }).dispose?.();
    await db.dispose();
    postgres?.remove();
    rmSync(folder, { recursive: true });
  });
  await db.raw`create table marks (n integer, kind text)`;

  let log = '';
  return {
    db,
    store,
    postgres,
    log: () => log,
    /** `takes` has the milliseconds of each attempt. */
    add: (n: number, takes: number[], attempts = 10) =>
      store.add({
        name: 'work',
        payload: JSON.stringify({ payload: { n, takes } }),
        delay: 0,
        attempts,
        uniqueKey: null,
      }),
    marked: async (kind: string) =>
      (await db.raw<{ n: number }>`select n from marks where kind = ${kind} order by n`).map(({ n }) => n),
    startWorker: async () => {
      const child = spawn(process.execPath, [join(import.meta.dirname, 'worker.mjs'), url], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      child.stdout.on('data', (chunk) => (log += chunk));
      const exited = once(child, 'exit');
      const end = (signal: NodeJS.Signals) => (child.kill(signal), exited);
      onTestFinished(() => end('SIGKILL').then(() => {}));
      await once(child.stdout, 'data');
      return { end, isAlive: () => child.exitCode === null };
    },
  };
}

describe.concurrent.each(['sqlite', 'postgres'])('on %s', (engine) => {
  test("a killed worker's job runs again within a minute, and one that outlasts its lease runs once", async (context) => {
    const { add, log, marked, store, startWorker } = await site(engine, context);
    await add(1, [600_000, 0]);
    await add(2, [600_000], 1);
    const doomed = await startWorker();
    await within(20, async () => expect(await marked('start')).toEqual([1, 2]));
    await doomed.end('SIGKILL');
    const again = within(60, async () => expect(await marked('end')).toContain(1));

    await add(3, [LEASE * 2]);
    await Promise.all([startWorker(), startWorker(), again]);
    await within(60, async () => expect(await marked('end')).toEqual([1, 3]));
    expect(await marked('start')).toEqual([1, 1, 2, 3]);
    expect(await store.list('failed', 9)).toMatchObject([{ attempt: 1, error: LOST }]);
    expect(log().match(/failed for the last time/g)).toHaveLength(1);
  });

  test('SIGTERM lets a short job finish and hands back a long one', async (context) => {
    const { add, marked, store, startWorker } = await site(engine, context);
    const worker = await startWorker();
    await Promise.all([add(1, [1000]), add(2, [600_000])]);
    await within(20, async () => expect(await marked('start')).toEqual([1, 2]));
    expect(await worker.end('SIGTERM')).toEqual([0, null]);
    expect([await marked('end'), await store.count()]).toEqual([
      [1],
      [{ name: 'work', state: 'waiting', count: 1 }],
    ]);
  });

  test('2,000 jobs all take effect while workers are killed, and a database server restarts', async (context) => {
    const { db, add, marked, store, postgres, startWorker } = await site(engine, context);
    const numbers = Array.from({ length: 2000 }, (_, n) => n);
    await db.transaction(async () => {
      for (const n of numbers) await add(n, [100]);
    });
    const survivor = await startWorker();
    for (const reached of [100, 400, 700]) {
      const doomed = await startWorker();
      await within(120, async () => expect((await marked('end')).length).toBeGreaterThan(reached));
      await setTimeout(500);
      await doomed.end('SIGKILL');
      if (reached !== 400) continue;
      postgres?.stop();
      await setTimeout(2000);
      postgres?.start();
    }
    await startWorker();
    await within(180, async () => expect(await store.count()).toEqual([]));
    expect([...new Set(await marked('end'))]).toEqual(numbers);
    // Only those that were running at a crash have started twice.
    expect((await marked('start')).length - numbers.length).toSatisfy(
      (twice: number) => twice > 0 && twice <= 40,
    );
    expect(survivor.isAlive()).toBe(true);
  });
});
