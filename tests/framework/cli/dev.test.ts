import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../free-port.js';
import { folderWith } from '../harness.js';
import { CLI, copyExample, run } from './example-copy.js';

const PATIENCE = { timeout: 60_000 };

async function startDev(folder: string, cli = CLI) {
  const port = await freePort();
  const dev = spawn(process.execPath, [cli, 'dev'], {
    cwd: folder,
    env: { ...process.env, PORT: `${port}` },
  });
  const exited = once(dev, 'exit');
  onTestFinished(async () => {
    dev.kill('SIGKILL');
    await exited;
  });
  let output = '';
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (output += chunk));
  await vi.waitUntil(() => output.includes('Listening'), PATIENCE);
  return { url: `http://127.0.0.1:${port}`, output: () => output };
}

test('a save restarts an app whose own child process lives on', { timeout: 200_000 }, async () => {
  const { folder, edit } = copyExample();
  const child = `import { spawn } from 'node:child_process';
console.log('Child ' + spawn(process.execPath, ['-e', 'setTimeout(() => {}, 200_000)'], { stdio: 'inherit' }).pid);`;
  edit('config/routes.ts', 'export const routes', `${child}\nexport const routes`);
  const { url, output } = await startDev(folder);
  onTestFinished(() => {
    for (const [, pid] of output().matchAll(/Child (\d+)$/gm)) process.kill(Number(pid));
  });

  edit('config/routes.ts', child, '');
  await vi.waitUntil(() => output().match(/Listening/g)!.length === 2, PATIENCE);
  expect((await fetch(url)).status).toBe(200);
});

test('a view that is saved with the code it needs waits for that code', { timeout: 200_000 }, async () => {
  const { folder, plinth } = copyExample();
  const { url } = await startDev(folder);
  const making = plinth('make:resource', 'Zebra', 'name');
  const statuses = new Set<number>();
  const hasMenuEntry = async () => {
    const response = await fetch(url);
    statuses.add(response.status);
    return (await response.text()).includes('href="/zebras"');
  };
  // The port is closed during the restart.
  await vi.waitUntil(() => hasMenuEntry().catch(() => false), PATIENCE);
  expect((await making).code).toBe(0);
  expect([...statuses]).toEqual([200]);
});

test('a save hands a running job back, and does not leave it for dead', { timeout: 200_000 }, async () => {
  const { folder, edit } = copyExample();
  const job = `import { Job } from 'plinth-mvc/jobs';
@Job('endless', { attempts: 1 })
class Endless {
  handle(): Promise<void> {
    console.log('Job started');
    return new Promise(() => {});
  }
}`;
  edit('config/jobs.ts', 'export const jobOptions', `${job}\nexport const jobOptions`);
  edit('config/jobs.ts', 'schedule: [', "schedule: [{ job: Endless, cron: '* * * * * *' }, ");
  const { output } = await startDev(folder);
  await vi.waitUntil(() => output().includes('Job started'), PATIENCE);
  edit('config/jobs.ts', "'Job started'", "'Job resumed, attempt', arguments[1].attempt");
  await vi.waitUntil(() => output().includes('Job resumed'), PATIENCE);
  expect(output()).toContain('Job resumed, attempt 2');
});

test("the page of a failed query shows the app's line", { timeout: 200_000 }, async () => {
  const { folder, edit } = copyExample();
  const file = 'app/controllers/article-controller.ts';
  const line = edit(file, 'latest({ page, perPage: 10 })', "all({ orderBy: 'missing' })");
  const { url } = await startDev(folder);
  const page = await fetch(`${url}/articles`, { headers: { Accept: 'text/html' } });
  expect(await page.text()).toContain(`${file}:${line}\n`);
});

test('in a checkout, each change to the framework is built, and no half-made build counts', async () => {
  const folder = folderWith();
  for (const name of readdirSync('.').filter((each) => !/^(?:\.|dist|var|tests|node_modules)/.test(each)))
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const bin = join(folder, 'app/framework/cli/bin.mjs');
  const { url } = await startDev(folder, bin);

  const file = join(folder, 'app/framework/middleware/security-headers.ts');
  writeFileSync(file, readFileSync(file, 'utf8').replace("'DENY'", "'SAMEORIGIN'"));
  const header = async () => (await fetch(url)).headers.get('X-Frame-Options');
  await expect.poll(header, { ...PATIENCE, interval: 500 }).toBe('SAMEORIGIN');

  rmSync(join(folder, 'app/framework/merged.ts'));
  const page = async () => (await fetch(url)).text();
  await expect.poll(page, { ...PATIENCE, interval: 500 }).toContain('The framework does not build.');
  expect(await run(folder, bin, ['routes'])).toMatchObject({
    code: 1,
    err: expect.stringContaining('merged.js'),
  });
});
