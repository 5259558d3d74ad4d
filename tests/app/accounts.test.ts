import { provide } from 'plinth-mvc';
import { Passwords } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { UserModel } from '../../app/models/user-model.js';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

const login = { email: 'writer@example.com', password: PASSWORD };

test('registering logs in, and the address ignores case and spaces', async () => {
  const app = await startApp();
  const visitor = app.visitor();
  await visitor.submit('/register', { name: 'Writer', email: ' Writer@Example.COM ', password: PASSWORD });
  expect((await visitor.get('/account')).text).toContain('writer@example.com');
  expect(await app.visitor().submit('/login', { ...login, email: 'WRITER@example.com ' })).toRedirectTo('/');
});

test('an address registers once, and the password does not come back', async () => {
  const app = await startApp();
  await createUser(app);
  const visitor = app.visitor();
  const response = await visitor.submit('/register', { name: 'Twin', ...login });
  expect(JSON.stringify(await app.resolve(Database).raw`select * from "plinthSessions"`)).not.toContain(
    PASSWORD,
  );
  const { text } = await visitor.follow(response);
  expect(text).toContain('That address already has an account.');
  expect(text).toContain('value="Twin"');
  expect(text).not.toContain(PASSWORD);
});

test('logging in returns to the page asked for, under a new session id', async () => {
  const app = await startApp();
  await createUser(app);
  const visitor = app.visitor();
  const guestCookie = (await visitor.get('/account?tab=tokens')).get('Set-Cookie')![0]!.split(';')[0]!;
  expect(await visitor.submit('/login', login)).toRedirectTo('/account?tab=tokens');
  expect(await app.visitor().get('/account').set('Cookie', guestCookie)).toRedirectTo('/login');
});

test('logging out ends the session on the server', async () => {
  const app = await startApp();
  await createUser(app);
  const visitor = app.visitor();
  const cookie = (await visitor.submit('/login', login)).get('Set-Cookie')![0]!.split(';')[0]!;
  expect((await visitor.follow(visitor.submit('/', {}, { button: 'Log out' }))).text).toContain(
    'You are logged out.',
  );
  expect(await app.visitor().get('/account').set('Cookie', cookie)).toRedirectTo('/login');
});

test('ten wrong passwords stop an account for that client, and right ones never count', async () => {
  const app = await startApp();
  await createUser(app);
  for (let count = 0; count < 12; count++)
    expect(await app.visitor().submit('/login', login)).toRedirectTo('/');
  const visitor = app.visitor();
  for (let count = 0; count < 10; count++)
    expect(await visitor.submit('/login', { ...login, password: 'x' })).toRedirectTo('/login');

  const refused = await visitor.submit('/login', login);
  expect(refused.status).toBe(429);
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect((await visitor.post('/api/tokens').send({ ...login, email: ' WRITER@example.com' })).status).toBe(
    429,
  );
});

test('a password of another cost is hashed again at login', async () => {
  const app = await startApp();
  const { id } = await createUser(app);
  await app
    .resolve(UserModel)
    .update(id, { passwordHash: await new Passwords({ ln: 4, r: 8, p: 1 }).hash(PASSWORD) });
  expect(await app.visitor().submit('/login', login)).toRedirectTo('/');
  expect(app.resolve(Passwords).needsRehash((await app.resolve(UserModel).find(id))!.passwordHash)).toBe(
    false,
  );
});

test("a user from a PHP site logs in, even from two tabs at once, and gets today's hash", async () => {
  const passwords = provide(Passwords, { useValue: new Passwords({ algorithm: 'argon2id' }) });
  const app = await startApp({ providers: [passwords] });
  const { id } = await createUser(app);
  const users = app.resolve(UserModel);
  await users.update(id, { passwordHash: '$2y$10$oqwAmoVm75OIdwoR4iiZhe4EVklHi1iTUZh9agH7aWUJoEGkcql..' });
  const logIn = () => app.visitor().submit('/login', login);
  for (const answer of await Promise.all([logIn(), logIn()])) expect(answer).toRedirectTo('/');
  expect((await users.find(id))!.passwordHash).toMatch(/^\$argon2id\$/);
});

test('a token is shown once, and stops working when revoked', async () => {
  const app = await startApp();
  const visitor = await app.visitor().loginAs(await createUser(app));
  const token = /id="token">([^<]+)/.exec((await visitor.submit('/account', { name: 'Script' })).text)![1]!;
  const use = () => app.visitor().delete('/api/tokens/0').auth(token, { type: 'bearer' });
  expect((await visitor.get('/account')).text).toContain('Never used');
  expect((await use()).status).toBe(404);
  await expect.poll(async () => (await visitor.get('/account')).text).toContain('Last used');
  expect((await visitor.get('/account')).text).not.toContain(token);

  await visitor.submit('/account', {}, { button: 'Revoke' });
  expect((await use()).status).toBe(401);
});

test('a mobile client gets a 401, and later no password hash', async () => {
  const app = await startApp();
  const visitor = app.visitor();
  expect((await visitor.get('/account').set('X-Client', 'mobile')).status).toBe(401);
  await visitor.loginAs(await createUser(app));
  const { body } = await visitor.get('/account').set('X-Client', 'mobile');
  expect(body.data).toEqual({
    name: 'writer',
    email: 'writer@example.com',
    isVerified: false,
    logins: [expect.objectContaining({ isCurrent: true })],
    tokens: [],
  });
});

test('a mobile client logs in and writes without reading a page', async () => {
  const app = await startApp();
  await createUser(app);
  const visitor = app.visitor();
  const headersAfter = (response) => ({ 'X-Client': 'mobile', 'X-CSRF-Token': response.get('X-CSRF-Token') });
  const first = await visitor.get('/login').set({ 'X-Client': 'mobile', 'X-CSRF-Token': 'fetch' });
  const loggedIn = await visitor.post('/login').set(headersAfter(first)).send(login);
  const saved = await visitor.post('/account/profile').set(headersAfter(loggedIn)).send({ name: 'Zoë' });
  expect(saved).toRedirectTo('/account');
});
