import { Csrf, ForbiddenError, injectable, provide, Sessions, UnauthorizedError } from 'plinth-mvc';
import { Auth, LoadToken, LoadUser, provideAuth, RequireToken, Tokens } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import supertest from 'supertest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testDb } from '../database/test-db.js';
import { serve } from '../harness.js';
import { documentOf } from '../openapi/support.js';

declare module 'plinth-mvc/auth' {
  interface Abilities {
    read: true;
    write: true;
  }
}

@injectable()
class RequireKey {
  constructor(private readonly auth: Auth) {}

  process(request, next) {
    if (request.getHeaderLine('X-Key') !== 'secret') throw new UnauthorizedError();
    this.auth.identify({ id: 'robot' } as never);
    return next(request);
  }
}

class RequireAdmin extends RequireToken {
  override process(request, next) {
    return super.process(request, () => Promise.reject(new ForbiddenError('Admins only.')));
  }
}

class RequireReader extends RequireToken.with({ ability: 'read' }) {}

async function start() {
  const db = await testDb();
  const providers = [
    provide(Database, { useValue: db }),
    provide('users', { useValue: { find: async (id) => (id === 'gone' ? undefined : { id }) } }),
    ...provideAuth('users'),
  ];
  const who = (_, { container }) => ({ user: container.resolve(Auth).currentUser?.id ?? null });
  const served = await serve(
    (app) =>
      app.router('web', { renderer: 'json', middleware: [Sessions, LoadUser, Csrf] }, (r) => {
        r.get('/as/{id}', ({ params }, { container }) => container.resolve(Auth).login(params as never));
        r.get('/me', who);
        r.get('/key', who).middleware(RequireKey);
        r.get('/optional', who).middleware(LoadToken);
        r.post('/optional', who).middleware(LoadToken);
        r.get('/optional/read', who).middleware(LoadToken.with({ ability: 'read' }));
        r.get('/admin', who).middleware(RequireAdmin.with({ ability: 'read' }));
        r.get('/reader', who).middleware(RequireReader);
        r.get('/all', who).middleware(RequireToken);
        r.get('/read', who).middleware(RequireToken.with({ ability: 'read' }));
        r.post('/write', who).middleware(RequireToken.with({ ability: 'write' }));
      }),
    { providers },
  );
  const visitor = supertest.agent(served.url);
  const ask = (path: string, token: string) =>
    (path === '/write' ? visitor.post(path) : visitor.get(path)).auth(token, { type: 'bearer' });
  return { ...served, db, visitor, ask, tokens: served.app.container.resolve(Tokens) };
}

test('with an optional token a guest passes, a user is known, and a bad token is told', async () => {
  const { visitor, ask, tokens } = await start();
  const guest = await visitor.get('/optional');
  expect([guest.body.data, guest.headers.vary]).toEqual([
    { user: null },
    expect.stringContaining('Authorization'),
  ]);
  await visitor.get('/as/1');
  expect((await visitor.get('/optional')).body.data).toEqual({ user: '1' });
  expect((await ask('/optional', (await tokens.issue(2)).token)).body.data).toEqual({ user: '2' });

  const bad = [
    tokens.issue('gone'),
    tokens.issue(2, { lifetime: -1 }),
    tokens.issue(2, { purpose: 'reset' }),
  ];
  for (const { token } of [...(await Promise.all(bad)), { token: 'made up' }])
    expect((await ask('/optional', token)).status).toBe(401);
});

test('an optional token leaves the check against CSRF in place', async () => {
  const { visitor } = await start();
  expect((await visitor.post('/optional')).status).toBe(403);
});

