import { fork } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';
import { field, file, FORM, JSON_TYPE, MULTIPART, multipart, XML } from './sending.js';

const MIB = 1024 ** 2;
const GIB = 1024 ** 3;
const SLOW = 180_000;

/** Starts the measured app under a 256 MB heap. `growth()` is its peak resident size, less that at the start. */
async function start(folder = folderWith(), server = 'plinth') {
  const child = fork(join(import.meta.dirname, 'measured-app.mjs'), [folder, server], {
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

test('a 1 GiB upload grows the process by less than 100 MB', { timeout: SLOW }, async ({ annotate }) => {
  const { post, growth } = await start();
  expect(await post('/upload', { 'Content-Type': MULTIPART }, upload(GIB))).toBe(GIB);
  const grown = await growth();
  await annotate(`grew by ${Math.round(grown / 1e6)} MB`);
  expect(grown).toBeLessThan(100e6);
});

// Node 24 lets used buffers pile up for longer, and a bare server that drops the body nears 100 MB by itself.
test(
  "a 1 GiB one-pass body takes less than 100 MB, or than twice a bare server's",
  { timeout: SLOW },
  async ({ annotate }) => {
    const growthOf = async (server: string) => {
      const { post, growth } = await start(folderWith(), server);
      expect(await post('/stream', {}, zeros(GIB))).toBe(GIB);
      return growth();
    };
    const [grown, bare] = [await growthOf('plinth'), await growthOf('bare')];
    await annotate(
      `grew by ${Math.round(grown / 1e6)} MB, and a bare server by ${Math.round(bare / 1e6)} MB`,
    );
    expect(grown).toBeLessThan(Math.max(100e6, 2 * bare));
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
