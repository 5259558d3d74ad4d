import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { boot, dial } from '../harness.js';
import {
  echo,
  eventually,
  field,
  file,
  FORM,
  head,
  JSON_TYPE,
  MULTIPART,
  multipart,
  refusal,
  serveBodies,
  XML,
} from './sending.js';

const times = <T>(count: number, item: T) => Array<T>(count).fill(item);

describe.each<[string, number, number, string, (amount: number) => string | Buffer]>([
  ['body', 1024 ** 2, 413, JSON_TYPE, (size) => '1'.padEnd(size)],
  ['body', 1024 ** 2, 413, FORM, (size) => 'a='.padEnd(size, 'x')],
  ['body', 1024 ** 2, 413, MULTIPART, (size) => multipart(field('a', 'x'), field('b', 'x'.repeat(size - 1)))],
  ['fileSize', 25 * 1024 ** 2, 413, MULTIPART, (size) => multipart(file('f', Buffer.alloc(size)))],
  ['files', 20, 413, MULTIPART, (count) => multipart(...times(count, file('f[]', 'x')))],
  ['fields', 10_000, 413, FORM, (count) => 'a[]=1&'.repeat(count)],
  ['fields', 10_000, 413, FORM, (index) => `a[${index}]=1`],
  ['fields', 10_000, 413, MULTIPART, (count) => multipart(...times(count, field('a[]', '1')))],
  ['depth', 64, 400, JSON_TYPE, (depth) => '['.repeat(depth) + ']'.repeat(depth)],
  ['depth', 64, 400, XML, (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth)],
  ['depth', 64, 400, FORM, (depth) => `a${'[b]'.repeat(depth - 1)}=1`],
  ['depth', 64, 400, MULTIPART, (depth) => multipart(file(`a${'[b]'.repeat(depth - 1)}`, 'x'))],
])('limits.%s, by default %d, gives %d for %s', (name, byDefault, status, type, make) => {
  const read = (request: any) =>
    Promise.all([request.getParsedBody(), request.getUploadedFiles()]).then(() => 'read');

  async function expectLimit({ send }: Awaited<ReturnType<typeof serveBodies>>, limit: number, path = '/') {
    expect((await send(type, make(limit), { path })).data).toBe('read');
    expect(await send(type, make(limit + 1), { path })).toMatchObject(refusal(status, `(limits.${name})`));
  }

  test('one past the default', async () => {
    await expectLimit(await serveBodies({}, (r) => r.post('/', read)), byDefault);
  });

  test("one past the app's, a group's or a route's own, lower or higher", async () => {
    const served = await serveBodies({ limits: { [name]: 8 } }, (r) => {
      r.post('/', read);
      r.post('/lower', read).limits({ [name]: 4 });
      r.group('/higher', { limits: { [name]: 12 } }, (group) => group.post('/', read));
    });
    await expectLimit(served, 8);
    await expectLimit(served, 4, '/lower');
    await expectLimit(served, 12, '/higher');
  });

  test("one past the route's, when the app's middleware has read the body first", async () => {
    const early = (request: any, next: any) => read(request).then(() => next(request));
    const served = await serveBodies({ limits: { [name]: 8 }, middleware: [early] }, (r) => {
      r.post('/lower', () => 'read').limits({ [name]: 4 });
      r.post('/higher', () => 'read').limits({ [name]: 12 });
    });
    await expectLimit(served, 4, '/lower');
    await expectLimit(served, 12, '/higher');
  });
});

test('a query keeps to the limits on fields and depth', async () => {
  const { http } = await serveBodies({ limits: { fields: 2, depth: 2 } }, (r) =>
    r.get('/', (request) => request.getQueryParams()),
  );
  await http.get('/?a[b]=1&c=2').expect(200);
  await http.get('/?a=1&b=2&c=3').expect(413, /limits.fields/);
  await http.get('/?a[b][c]=1').expect(400, /limits.depth/);
});

test('fields may make four lists or objects each, on average', async () => {
  const { send } = await serveBodies({ limits: { fields: 2 } });
  expect((await send(FORM, 'a[][][][]=1&b[][][][]=2')).status).toBe(200);
  expect(await send(FORM, 'a[][][][]=1&b[][][][][]=2')).toMatchObject(refusal(413, '8 lists and objects'));
});

test('text around the parts of a multipart body counts as body', async () => {
  const { send } = await serveBodies({ limits: { body: 1000 } });
  const body = `${'x'.repeat(10_000)}\r\n${multipart(field('a', '1')).toString()}`;
  expect(await send(MULTIPART, body)).toMatchObject(refusal(413, 'limits.body'));
});

