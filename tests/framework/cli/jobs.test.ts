import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SqliteJobStore } from '../../../app/framework/jobs/engines/sqlite-job-store.js';
import { testDb } from '../database/test-db.js';
import { bareApp, environment, expectSuccess, linkedApp, plinth } from './new-app.js';

const job = { name: 'send-digest', payload: '{"payload":{"id":7}}', delay: 0, attempts: 1, uniqueKey: null };

/** An app with one job, as it is in production: built, and with no TypeScript. */
async function deployed() {
  const app = await linkedApp('--api');
  await app.make('job SendDigest');
  await app.npm('run', 'build');
  for (const path of ['app', 'config', 'node_modules/typescript'])
    rmSync(join(app.folder, path), { recursive: true });
  const store = await SqliteJobStore.open(await testDb({ url: join(app.folder, 'var/app.sqlite') }));
  return { app, store };
}

test.each(['--blank', '--api'])('make:job gives an app made with %s its queue', async (flag) => {
  const app = await linkedApp(flag);
  expect(await app.command('work')).toEqual({ code: 1, output: expect.stringContaining('has no jobs') });
  for (const name of ['SendDigest', 'clean-up'])
    expect(await app.make(`job ${name}`)).not.toContain('Could not');
  expect(app.read('config/jobs.ts')).toContain('jobs: [SendDigest, CleanUp],');
  expect(app.read('.env.example').match(/^RUN_JOBS=/gm)).toHaveLength(1);
  await app.npm('run', 'check');
  expect(await app.npm('test', 'job.test')).toContain('Test Files  2 passed');
});

test("make:job adds to the example's list however it is written, and refuses a name in use", async () => {
  const app = await bareApp();
  const container = app.read('config/container.ts');
  await app.make('job One');
  expect(app.read('config/jobs.ts')).toMatch(/jobs: \[.*, One\]/);
  expect(app.read('config/container.ts')).toBe(container);

  app.write('config/jobs.ts', 'export const jobOptions = {\n  jobs: [\n    One,\n  ],\n};\n');
  await app.make('job Two');
  expect(app.read('config/jobs.ts')).toContain('    One,\n    Two,\n');
  app.write('config/jobs.ts', 'export const jobOptions = { jobs: all() };\n');
  expect(await app.make('job Three')).toContain('Could not edit config/jobs.ts. List Three');
  for (const name of ['Jobs', 'One'])
    expect((await app.command(`make:job ${name}`)).output).toContain('Choose another');
});

test('work runs jobs without TypeScript, and ends on SIGTERM', async () => {
  const { app, store } = await deployed();
  expect(await app.command('work --queues defualt')).toEqual({
    code: 1,
    output: expect.stringContaining("There is no queue 'defualt'"),
  });
  await store.add(job);
  const worker = spawn('node_modules/.bin/plinth', ['work', '--queues', 'default'], {
    cwd: app.folder,
    env: environment({ NODE_ENV: 'production' }),
  });
  onTestFinished(() => void worker.kill('SIGKILL'));
  let output = '';
  for (const stream of [worker.stdout, worker.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain('"id":7');
  expect(output).toContain('Working on default\n');
  expect(output).toContain('APP_URL is not set');

  worker.kill('SIGTERM');
  expect(await once(worker, 'close')).toEqual([0, null]);
  expect(await store.count()).toEqual([]);
});

test('jobs counts, lists, shows, retries and discards', async () => {
  const { app, store } = await deployed();
  const jobs = (line: string) => expectSuccess(app.command(`jobs ${line}`.trim()));
  for (let id = 1; id <= 52; id++) await store.add({ ...job, uniqueKey: `key-${id}` });
  for (const claim of await store.claim(job.name, 52))
    await store.fail(claim, 'No\u001B[2J luck\n  at deep', 0);
  await store.add({ ...job, uniqueKey: 'key-2' });
  await store.add({ ...job, name: 'gone' });
  await store.claim('gone', 1);

  expect(await jobs('')).toMatch(/^gone +0 +1 +0 +no class in this code\nsend-digest +1 +0 +52\n$/m);
  const page = await jobs('list');
  expect(page.match(/^\d+ +send-digest +\d{4}-\S+ +1\/1 +No \[2J luck$/gm)).toHaveLength(50);
  expect(page).toContain('jobs list failed --page 2');
  expect((await jobs('list failed --page 2')).trim().split('\n')).toHaveLength(3);
  expect(await jobs('show 3')).toMatch(/key +key-3\npayload +\{"id":7\}\n\nNo \[2J luck\nat deep/);

  expect(await app.command('jobs retry 2 99 1')).toEqual({
    code: 1,
    output: expect.stringMatching(
      /^Queued again: 1 job\.\n\w+: Job 2 stays failed: .*unique key.*\nThere is no failed job 99/,
    ),
  });
  expect((await app.command('jobs discard 54 53')).output).toMatch(
    /^Discarded: 1 job\.\n.*54\. A running one/,
  );
  expect(await jobs('discard --all')).toBe('Discarded: 51 jobs.\n');
  expect(await store.list('waiting', 9)).toMatchObject([{ id: '1' }]);
  await store.fail((await store.claim(job.name, 1))[0]!, 'Again', 0);
  expect(await jobs('retry --all')).toBe('Queued again: 1 job.\n');
});

test.each([
  ['jobs retyr 1', 'There is no command "jobs retyr"'],
  ['jobs list done', 'takes failed, waiting or running'],
  ['jobs discard', 'Write it as'],
  ['jobs discard 1 --all', 'Write it as'],
  ['work --queues a,', 'takes names'],
  ['database postgres://shop:hunter2@127.0.0.1/shop', 'There is no command'],
  ['database copy --to postgres://shop:hunter2#@127.0.0.1/shop', 'write # as %23'],
  ['database copy --to mysql://shop:hunter2@127.0.0.1/shop', 'Give the target as'],
])('%s is refused, with no password in the message', async (line, message) => {
  const { code, output } = await plinth('.', ...line.split(' '));
  expect([code, output]).toEqual([2, expect.stringContaining(message)]);
  expect(output).not.toContain('hunter2');
});
