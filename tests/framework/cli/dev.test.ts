import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../free-port.js';
import { CLI, copyExample } from './example-copy.js';

const PATIENCE = { timeout: 60_000 };

async function startDev(folder: string) {
  const port = await freePort();
  const dev = spawn(process.execPath, [CLI, 'dev'], {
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