test.each([
  [JSON_TYPE, 'limits.body'],
  [MULTIPART, 'limits.fileSize'],
])('%s that announces too great a length is refused before it is sent', async (type, limit) => {
  const { url } = await serveBodies();
  const { socket, received } = await dial(url);
  socket.write(head('/', { 'Content-Type': type, 'Content-Length': 1024 ** 3 }));
  await eventually(() => expect(received()).toMatch(new RegExp(`^HTTP/1.1 413.*${limit}`, 's')));
});

describe('a client that reads only after it has sent a body far over the limit gets its 413', () => {
  const filler = randomBytes(30_000_000);

  test.each([
    ['with a length', { 'Content-Type': JSON_TYPE }, filler],
    ['as an upload', { 'Content-Type': MULTIPART }, multipart(file('f', filler))],
    ['compressed', { 'Content-Type': JSON_TYPE, 'Content-Encoding': 'gzip' }, gzipSync(filler, { level: 0 })],
  ])('%s', async (_, headers, body) => {
    const { url } = await serveBodies({ limits: { fileSize: 1000 } });
    const { socket, closed } = await dial(url);
    socket.pause().write(head('/', { ...headers, 'Content-Length': body.length }));
    expect(await new Promise((resolve) => socket.write(body, resolve))).toBeFalsy();
    socket.resume();
    expect(await closed).toMatch(/^HTTP\/1.1 413.*limits\./s);
  });

  test.each([
    ['in chunks', {}, Buffer.alloc(2000)],
    ['in compressed chunks', { 'Content-Encoding': 'gzip' }, gzipSync(Buffer.alloc(2000))],
  ])('%s, with the rest sent after the refusal', async (_, headers, start) => {
    const { url } = await serveBodies({ limits: { body: 1000 } });
    const { socket, received, closed } = await dial(url);
    const chunk = (bytes: Buffer) =>
      Buffer.concat([Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes, Buffer.from('\r\n')]);
    socket.write(head('/', { 'Content-Type': JSON_TYPE, 'Transfer-Encoding': 'chunked', ...headers }));
    socket.write(chunk(start));
    await eventually(() => expect(received()).toContain('limits.body'));
    socket.write(chunk(filler));
    expect(await new Promise((resolve) => socket.write('0\r\n\r\n', resolve))).toBeFalsy();
    expect(await closed).toMatch(/^HTTP\/1.1 413/);
  });
});

describe('limits.bodyTimeout', () => {
  test.each([
    [{ 'Content-Type': JSON_TYPE }, '{"a"'],
    [{ 'Content-Type': FORM }, ''],
    [{ 'Content-Type': JSON_TYPE, 'Content-Encoding': 'gzip' }, gzipSync('{}').subarray(0, 12)],
  ])('gives a stalled body of %j a 408, and closes its connection', async (headers, start) => {
    const { url } = await serveBodies({ limits: { bodyTimeout: 50 } });
    const { socket, closed } = await dial(url);
    socket.write(head('/', { ...headers, 'Content-Length': 100 }));
    socket.write(start);
    expect(await closed).toMatch(/^HTTP\/1.1 408.*50 ms \(limits.bodyTimeout\)/s);
  });

  test("can be a route's own", async () => {
    const { url } = await serveBodies({}, (r) => r.post('/', echo).limits({ bodyTimeout: 50 }));
    const { socket, closed } = await dial(url);
    socket.write(head('/', { 'Content-Type': JSON_TYPE, 'Content-Length': 100 }));
    expect(await closed).toContain('stalled for 50 ms');
  });

  test.each([0, Infinity])('is off at %d', async (bodyTimeout) => {
    const { url } = await serveBodies({ limits: { bodyTimeout } });
    const { socket, closed } = await dial(url);
    socket.write(`${head('/', { 'Content-Type': JSON_TYPE, 'Content-Length': 2, Connection: 'close' })}[`);
    await setTimeout(50);
    socket.write(']');
    expect(await closed).toMatch(/^HTTP\/1.1 200/);
  });
});

test.each([{ body: '1mb' }, { body: -1 }, { files: NaN }, { bodySize: 1 }])(
  'the limits %j stop the boot',
  async (limits: any) => {
    const message = `E_INVALID_LIMIT: limits.${Object.keys(limits)[0]}`;
    await expect(boot(() => {}, { limits })).rejects.toThrow(message);
    await expect(boot((app) => app.post('/', echo).limits(limits))).rejects.toThrow(message);
  },
);

test("a route's lower limit holds while method override reads its form", async () => {
  const { url } = await serveBodies({}, (r) => r.post('/', echo).limits({ bodyTimeout: 50 }));
  const { socket, closed } = await dial(url);
  socket.write(head('/', { 'Content-Type': FORM, 'Content-Length': 100 }));
  expect(await closed).toContain('stalled for 50 ms');
});
