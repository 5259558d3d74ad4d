import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, truncateSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';
import { field, file, FORM, JSON_TYPE, MULTIPART, multipart, XML } from './sending.js';

const MIB = 1024 ** 2;
const GIB = 1024 ** 3;
const SLOW = 180_000;
const root = join(import.meta.dirname, '../../..');
let build: string;

beforeAll(() => {
  // Inside the project, so that the compiled code finds its dependencies.
  mkdirSync(join(root, 'var'), { recursive: true });
  build = mkdtempSync(join(root, 'var', 'build-'));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const options = ['-p', 'tsconfig.build.json', '--noCheck', '--declaration', 'false', '--outDir', build];
  execFileSync(process.execPath, [tsc, ...options], { cwd: root });
  return () => rmSync(build, { recursive: true });
}, SLOW);

/** Starts the measured app under a 256 MB heap. `growth()` is its peak resident size, less that at the start. */
async function start(folder = folderWith()) {
  const framework = pathToFileURL(join(build, 'app/framework/index.js')).href;
  const child = fork(join(import.meta.dirname, 'measured-app.mjs'), [framework, folder], {
    execArgv: ['--max-old-space-size=256'],
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  const [url] = await once(child, 'message');

  const memory = async () => ((await (await fetch(`${url}/memory`)).json()) as any).data;
  const before = (await memory()).now;
  async function post(path: string, headers: Record<string, string>, body: Iterable<string | Buffer>) {
    const sending = request(url + path, { method: 'POST', headers, agent: false });
    // After a refusal the server may close before all is sent.
    pipeline(body, sending).catch(() => {});
    const [response] = await once(sending, 'response');
    const { data, messages } = (await json(response)) as any;
    sending.destroy();
    return data ?? `${response.statusCode} ${messages[0].message}`;
  }
  return { url, post, growth: async () => (await memory()).peak - before };
}

function* zeros(size: number) {
  const block = Buffer.alloc(MIB);
  for (let sent = 0; sent < size; sent += MIB) yield block;
}

function* upload(size: number) {
  const [before, after] = multipart(file('f', '|')).toString().split('|');
  yield* [before!, ...zeros(size), after!];
}

const repeated = (count: number, part: ReturnType<typeof field>) => {
  const one = multipart(part).subarray(0, -'--frontier--\r\n'.length);
  return [Buffer.alloc(one.length * count, one), '--frontier--'];
};

test('input at ten times each limit is refused under a 256 MB heap', { timeout: SLOW }, async () => {
  const { post } = await start();
  const cases: [string, string, Iterable<string | Buffer>, string?][] = [
    ['body', JSON_TYPE, zeros(10 * MIB)],
    ['body', XML, zeros(10 * MIB)],
    ['body', FORM, zeros(10 * MIB)],
    ['body', MULTIPART, repeated(10, field('a[]', 'x'.repeat(MIB)))],
    ['body', JSON_TYPE, Array(1000).fill(gzipSync(Buffer.alloc(MIB))), 'gzip'],
    ['fileSize', MULTIPART, upload(250 * MIB)],
    ['files', MULTIPART, repeated(200, file('f[]', 'x'))],
    ['fields', FORM, ['a[]=1&'.repeat(100_000)]],
    ['fields', FORM, ['a[100000]=1']],
    ['fields', MULTIPART, repeated(100_000, field('a[]', '1'))],
    ...[640, 100_000].flatMap((depth): typeof cases => [
      ['depth', JSON_TYPE, ['['.repeat(depth), ']'.repeat(depth)]],
      ['depth', XML, ['<a>'.repeat(depth), '</a>'.repeat(depth)]],
      ['depth', FORM, [`a${'[b]'.repeat(depth)}=1`]],
    ]),
  ];
  for (const [limit, type, body, coding = 'identity'] of cases) {
    const answer = await post('/', { 'Content-Type': type, 'Content-Encoding': coding }, body);
    expect(answer).toMatch(new RegExp(`^4\\d\\d .*\\(limits.${limit}\\)`));
  }
});

test('the costliest field names do not exhaust a 256 MB heap', { timeout: SLOW }, async () => {
  const { post } = await start();
  for (const key of ['[]', '[1000]']) {
    const pair = `a[]${key.repeat(62)}=&`;
    const send = (count: number) => post('/', { 'Content-Type': FORM }, [pair.repeat(count)]);
    expect(await send(600)).toEqual([]);
    expect(await send(Math.floor(MIB / pair.length))).toMatch(/^413 .*limits.fields/);
  }
});

test.for([
  ['upload', '/upload', MULTIPART, upload],
  ['one-pass body', '/stream', 'application/octet-stream', zeros],
] as const)(
  'a 1 GiB %s grows the process by less than 100 MB',
  { timeout: SLOW },
  async ([, path, type, make], { annotate }) => {
    const { post, growth } = await start();
    expect(await post(path, { 'Content-Type': type }, make(GIB))).toBe(GIB);
    const grown = await growth();
    await annotate(`grew by ${Math.round(grown / 1e6)} MB`);
    expect(grown).toBeLessThan(100e6);
  },
);

test('a 1 GiB download grows the process by less than 100 MB', { timeout: SLOW }, async ({ annotate }) => {
  const folder = folderWith({ kept: '' });
  truncateSync(join(folder, 'kept'), GIB);
  const { url, growth } = await start(folder);
  const [response] = await once(request(`${url}/download`).end(), 'response');
  let size = 0;
  for await (const chunk of response) size += chunk.length;
  expect(size).toBe(GIB);
  const grown = await growth();
  await annotate(`grew by ${Math.round(grown / 1e6)} MB`);
  expect(grown).toBeLessThan(100e6);
});