test.each([
  [undefined, ['2', '2', '2', '2', '2']],
  [['read'], [403, '2', 403, null, '2']],
  [
    ['read', 'write'],
    [403, '2', '2', null, '2'],
  ],
  [[], [403, 403, 403, null, null]],
] as const)('a token limited to %j works only where that is asked for', async (abilities, wanted) => {
  const { ask, tokens } = await start();
  const { token } = await tokens.issue(2, { abilities });
  const answers = await Promise.all(
    ['/all', '/read', '/write', '/optional', '/optional/read'].map((path) => ask(path, token)),
  );
  expect(answers.map(({ ok, body, status }) => (ok ? body.data.user : status))).toEqual(wanted);
  expect((await tokens.list(2))[0]!.abilities).toEqual(abilities);
  expect([await tokens.ownerOf(token), await tokens.ownerOf(token, 'api', 'read')]).toEqual(
    wanted.slice(0, 2).map((each) => (each === 403 ? undefined : each)),
  );
});

test('a subclass keeps its own checks, and the ability of the class that it extends', async () => {
  const { ask, tokens } = await start();
  const { token } = await tokens.issue(2, { abilities: ['read'] });
  expect((await ask('/admin', token)).body.messages).toMatchObject([{ message: 'Admins only.' }]);
  expect((await ask('/reader', token)).body.data).toEqual({ user: '2' });
});

test('a token that lacks an ability is told so', async () => {
  const { ask, tokens } = await start();
  const { headers, body } = await ask('/write', (await tokens.issue(2, { abilities: ['read'] })).token);
  expect(headers['www-authenticate']).toBe('Bearer error="insufficient_scope"');
  expect(body.messages).toMatchObject([{ code: 'insufficient_scope' }]);
});

test("a token's last use is noted at most once a minute", async () => {
  const { ask, tokens } = await start();
  const [{ token }] = [await tokens.issue(2), await tokens.issue(2)];
  onTestFinished(() => void vi.useRealTimers());
  for (const [now, noted] of [
    ['12:00:00', '12:00:00'],
    ['12:00:59', '12:00:00'],
    ['12:01:00', '12:01:00'],
  ]) {
    vi.setSystemTime(`2030-01-01T${now}Z`);
    await ask('/all', token);
    await vi.waitFor(async () =>
      expect((await tokens.list(2)).map(({ lastUsedAt }) => lastUsedAt?.slice(11, 19))).toEqual([
        undefined,
        noted,
      ]),
    );
  }
});

test('a use that cannot be noted is a warning, and the request is served', async () => {
  const { ask, tokens, db, logs } = await start();
  const { token } = await tokens.issue(2);
  await db.raw`create unique index "noTwoUses" on "plinthTokens" (("lastUsedAt" is null))`;
  await db.raw`update "plinthTokens" set "lastUsedAt" = '2000-01-01T00:00:00.000Z'`;
  const second = await tokens.issue(2);
  expect((await ask('/all', second.token)).status).toBe(200);
  await expect.poll(() => logs.map(({ msg }) => msg)).toContain("A token's last use could not be recorded");
  expect((await ask('/all', token)).status).toBe(200);
});

test("an app's own scheme sets the user for one request, and logs nobody in", async () => {
  const { visitor } = await start();
  expect((await visitor.get('/key').set('X-Key', 'secret')).body.data).toEqual({ user: 'robot' });
  expect((await visitor.get('/me')).body.data).toEqual({ user: null });
});

test('OpenAPI says that a token is optional, or which ability it needs', async () => {
  const { paths } = await documentOf((r) => {
    r.get('/optional', () => 1).middleware(LoadToken);
    r.post('/optional', () => 1).middleware(Sessions, Csrf, LoadToken);
    r.get('/both', () => 1).middleware(LoadToken, RequireToken.with({ ability: 'read' }));
  });
  expect(paths['/optional'].get.security).toEqual([{ token: [] }, {}]);
  expect(paths['/optional'].post.security).toEqual([{ token: [], csrf: [] }, { csrf: [] }]);
  expect(paths['/both'].get.security).toEqual([{ token: [] }]);
  expect(paths['/both'].get.responses[403].description).toContain('the ability read');
});
