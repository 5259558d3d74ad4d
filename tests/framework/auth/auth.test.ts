import { Compression, Csrf, HttpError, Once, provide, RateLimit, RequestLog, Sessions } from 'plinth-mvc';
import { Auth, LoadUser, provideAuth, RequireToken, Tokens } from 'plinth-mvc/auth';
import { Database, provideDatabaseRateLimits } from 'plinth-mvc/database';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { testDb } from '../database/test-db.js';
import { serve } from '../harness.js';

async function start() {
  const providers = [
    provide(Database, { useValue: await testDb() }),
    provide('users', { useValue: { find: async (id) => ({ id }) } }),
    ...provideAuth('users'),
  ];
  const served = await serve(
    (app) => {
      app.get('/bare', (_, { container }) => container.resolve(Auth).user);
      app.router('web', { middleware: [Sessions, LoadUser, Csrf] }, (r) => {
        r.get('/as/{id}', ({ params }, { container, session }) => {
          container.resolve(Auth).login(params as never);
          session.set(String(params.id), true);
          return ['1', '2'].filter((id) => session.has(id));
        });
        r.get('/me', (_, { container }) => container.resolve(Auth).user);
        r.post('/hook', (_, { container }) => container.resolve(Auth).user).middleware(RequireToken);
        r.get('/async-rule', (_, { container }) =>
          container.resolve(Auth).authorize((async () => false) as never, 0),
        );
      });
    },
    { providers },
  );
  return { ...served, visitor: supertest.agent(served.url), tokens: served.app.container.resolve(Tokens) };
}

test('the log tells a route with no auth middleware from a guest', async () => {
  const { visitor, logs } = await start();
  const errors = () => logs.filter(({ err }) => err?.code === 'E_NO_AUTH_MIDDLEWARE');
  await visitor.get('/me').accept('json').expect(401);
  expect(errors()).toEqual([]);
  await visitor.get('/as/1');
  await visitor.get('/bare').expect(401);
  expect(errors()).toMatchObject([
    { path: '/bare', err: { message: expect.stringContaining('RequireLogin') } },
  ]);
});

test("a token route on a page router needs no CSRF token, and never takes the cookie's user", async () => {
  const { visitor, tokens } = await start();
  await visitor.get('/as/1');
  expect((await visitor.post('/hook')).status).toBe(401);
  const { token } = await tokens.issue(2);
  expect((await visitor.post('/hook').set('Authorization', `bearer ${token}`)).body.data).toEqual({
    id: '2',
  });
});

test("logging in as someone else leaves the first user's data behind", async () => {
  const { visitor } = await start();
  await visitor.get('/as/1');
  expect((await visitor.get('/as/2')).body.data).toEqual(['2']);
});

test('a token is stored as a hash, and is consumed by one of two calls', async () => {
  const { app, tokens } = await start();
  const { token } = await tokens.issue(1, { purpose: 'invite' });
  expect(
    JSON.stringify(await app.container.resolve(Database).raw`select * from "plinthTokens"`),
  ).not.toContain(token);
  const owners = await Promise.all([tokens.consume(token, 'invite'), tokens.consume(token, 'invite')]);
  expect(owners.filter(Boolean)).toEqual(['1']);
});

test('an async rule is an error, never a yes', async () => {
  const { visitor } = await start();
  await visitor.get('/as/1');
  expect((await visitor.get('/async-rule')).status).toBe(500);
});

describe.each([
  ['memory', async () => []],
  [
    'the database',
    async () => [provide(Database, { useValue: await testDb() }), provideDatabaseRateLimits()],
  ],
])('RateLimit in %s', (_, providers) => {
  async function limited() {
    const limit = RateLimit.with({ name: 'test', limit: 3, seconds: 60 });
    const { http } = await serve((r) => r.get('/', () => 'ok').middleware(limit), {
      providers: await providers(),
      trustedProxies: ['loopback'],
    });
    return (ip: string) => http.get('/').set('X-Forwarded-For', ip);
  }

  test('a burst gets exactly the limit, and the window ends', async () => {
    const from = await limited();
    const refused = (await Promise.all(Array.from({ length: 10 }, () => from('203.0.113.1')))).filter(
      ({ status }) => status === 429,
    );
    expect(refused).toHaveLength(7);
    expect(refused[0]!.headers['retry-after']).toMatch(/^[1-6]?\d$/);
    expect((await from('203.0.113.2')).status).toBe(200);

    vi.setSystemTime(Date.now() + 61_000);
    onTestFinished(() => void vi.useRealTimers());
    expect((await from('203.0.113.1')).status).toBe(200);
  });

  test('requests that were refused in a burst do not count as failures', async () => {
    const limit = RateLimit.with({ name: 'test', limit: 2, seconds: 60, failuresOnly: true });
    let open!: () => void;
    const opened = new Promise<void>((resolve) => (open = resolve));
    const { http } = await serve((r) => r.get('/', () => opened).middleware(limit), {
      providers: await providers(),
    });
    let answered = 0;
    const burst = Array.from({ length: 5 }, () => http.get('/').then(() => answered++));
    await vi.waitUntil(() => answered === 3, 30_000);
    open();
    await Promise.all(burst);
    expect((await http.get('/')).status).toBe(204);
  });

  test('a server that is too busy has seen no failure', async () => {
    const limit = RateLimit.with({ name: 'test', limit: 1, seconds: 60, failuresOnly: true });
    const { http } = await serve(
      (r) =>
        r
          .get('/{status:int}', ({ params }) => Promise.reject(new HttpError(Number(params.status))))
          .middleware(limit),
      { providers: await providers() },
    );
    const statuses: number[] = [];
    for (const status of [503, 503, 401, 401]) statuses.push((await http.get(`/${status}`)).status);
    expect(statuses).toEqual([503, 503, 401, 429]);
  });

  test('an IPv6 network counts as one client', async () => {
    const from = await limited();
    const statuses: number[] = [];
    for (const ip of [
      '2001:db8::1',
      '2001:DB8:0:0::2',
      '2001:0db8::a:0:0:3',
      '2001:db8::4',
      '2001:db8:0:1::1',
    ])
      statuses.push((await from(ip)).status);
    expect(statuses).toEqual([200, 200, 200, 429, 200]);
  });
});

test.each<any>([Compression, Once, RateLimit, RequestLog, Sessions])(
  'with() keeps a subclass (%#)',
  (Base) => {
    class Own extends Base {}
    const options = { name: 'test', limit: 1, seconds: 1 };
    expect(Own.with(options).prototype).toBeInstanceOf(Own);
    expect(Base.with.call(undefined, options).prototype).toBeInstanceOf(Base);
  },
);

test('a window that memory cannot count is an error, not a limit that lets everyone through', async () => {
  const monthly = RateLimit.with({ name: 'monthly', limit: 1, seconds: 30 * 24 * 60 * 60 });
  const { http, logs } = await serve((r) => r.get('/', () => 'ok').middleware(monthly));
  expect((await http.get('/')).status).toBe(500);
  expect(logs[0]!.err.message).toContain('provideDatabaseRateLimits()');
});
