import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';

const ROOT = resolve(import.meta.dirname, '../../..');
const PROGRAM = 'tests/framework/server/signalled-app';
const PATIENT = { timeout: 20_000 };
let folder: string;

// Under the project, so that the program finds node_modules. The copied package.json points 'plinth-mvc' at this build.
beforeAll(async () => {
  await mkdir(join(ROOT, 'var'), { recursive: true });
  folder = await mkdtemp(join(ROOT, 'var', 'signals-'));
  const project = {
    extends: join(ROOT, 'tsconfig.json'),
    compilerOptions: { noEmit: false, noCheck: true, rootDir: ROOT, outDir: 'dist' },
    include: [join(ROOT, 'app/framework'), join(ROOT, `${PROGRAM}.ts`)],
  };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify(project));
  await promisify(execFile)(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', folder]);
  await copyFile(join(ROOT, 'package.json'), join(folder, 'package.json'));
}, 120_000);

afterAll(() => rm(folder, { recursive: true, force: true }));

async function start(shutdownTimeout: number, disposal = 'works') {
  const child = fork(join(folder, 'dist', `${PROGRAM}.js`), [String(shutdownTimeout), disposal], {
    cwd: folder,
    execArgv: [],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout!.on('data', (chunk) => (output += chunk));
  const exited = once(child, 'close');
  const [url] = await once(child, 'message');
  const text = async (path: string) => (await fetch(url + path)).text();
  return { child, url, text, exited, lines: (pattern: RegExp) => output.match(pattern) ?? [] };
}

test.each(['SIGTERM', 'SIGINT'] as const)(
  '%s under load: requests finish, then the database closes',
  async (signal) => {
    const { child, url, text, exited, lines } = await start(20_000);
    const events = await fetch(`${url}/events`);
    const held = Array.from({ length: 20 }, () => text('/held'));
    await expect.poll(() => lines(/started/g).length, PATIENT).toBe(20);
    let answered = 0;
    const load = Array.from({ length: 4 }, async () => {
      // It runs until the server takes no more. A response that has begun must be whole.
      for (
        let response;
        answered < 20_000 && (response = await fetch(`${url}/quick`).catch(() => {}));
        answered++
      ) {
        expect(await response.text()).toBe('quick');
      }
    });
    await expect.poll(() => answered, PATIENT).toBeGreaterThan(20);

    child.kill(signal);
    expect(await events.text()).toBe('');
    child.kill(signal);
    await Promise.all(load);
    child.send('release');

    expect(await Promise.all(held)).toEqual(Array(20).fill('held'));
    expect(await exited).toEqual([0, null]);
    expect(lines(/finished|database closed/g)).toEqual([...Array(20).fill('finished'), 'database closed']);
  },
);

test('a request that never ends is cut off at the deadline', async () => {
  const { child, text, exited, lines } = await start(100);
  const held = text('/held').catch(() => 'cut');
  await expect.poll(() => lines(/started/g).length, PATIENT).toBe(1);
  child.kill('SIGTERM');
  await exited;
  expect([await held, ...lines(/cut off|database closed/g).toSorted()]).toEqual([
    'cut',
    'cut off',
    'database closed',
  ]);
});

test('a service that never closes does not keep the process alive', async () => {
  const { child, exited } = await start(100, 'hangs');
  child.kill('SIGTERM');
  expect(await exited).toEqual([1, null]);
});

test('a forgotten promise is logged, and the process goes on', async () => {
  const { text, lines } = await start(100);
  await text('/forget');
  await expect.poll(() => lines(/nothing awaited it/g).length, PATIENT).toBe(1);
  expect(await text('/quick')).toBe('quick');
});
