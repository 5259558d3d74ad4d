import { Tokens } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import { expect, onTestFinished, test, vi } from 'vitest';
import { UserModel } from '../../app/models/user-model.js';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

const FIREFOX = 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0';
const FROM_OWN_PAGE = { 'Sec-Fetch-Site': 'same-origin' };
const change = { currentPassword: PASSWORD, password: 'a new password' };

async function loggedIn() {
  const app = await startApp();
  const user = await createUser(app);
  const logsIn = async (password: string) =>
    (await app.visitor().submit('/login', { email: user.email, password })).get('Location') === '/';
  const stored = () => app.resolve(UserModel).find(user.id);
  return { app, user, logsIn, stored, visitor: await app.visitor().loginAs(user) };
}

test('the profile sets the name, the language and the time zone of every login', async () => {
  vi.setSystemTime('2031-01-31T20:00:00Z');
  onTestFinished(() => void vi.useRealTimers());
  const { app, user, visitor } = await loggedIn();
  await app.resolve(Tokens).issue(user.id);
  await visitor.submit('/account/profile', { name: 'Zoë', language: 'de', timeZone: 'Asia/Tokyo' });
  const { text } = await (await app.visitor().loginAs(user)).get('/account');
  expect(text).toContain('Zoë');
  expect(text).toContain('Erstellt am 01.02.2031');

  await visitor.submit('/account/profile', { language: '', timeZone: '' });
  expect((await visitor.get('/account')).text).toContain('Created Jan 31, 2031');
});

test.each<Record<string, string>>([{ language: 'ja' }, { timeZone: 'Mars/Olympus' }, { name: ' ' }])(
  'the profile refuses %j',
  async (values) => {
    const { user, visitor, stored } = await loggedIn();
    expect(await visitor.submit('/account/profile', values)).toRedirectTo('/account/profile');
    expect(await stored()).toEqual(user);
  },
);

test('a new password keeps this login under a new cookie, and ends the others and the tokens', async () => {
  const { app, user, visitor, logsIn } = await loggedIn();
  const [elsewhere, script] = [await app.visitor().loginAs(user), await app.visitor().useTokenOf(user)];
  const copiedCookie = (await visitor.get('/account')).request.get('Cookie');

  expect((await visitor.follow(visitor.submit('/account', change))).text).toContain(
    'Your password has been changed.',
  );
  expect(await elsewhere.get('/account')).toRedirectTo('/login');
  expect(await app.visitor().get('/account').set('Cookie', copiedCookie)).toRedirectTo('/login');
  expect((await script.delete('/api/tokens/0')).status).toBe(401);
  expect([await logsIn(PASSWORD), await logsIn(change.password)]).toEqual([false, true]);
  await app.jobs.run();
  expect(app.mail).toMatchObject([{ to: user.email, text: expect.stringContaining('has been changed') }]);
});

test('of two new passwords at once, one holds', async () => {
  const { app, user, logsIn } = await loggedIn();
  const passwords = ['first password', 'second password'];
  const visitors = await Promise.all(passwords.map(() => app.visitor().loginAs(user)));
  await Promise.all(
    visitors.map((visitor, at) => visitor.submit('/account', { ...change, password: passwords[at]! })),
  );
  const areIn = await Promise.all(visitors.map(async (visitor) => (await visitor.get('/account')).ok));
  expect(await Promise.all(passwords.map(logsIn))).toEqual(areIn);
  expect(areIn.filter(Boolean)).toHaveLength(1);
});

test.each([
  ['Change password', { password: change.password }],
  ['Change address', { email: 'new@example.com' }],
  ['Delete account', {}],
])('"%s" needs the current password', async (button, values) => {
  const { app, user, visitor, stored } = await loggedIn();
  const response = visitor.submit('/account', { ...values, currentPassword: 'wrong' }, { button });
  expect((await visitor.follow(response)).text).toContain('That is not your current password.');
  await app.jobs.run();
  expect([await stored(), app.mail]).toEqual([user, []]);
});

test('each login is listed, and can be ended by its user alone', async () => {
  const { app, user, visitor } = await loggedIn();
  const laptop = app.visitor();
  await laptop
    .post('/login')
    .set({ ...FROM_OWN_PAGE, 'User-Agent': FIREFOX })
    .send({ email: user.email, password: PASSWORD });
  const { text } = await visitor.get('/account');
  expect(text).toContain('Firefox, Windows');
  const [own, other] = text.match(/\/account\/logins\/\w+/g)!;

  const stranger = await app.visitor().loginAs(await createUser(app, 'stranger'));
  await stranger.delete(other!).set(FROM_OWN_PAGE);
  expect((await laptop.get('/account')).status).toBe(200);
  await visitor.delete(other!).set(FROM_OWN_PAGE);
  expect(await laptop.get('/account')).toRedirectTo('/login');
  expect(await visitor.delete(own!).set(FROM_OWN_PAGE)).toRedirectTo('/');
  expect(await visitor.get('/account')).toRedirectTo('/login');
});

test('deleting the account ends its logins and tokens, and frees its address', async () => {
  const { app, user, visitor, stored } = await loggedIn();
  const elsewhere = await app.visitor().loginAs(user);
  await app.resolve(Tokens).issue(user.id);
  const response = visitor.submit('/account', { currentPassword: PASSWORD }, { button: 'Delete account' });
  expect((await visitor.follow(response)).text).toContain('Your account has been deleted.');
  expect([await stored(), await app.resolve(Tokens).list(user.id)]).toEqual([undefined, []]);
  await createUser(app);
  expect(await elsewhere.get('/account')).toRedirectTo('/login');
});

test('an account that other rows need stays, and its page says why', async () => {
  const { app, user, visitor } = await loggedIn();
  await app.resolve(Database).raw`create table "openLoans" ("userId" bigint references users (id))`;
  await app.resolve(Database).raw`insert into "openLoans" values (${user.id})`;
  const response = await visitor.submit(
    '/account',
    { currentPassword: PASSWORD },
    { button: 'Delete account' },
  );
  expect(response).toRedirectTo('/account');
  expect((await visitor.follow(response)).text).toContain('still used by open loans');
});

test('only an admin sees the users, and no input makes one', async () => {
  const app = await startApp();
  const visitor = app.visitor();
  const sly = { name: 'Sly', email: 'sly@example.com', password: PASSWORD, isAdmin: true };
  await visitor.post('/api/users').send({ ...sly, email: 'api@example.com' });
  expect(await visitor.get('/admin')).toRedirectTo('/login');
  await visitor.post('/register').set(FROM_OWN_PAGE).send(sly);
  await visitor.post('/account/profile').set(FROM_OWN_PAGE).send(sly);
  expect((await visitor.get('/admin')).status).toBe(403);

  const admin = await app.resolve(UserModel).update((await createUser(app)).id, { isAdmin: true });
  const { body } = await (await app.visitor().loginAs(admin!)).get('/admin').set('X-Client', 'mobile');
  expect(body.data.users.items.map(({ isAdmin }) => isAdmin)).toEqual([true, false, false]);
  expect(JSON.stringify(body)).not.toContain('passwordHash');
});
