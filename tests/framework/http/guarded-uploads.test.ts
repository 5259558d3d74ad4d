import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import {
  Csrf,
  HttpResponse,
  provide,
  RequestLog,
  ServerRequest,
  Sessions,
  type MiddlewareFunction,
} from 'plinth-mvc';
import { Auth, LoadUser, provideAuth, RequireLogin } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import { describe, expect, test } from 'vitest';
import { testDb } from '../database/test-db.js';
import { dial } from '../harness.js';
import { get } from '../server/sources.js';
import { echo, eventually, field, file, head, MULTIPART, multipart, serveBodies } from './sending.js';

const small = file('f', 'x');
const large = file('f', randomBytes(1_500_000));
const method = (name: string) => field('_method', name);
const guard: MiddlewareFunction = (request, next) =>
  request.hasHeader('Key') ? next(request) : HttpResponse.json({ messages: [] }, { status: 401 });
const headers = { Key: 'yes' };

/** `written` has the number of temporary files at the time of each answer. */
async function guarded() {
  const written: number[] = [];
  const count: MiddlewareFunction = (request, next) =>
    next(request).finally(() => written.push(served.temporaryFiles().length));
  const action = async (request: ServerRequest) => [request.getMethod(), (await echo(request)).files];
  const providers = [
    provide(Database, { useValue: await testDb() }),
    provide('users', { useValue: { find: async (id) => ({ id }) } }),
    ...provideAuth('users'),
  ];
  const served = await serveBodies(
    { providers, middleware: [count, RequestLog.with({ bodies: true })] },
    (r) => {
      for (const path of ['/health', '/items', '/items/1']) r.get(path, () => 'open');
      r.group('', { middleware: [guard] }, (group) => {
        group.post('/items', action);
        group.put('/items/1', action);
        group.delete('/items/1', action);
        group.put('/settings', action);
        group.post('/raw', async (request) => (await request.getBody().bytes()).length);
      });
      r.put('/mixed', action);
      r.delete('/mixed', action, { middleware: [guard] });
      r.group('/web', { middleware: [Sessions, LoadUser, Csrf] }, (group) => {
        group.get('/guest', () => 'here');
        group.get('/user', (_, { container }) => container.resolve(Auth).login({ id: 1 } as never));
        group.post('/items', action, { middleware: [RequireLogin] });
        group.post('/open', action);
      });
    },
  );
  async function visit(who: string) {
    const response = await served.http.get(`/web/${who}`).set('X-CSRF-Token', 'fetch');
    written.length = 0;
    const cookie = { Cookie: response.get('Set-Cookie')![0]!.split(';')[0]! };
    return { cookie, token: field('_csrf', response.get('X-CSRF-Token')!) };
  }
  return { ...served, written, visit };
}

describe('no file is written', () => {
  test.each([
    ['the only route that changes anything is a POST', '/items', [large], 401],
    ['it is a PUT', '/settings', [large, method('PUT')], 401],
    ['there is none', '/health', [large], 405],
    ['a field before the file names the method', '/items/1', [method('PUT'), large], 401],
    ['that field follows an empty file input', '/items/1', [file('e', '', ''), method('PUT'), large], 401],
    ['that field names a method with no route', '/items/1', [method('PATCH'), large], 405],
    ['that field names an open page', '/items/1', [method('GET'), large], 200],
    ['the file has no name', '/items', [file('f', large[1], '')], 401],
  ])('where %s', async (_, path, parts, status) => {
    const { app, send, written } = await guarded();
    const body = multipart(...parts);
    expect((await send(MULTIPART, body, { path })).status).toBe(status);
    const request = new ServerRequest('POST', path, { headers: { 'Content-Type': MULTIPART }, body });
    expect((await app.handle(request)).getStatusCode()).toBe(status);
    expect(written).toEqual([0, 0]);
  });

  test('for a guest, wherever the CSRF token is', async () => {
    const { send, visit, written } = await guarded();
    const { cookie, token } = await visit('guest');
    const statusOf = async (sent, ...parts) =>
      (await send(MULTIPART, multipart(...parts), { path: '/web/items', headers: sent })).status;
    expect(await statusOf({}, large)).toBe(403);
    expect(await statusOf(cookie, field('_csrf', 'wrong'), large)).toBe(403);
    expect(await statusOf(cookie, token, large)).toBe(401);
    expect(await statusOf(cookie, large, token)).toBe(401);
    expect(await statusOf(cookie, large)).toBe(401);
    expect(written).toEqual([0, 0, 0, 0, 0]);
  });
});

