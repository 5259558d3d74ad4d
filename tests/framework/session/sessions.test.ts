import { Csrf, csrfToken, provide, Sessions, SessionStore, type Context } from 'plinth-mvc';
import { Database, provideDatabaseSessions } from 'plinth-mvc/database';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { testDb } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

const DAY = 24 * 60 * 60 * 1000;
const inDatabase = async () => [provide(Database, { useValue: await testDb() }), provideDatabaseSessions()];

async function start(providers) {
  const waiting: (() => void)[] = [];
  const pause = () => new Promise<void>((resolve) => waiting.push(resolve));
  const served = await serve(
    (app) =>
      app.router('web', { middleware: [Sessions, Csrf] }, (r) => {
        const route = (path: string, action: (context: Context, key: string) => unknown) =>
          r.get(path, (request, context) => action(context, String(request.params.key)));
        route('/set/{key}', ({ session }, key) => session.set(key, 1));
        route('/slow/{key}', ({ session }, key) => pause().then(() => session.set(key, 1)));
        route('/slow-regenerate', ({ session }) => pause().then(() => session.regenerate()));
        route('/keys', ({ session }) => ['a', 'b', 'c', '__proto__'].filter((key) => session.has(key)));
        route('/regenerate', ({ session }) => session.regenerate());
        route('/destroy', ({ session }) => session.destroy());
        route('/flash', (context) => (context.flash.warning('<Careful>'), context.redirect('/page')));
        route('/page', (context) => context.render('page'));
        route('/token', ({ session }) => csrfToken(session));
        r.any('/write', () => 'written');
      }),
    {
      providers,
      viewsDir: folderWith({
        'page.eta': '<% for (const f of flashes()) { %><%= f.type %>:<%= f.message %><% } %>',
      }),
      publicDir: folderWith({ 'app.css': '' }),
    },
  );
  const resume = async () => (await vi.waitUntil(() => waiting.pop(), 10_000))();
  const paused = () => vi.waitUntil(() => waiting.length > 0, 10_000);
  return { ...served, visitor: supertest.agent(served.url), paused, resume };
}

const cookieOf = (response) => response.get('Set-Cookie')[0].split(';')[0];

describe.each([
  ['memory', async () => []],
  ['the database', inDatabase],
])('sessions in %s', (_, providers) => {
  test('a flash waits for a page, past assets and JSON, and shows once', async () => {
    const { visitor } = await start(await providers());
    expect((await visitor.get('/flash').redirects(1)).text).toBe('warning:&lt;Careful&gt;');
    for (const path of ['/flash', '/app.css', '/keys']) await visitor.get(path);
    expect((await visitor.get('/page')).text).toBe('warning:&lt;Careful&gt;');
    expect((await visitor.get('/page')).text).toBe('');
  });

  test('a HEAD request leaves a flash waiting', async () => {
    const { visitor } = await start(await providers());
    await visitor.get('/flash');
    await visitor.head('/page');
    expect((await visitor.get('/page')).text).toBe('warning:&lt;Careful&gt;');
  });

  test('overlapping requests keep both of their keys', async () => {
    const { visitor, paused, resume } = await start(await providers());
    await visitor.get('/set/a');
    const slow = visitor.get('/slow/b').then();
    await paused();
    await visitor.get('/set/__proto__');
    await Promise.all([resume(), slow]);
    expect((await visitor.get('/keys')).body.data).toEqual(['a', 'b', '__proto__']);
  });

  test.each(['/slow/b', '/slow-regenerate'])(
    '%s does not bring back a session that has ended',
    async (path) => {
      const { visitor, http, paused, resume } = await start(await providers());
      const cookie = cookieOf(await visitor.get('/set/a'));
      const slow = visitor.get(path).then();
      await paused();
      await visitor.get('/destroy');
      await Promise.all([resume(), slow]);
      expect((await visitor.get('/keys')).body.data).toEqual([]);
      expect((await http.get('/keys').set('Cookie', cookie)).body.data).toEqual([]);
    },
  );

  test('regenerating keeps the data and retires the id, and a planted id is not taken over', async () => {
    const { visitor, http } = await start(await providers());
    const old = cookieOf(await visitor.get('/set/a'));
    await visitor.get('/regenerate');
    expect((await visitor.get('/keys')).body.data).toEqual(['a']);
    expect((await http.get('/keys').set('Cookie', old)).body.data).toEqual([]);
    expect(cookieOf(await http.get('/set/b').set('Cookie', old))).not.toBe(old);
  });

  test('a session lasts 14 days from its last use', async () => {
    const { http } = await start(await providers());
    const cookie = cookieOf(await http.get('/set/a'));
    onTestFinished(() => void vi.useRealTimers());
    const keysAfter = async (days: number) => {
      vi.setSystemTime(Date.now() + days * DAY);
      return (await http.get('/keys').set('Cookie', cookie)).body.data;
    };
    expect([await keysAfter(13), await keysAfter(13), await keysAfter(15)]).toEqual([['a'], ['a'], []]);
  });
});

