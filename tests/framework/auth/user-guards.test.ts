import { Once, provide, SessionStore, MemorySessionStore } from 'plinth-mvc';
import {
  Logins,
  RequireAdmin,
  RequirePassword,
  RequireToken,
  RequireVerifiedEmail,
  UserSource,
} from 'plinth-mvc/auth';
import { expect, test } from 'vitest';
import { UserModel } from '../../../app/models/user-model.js';
import { PASSWORD } from '../../app/users.js';
import { accountsApp, calling, FROM_SCRIPT, passMinutes } from './accounts-app.js';

const start = (providers = [] as any[]) =>
  accountsApp((r) => {
    r.post('/admin', () => 'done').middleware(RequireAdmin);
    r.post('/api/admin', () => 'done').middleware(RequireToken, RequireAdmin);
    r.post('/verified', () => 'done').middleware(RequireVerifiedEmail);
    r.post('/sensitive', () => 'done').middleware(RequirePassword, Once);
    r.post('/api/sensitive', () => 'done').middleware(RequireToken, RequirePassword);
    r.post(
      '/end-others',
      calling(Logins, (logins) => logins.endOthers()),
    ).middleware(RequirePassword);
    r.post(
      '/logins',
      calling(Logins, (logins) => logins.list()),
    );
    r.post(
      '/basket',
      (_, { session }) => (session.update<number>('items', (count = 0) => count + 1), session.get('items')),
    );
  }, providers);

test.each([
  ['/admin', 'forbidden', { isAdmin: true }],
  ['/verified', 'email_unverified', { emailVerifiedAt: '2030-01-01T00:00:00.000Z' }],
])('%s refuses a guest, and with %s a user who lacks %j', async (path, code, column) => {
  const { app, client, ada } = await start();
  const { call } = await client(ada);
  expect([await (await client()).call(path), await call(path)]).toEqual(['login_required', code]);
  await app.resolve(UserModel).update(ada.id, column);
  expect(await call(path)).toBe('done');
});

test("behind RequireToken, the token's user counts and not the cookie's", async () => {
  const { app, client, ada, bob } = await start();
  await app.resolve(UserModel).update(ada.id, { isAdmin: true });
  const { visitor, call } = await client(ada);
  await visitor.useTokenOf(bob);
  expect(await call('/api/admin')).toBe('forbidden');
  await visitor.useTokenOf(ada);
  expect(await call('/api/admin')).toBe('done');
});

test('a browser with an address that is not verified is sent to its account', async () => {
  const { client, ada } = await start();
  const { visitor } = await client(ada);
  expect(await visitor.post('/verified').set('Sec-Fetch-Site', 'same-origin')).toRedirectTo('/account');
  expect((await visitor.get('/login')).text).toContain('Confirm your email address first.');
});

test.each(['/admin', '/verified', '/sensitive'])(
  '%s does not open for a user without its column',
  async (path) => {
    const { client, ada } = await start([
      provide(UserSource, { useValue: { find: async (id) => ({ id }) as never } }),
    ]);
    expect((await (await client(ada)).visitor.post(path).set(FROM_SCRIPT)).status).toBe(500);
  },
);

test.each([
  [undefined, 'required'],
  ['', 'required'],
  [[PASSWORD], 'required'],
  ['wrong', 'wrong_password'],
  [PASSWORD, 'done'],
])('the password %j gives %s', async (currentPassword, outcome) => {
  const { client, ada } = await start();
  expect(await (await client(ada)).call('/sensitive', { currentPassword })).toBe(outcome);
});

test("ten wrong passwords, even at once, stop a user's attempts from every login for a while", async () => {
  const { client, ada, bob } = await start();
  const { call } = await client(ada);
  const outcomes = await Promise.all(
    Array.from({ length: 15 }, () => call('/sensitive', { currentPassword: 'x' })),
  );
  expect(outcomes.filter((code) => code === 'wrong_password')).toHaveLength(10);
  const tryAs = async (user) => (await client(user)).call('/sensitive', { currentPassword: PASSWORD });
  expect([await tryAs(ada), await tryAs(bob)]).toEqual(['too_many_requests', 'done']);
  passMinutes(16);
  expect(await tryAs(ada)).toBe('done');
});

test('a user with no password needs a login of the last ten minutes, and a token will not do', async () => {
  const { client, ada, withoutPassword } = await start();
  await withoutPassword(ada);
  const { call } = await client(ada);
  expect(await call('/sensitive')).toBe('done');
  const script = await client();
  await script.visitor.useTokenOf(ada);
  expect(await script.call('/api/sensitive')).toBe('fresh_login_required');

  passMinutes(11);
  expect(await call('/sensitive')).toBe('fresh_login_required');
  await call(`/as/${ada.id}`);
  expect(await call('/sensitive')).toBe('done');
});

test('the login that ends the others keeps its data, and a repeat with the old cookie gets the new one', async () => {
  const { app, client, ada } = await start();
  const { visitor, call } = await client(ada);
  await call('/basket');
  const Cookie = (await visitor.get('/')).request.get('Cookie');
  const send = (who, key: string) =>
    who
      .post('/end-others')
      .set({ ...FROM_SCRIPT, Cookie, 'Idempotency-Key': key })
      .send({ currentPassword: PASSWORD });
  await send(app.visitor(), 'one');
  expect((await send(app.visitor(), 'another')).status).toBe(401);
  await send(visitor, 'one');
  expect(await call('/basket')).toBe(2);
  expect(await call('/logins')).toMatchObject([{ isCurrent: true, ip: '127.0.0.1' }]);
});

test('a store that cannot list logins says so, and can still end them', async () => {
  const { client, ada } = await start([provide(SessionStore, { useValue: new MemorySessionStore() })]);
  const [here, elsewhere] = [await client(ada), await client(ada)];
  expect(await here.call('/logins')).toBe('internal_server_error');
  await here.call('/end-others', { currentPassword: PASSWORD });
  expect([await here.who(), await elsewhere.who()]).toEqual(['ada', null]);
});
