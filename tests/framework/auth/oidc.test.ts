import { SessionStore } from 'plinth-mvc';
import { Auth, RequirePassword } from 'plinth-mvc/auth';
import { Oidc, provideOidc } from 'plinth-mvc/oidc';
import { expect, test } from 'vitest';
import { CookieJar } from '../../../app/framework/testing/cookie-jar.js';
import { UserModel } from '../../../app/models/user-model.js';
import { accountsApp, calling, FROM_SCRIPT, passMinutes } from './accounts-app.js';
import { CLIENT, identityProvider } from './identity-provider.js';

const SITE = 'https://example.com';

function addRoutes(r) {
  r.post(
    '/start',
    calling(Oidc, (oidc, { id = 'one' }) => oidc.startLogin(id)),
  );
  r.post(
    '/link',
    calling(Oidc, (oidc, { id = 'one' }) => oidc.startLinking(id)),
  );
  r.post(
    '/links',
    calling(Oidc, (oidc, _, { user }) => oidc.linksOf(user)),
  );
  r.post(
    '/unlink',
    calling(Oidc, (oidc, { id }, { user }) => oidc.unlink(user, id)),
  );
  r.post('/sensitive', () => 'done').middleware(RequirePassword);
  r.get('/back/{provider}', async ({ params }, { container }) => {
    const oidc = container.resolve(Oidc);
    const identity = await oidc.finish(params.provider);
    const isDone = await (identity.isToBeLinked
      ? oidc.link(container.resolve(Auth).user, identity)
      : oidc.login(identity));
    return { ...identity, isDone };
  }).name('oidc.callback');
}

async function start(client = {}) {
  const [one, two] = [await identityProvider(`${SITE}/back/one`), await identityProvider(`${SITE}/back/two`)];
  const providers = provideOidc({
    one: { name: 'Acme', issuer: one.issuer, ...CLIENT, ...client },
    two: { issuer: `${two.issuer}/.well-known/openid-configuration`, ...CLIENT },
  });
  const made = await accountsApp(addRoutes, providers, SITE);
  const comeBack = async ({ visitor }, url: URL) => {
    const { body } = await visitor.get(url.href).set(FROM_SCRIPT);
    return body.data ?? body.messages[0].code;
  };
  const go = async (who, path: string, account: string, cookies?: CookieJar) =>
    comeBack(who, await one.signIn(await who.call(path), account, cookies));
  const owner = await made.client(made.ada);
  return { ...made, one, two, owner, comeBack, go };
}

test('an identity logs in once it is linked, whatever its address is or becomes', async () => {
  const { client, one, owner, go } = await start();
  const guest = await client();
  expect(await go(guest, '/start', 'ada')).toMatchObject({
    issuer: one.issuer,
    subject: 'ada',
    email: 'ada@example.com',
    isEmailVerified: true,
    isDone: false,
  });
  expect(await guest.who()).toBeNull();

  await go(owner, '/link', 'ada');
  one.claims.ada = { email: 'bob@example.com', email_verified: 'false' };
  expect(await go(guest, '/start', 'ada')).toMatchObject({ isEmailVerified: false, isDone: true });
  expect(await guest.who()).toBe('ada');
  expect(await owner.call('/links')).toMatchObject([{ name: 'Acme: ada@example.com' }]);
});

test('the same subject at another issuer is somebody else, and a state holds for one provider', async () => {
  const { client, one, two, owner, go, comeBack } = await start();
  await go(owner, '/link', 'ada');
  const guest = await client();
  const back = await two.signIn(await guest.call('/start', { id: 'two' }), 'ada');
  expect(await comeBack(guest, new URL(`/back/one${back.search}`, back))).toBe('expired');
  expect(await comeBack(guest, back)).toMatchObject({ issuer: two.issuer, subject: 'ada', isDone: false });
  expect(two.issuer).not.toBe(one.issuer);
  expect(await guest.call('/start', { id: 'constructor' })).toBe('not_found');
});

test("a way back that is someone else's, used or expired is refused", async () => {
  const { client, bob, one, owner, comeBack } = await start();
  const back = await one.signIn(await owner.call('/link'), 'ada');
  for (const stranger of [await client(), await client(bob)])
    expect(await comeBack(stranger, back)).toBe('expired');
  expect(await comeBack(owner, back)).toMatchObject({ isDone: true });
  expect(await comeBack(owner, back)).toBe('expired');

  const guest = await client();
  const address = await guest.call('/start');
  passMinutes(11);
  expect(await comeBack(guest, await one.signIn(address, 'ada'))).toBe('expired');
});