test.each([
  ['plain', {}, (bytes: Buffer) => bytes],
  ['compressed', { 'Content-Encoding': 'gzip' }, (bytes: Buffer) => gzipSync(bytes, { level: 0 })],
])('a %s upload is refused before it has arrived, and its connection lives on', async (_, more, encode) => {
  const { url } = await guarded();
  const { socket, received, closed } = await dial(url);
  const body = encode(multipart(large));
  socket.write(head('/items', { 'Content-Type': MULTIPART, 'Content-Length': body.length, ...more }));
  socket.write(body.subarray(0, 200));
  await eventually(() => expect(received()).toMatch(/^HTTP\/1.1 401/));
  socket.write(body.subarray(200));
  socket.write(get('/health', 'Connection: close'));
  expect(await closed).toContain('"open"');
});

describe('once the guards have passed', () => {
  test.each([
    ['/items', [small], 'POST'],
    ['/items/1', [method('PUT'), small], 'PUT'],
    ['/items/1', [small, method('DELETE')], 'DELETE'],
    ['/items/1', [method('PUT'), small, method('DELETE')], 'DELETE'],
    ['/settings', [small, method('PUT')], 'PUT'],
  ])('a form for %s has its file, and its last _method counts (%#)', async (path, parts, meant) => {
    const { send, expectCleanedUp } = await guarded();
    expect((await send(MULTIPART, multipart(...parts), { path, headers })).data).toEqual([
      meant,
      { f: 'a.txt: x' },
    ]);
    await expectCleanedUp();
  });

  test('a form that names no method never runs the PUT that was likely', async () => {
    const { send } = await guarded();
    expect((await send(MULTIPART, multipart(small), { path: '/settings', headers })).status).toBe(405);
  });

  test('a form that names another method never runs the POST that was likely', async () => {
    const { send } = await guarded();
    const sent = (name: string) =>
      send(MULTIPART, multipart(small, method(name)), { path: '/items', headers });
    expect([(await sent('DELETE')).status, (await sent('GET')).data]).toEqual([405, 'open']);
  });

  test("a later _method meets its own route's guards", async () => {
    const { send } = await guarded();
    const body = multipart(method('PUT'), small, method('DELETE'));
    expect((await send(MULTIPART, body, { path: '/mixed' })).status).toBe(401);
  });

  test('the raw body is whole', async () => {
    const { send } = await guarded();
    const body = multipart(field('a', '1'), large);
    expect((await send(MULTIPART, body, { path: '/raw', headers })).data).toBe(body.length);
  });

  test.each([
    ['user', '/web/items'],
    ['guest', '/web/open'],
  ])("a %s's CSRF token may follow the file, and is still needed", async (who, path) => {
    const { send, visit } = await guarded();
    const { cookie, token } = await visit(who);
    const sent = (...parts) => send(MULTIPART, multipart(...parts), { path, headers: cookie });
    expect((await sent(small, token)).data).toEqual(['POST', { f: 'a.txt: x' }]);
    expect((await sent(small)).status).toBe(403);
    expect((await sent(small, field('_csrf', 'wrong'))).status).toBe(403);
  });
});

test('a form that is read after the response fails, and does not hang', async () => {
  let kept!: ServerRequest;
  const refuse: MiddlewareFunction = (request, next) => guard((kept = request), next);
  const { app, send } = await serveBodies({}, (r) => r.post('/', echo, { middleware: [refuse] }));
  await send(MULTIPART, multipart(small));
  await app.close();
  await expect(kept.getUploadedFiles()).rejects.toThrow('Read it before the response is sent');
});