test('a visitor who stores nothing gets no row and no cookie, and a row holds no id', async () => {
  const { visitor, app } = await start(await inDatabase());
  const rows = () => app.container.resolve(Database).raw`select * from "plinthSessions"`;
  expect((await visitor.get('/page')).headers['set-cookie']).toBeUndefined();
  expect(await rows()).toEqual([]);

  const response = await visitor.get('/set/a');
  expect(response.get('Set-Cookie')![0]).toMatch(
    /^session=[\w-]{43}; Max-Age=1209600; Path=\/; HttpOnly; SameSite=Lax$/,
  );
  expect(response.headers['cache-control']).toBe('private, no-cache');
  expect(JSON.stringify(await rows())).not.toContain(cookieOf(response).split('=')[1]);
});

test('expired rows are swept away', async () => {
  const { http, app } = await start(await inDatabase());
  await http.get('/set/a');
  vi.setSystemTime(Date.now() + 15 * DAY);
  onTestFinished(() => void vi.useRealTimers());
  await http.get('/set/b');
  expect(await app.container.resolve(Database).raw`select data from "plinthSessions"`).toEqual([
    { data: '{"b":1}' },
  ]);
});

test('a session that cannot be saved fails the request', async () => {
  const { http } = await start([
    provide(SessionStore, { useValue: { create: () => Promise.reject(new Error('full')) } as never }),
  ]);
  expect((await http.get('/set/a')).status).toBe(500);
});

test('a route without the middleware says what to add', async () => {
  const { http, logs } = await serve((r) => r.get('/', (_, context) => context.session));
  await http.get('/');
  expect(logs[0]!.err.message).toContain('Put Sessions first');
});

test.each([0, -1, NaN, Infinity])('a lifetime of %s is refused', (lifetime) => {
  expect(() => Sessions.with({ lifetime })).toThrow('needs a lifetime');
});

describe('Csrf', () => {
  test('only a request that has the header gets a token in it', async () => {
    const { visitor } = await start([]);
    expect((await visitor.get('/keys')).headers).not.toHaveProperty('x-csrf-token');
    const token = (await visitor.get('/keys').set('X-CSRF-Token', 'fetch')).headers['x-csrf-token']!;
    expect((await visitor.post('/write').set('X-CSRF-Token', token)).status).toBe(200);

    const refused = await visitor.post('/write').set('X-CSRF-Token', 'fetch');
    expect(refused.status).toBe(403);
    expect(refused.headers).not.toHaveProperty('x-csrf-token');
  });

  test('one token works again and again: in a form, in multipart and in the header', async () => {
    const { visitor } = await start([]);
    const token = (await visitor.get('/token')).body.data;
    expect((await visitor.get('/token')).body.data).not.toBe(token);
    expect((await visitor.post('/write').type('form').send({ _csrf: token })).status).toBe(200);
    expect(
      (await visitor.post('/write').attach('file', Buffer.from('x'), 'x.txt').field('_csrf', token)).status,
    ).toBe(200);
    expect((await visitor.delete('/write').set('X-CSRF-Token', token)).status).toBe(200);
  });

  test("a missing, wrong, retired or another visitor's token is a 403 that says what to do", async () => {
    const { visitor, http } = await start([]);
    const retired = (await visitor.get('/token')).body.data;
    await visitor.get('/regenerate');
    for (const token of ['', 'wrong', 'é'.repeat(59), retired, (await http.get('/token')).body.data]) {
      const response = await visitor.post('/write').type('form').send({ _csrf: token });
      expect(response.status).toBe(403);
      expect(response.text).toContain('reload the page');
    }
    expect((await visitor.post('/write').type('form').send({ _method: 'GET' })).status).toBe(403);
  });
});