test('of two ways back at once one counts, and of two users one gets the identity', async () => {
  const { client, bob, one, owner, comeBack } = await start();
  const other = await client(bob);
  const [own, others] = [
    await one.signIn(await owner.call('/link'), 'x'),
    await one.signIn(await other.call('/link'), 'x'),
  ];
  const outcomes = await Promise.all([comeBack(owner, own), comeBack(owner, own), comeBack(other, others)]);
  expect(outcomes.map((each) => String(each.isDone ?? each)).toSorted()).toEqual([
    'expired',
    'false',
    'true',
  ]);
});

test("someone else's code fails PKCE, and a token with another nonce is refused", async () => {
  const { client, one, comeBack } = await start();
  const [victim, thief] = [await client(), await client()];
  const stolen = await one.signIn(await victim.call('/start'), 'ada');
  stolen.searchParams.set('state', new URL(await thief.call('/start')).searchParams.get('state')!);
  expect(await comeBack(thief, stolen)).toBe('provider_failed');

  const address = new URL(await thief.call('/start'));
  address.searchParams.set('nonce', 'another');
  expect(await comeBack(thief, await one.signIn(address.href, 'ada'))).toBe('provider_failed');
});

test('a browser is told of a refusal, a wrong secret and a provider that is away', async () => {
  const { client, one, two } = await start({ clientSecret: 'wrong' });
  const { visitor, call } = await client();
  const said = async (account: string) => {
    const back = await one.signIn(await call('/start'), account);
    return (await visitor.follow(visitor.get(back.href))).body.data[0].message;
  };
  expect(await said('')).toBe('Acme did not log you in.');
  expect(await said('ada')).toBe('Logging in with Acme does not work at the moment.');
  two.stop();
  expect(await call('/start', { id: 'two' })).toBe('provider_failed');
});

test("a login that the provider's old session has let through is not fresh", async () => {
  const { client, ada, owner, go, withoutPassword } = await start();
  const atProvider = new CookieJar();
  await go(owner, '/link', 'ada', atProvider);
  await withoutPassword(ada);
  passMinutes(20);
  const later = await client();
  await go(later, '/start', 'ada', atProvider);
  expect([await later.who(), await later.call('/sensitive')]).toEqual(['ada', 'fresh_login_required']);
  await go(later, '/start', 'ada', atProvider);
  expect(await later.call('/sensitive')).toBe('done');
});

test.each([
  [false, 'fresh_login_required'],
  [true, 'done'],
])('with assumeFresh %s, a token that names no time gives %s', async (assumeFresh, outcome) => {
  const { ada, one, owner, go, comeBack, withoutPassword } = await start({ assumeFresh });
  await go(owner, '/link', 'ada');
  await withoutPassword(ada);
  const address = new URL(await owner.call('/start'));
  address.searchParams.delete('max_age');
  await comeBack(owner, await one.signIn(address.href, 'ada'));
  expect(await owner.call('/sensitive')).toBe(outcome);
});

test("a page at another of the app's hosts is told where to go, before the provider is", async () => {
  const { app, owner } = await start();
  const { body } = await owner.visitor
    .post('/start')
    .set({ ...FROM_SCRIPT, Origin: app.url })
    .send({});
  expect(body.messages[0].message).toContain(`Open ${SITE} instead.`);
});

test('a login that ends while the provider answers links nothing', async () => {
  const { app, db, ada, one, owner, go } = await start();
  one.hooks.beforeToken = () => app.resolve(SessionStore).deleteAllOf(String(ada.id));
  expect(await go(owner, '/link', 'ada')).toBe('login_required');
  expect(await db.raw`select * from "plinthCredentials"`).toEqual([]);
});

test("a link is its user's to remove, but not as the last way in, and goes with its user", async () => {
  const { app, client, ada, bob, owner, go, withoutPassword } = await start();
  await go(owner, '/link', 'ada');
  const [[link], other] = [await owner.call('/links'), await client(bob)];
  await withoutPassword(ada);
  expect([await other.call('/unlink', link), await owner.call('/unlink', link)]).toEqual([
    false,
    'last_way_in',
  ]);

  await app.resolve(UserModel).delete(ada.id);
  expect(await go(await client(), '/start', 'ada')).toMatchObject({ isDone: false });
  expect(await go(other, '/link', 'ada')).toMatchObject({ isDone: true });
  expect(await other.call('/unlink', (await other.call('/links'))[0])).toBe(true);
});

test.each([
  [{ issuer: 'http://id.example.com', clientId: 'shop' }, 'starts with https://'],
  [{ issuer: 'id.example.com', clientId: 'shop' }, 'starts with https://'],
  [{ issuer: undefined, clientId: 'shop' }, 'OIDC_ISSUER'],
  [{ issuer: 'https://id.example.com', clientId: undefined }, 'OIDC_CLIENT_ID'],
])('the settings %j stop the start', async (sso, message) => {
  await expect(accountsApp(addRoutes, provideOidc({ sso }))).rejects.toThrow(message);
});
