import { expect, test } from 'vitest';
import { formsIn } from '../../../app/framework/testing/html-forms.js';
import { startApp } from '../../app/start-app.js';
import { createUser, PASSWORD } from '../../app/users.js';

const OWN = { 'Sec-Fetch-Site': 'same-origin' };
const NAVIGATION = { 'Sec-Fetch-Dest': 'document', 'Sec-Fetch-Mode': 'navigate' };

async function start() {
  const app = await startApp();
  const user = await createUser(app);
  const guest = app.visitor();
  const logIn = (page = '/login') =>
    guest
      .post('/login')
      .set({ ...OWN, Referer: app.url + page })
      .type('form')
      .send({ email: user.email, password: PASSWORD });
  /** Sends a form that was opened while logged in. */
  const sendLate = async (
    page: string,
    values: object,
    headers: object = { ...OWN, Referer: app.url + page },
  ) => {
    const { text } = await (await app.visitor().loginAs(user)).get(page);
    const { action, fields } = formsIn(text).findLast(({ names }) =>
      ['_csrf', ...Object.keys(values)].every((name) => names.has(name)),
    )!;
    return guest
      .post(action!)
      .set(headers)
      .type('form')
      .send({ ...Object.fromEntries(fields), ...values });
  };
  return { app, guest, logIn, sendLate };
}

test.each([
  ['an image', { 'Sec-Fetch-Dest': 'image', 'Sec-Fetch-Mode': 'no-cors' }, '/imports'],
  ['an image over plain HTTP', { Accept: 'image/avif,image/webp,*/*;q=0.8' }, '/imports'],
  ['a stream of events over plain HTTP', { Accept: 'text/event-stream' }, '/imports'],
  ['a script', { 'Sec-Fetch-Dest': 'empty', 'Sec-Fetch-Mode': 'cors' }, '/imports'],
  ['a page fetched ahead', { ...NAVIGATION, 'Sec-Purpose': 'prefetch' }, '/imports'],
  ['a link', NAVIGATION, '/account'],
  ["Turbo's link", { 'Sec-Fetch-Dest': 'empty', 'X-Turbo-Request-Id': '1' }, '/account'],
  ["htmx's link", { 'Sec-Fetch-Dest': 'empty', 'HX-Request': 'true', 'HX-Boosted': 'true' }, '/account'],
])('the login leads to the right page after %s', async (_, headers, intended) => {
  const { guest, logIn } = await start();
  await guest.get('/imports').set(NAVIGATION);
  await guest.get('/account').set(headers);
  expect(await logIn()).toRedirectTo(intended);
});

test('a link that was fetched ahead, and then followed, still leads to its page, and never off the site', async () => {
  const { guest, logIn } = await start();
  const { headers } = await guest.get('/account?tab=1').set('X-Sec-Purpose', 'prefetch');
  expect(await logIn(headers.location)).toRedirectTo('/account?tab=1');
  expect(await logIn('/login?intended=//other.example')).toRedirectTo('/');
});

test('the forms of two tabs both wait, past a failed login, and each shows once', async () => {
  const { guest, logIn, sendLate } = await start();
  expect(await sendLate('/account', { name: 'First tab' })).toRedirectTo('/login');
  await sendLate('/articles/create', { title: 'Second tab' });
  await guest.follow(guest.submit('/login', { email: 'writer@example.com', password: 'wrong' }));
  expect((await guest.follow(logIn())).text).toMatch(/not been sent yet.*value="Second tab"/s);
  expect((await guest.follow(logIn())).text).toContain('value="First tab"');
  expect((await guest.get('/account')).text).not.toContain('First tab');
});

test('a form that may come from another site is not kept', async () => {
  const { app, guest, logIn } = await start();
  const token = (await guest.get('/').set('X-CSRF-Token', 'fetch')).headers['x-csrf-token']!;
  const _csrf = token + Buffer.from('\n/articles/create\n').toString('base64url');
  await guest
    .post('/articles')
    .set('Referer', 'https://other.example/')
    .type('form')
    .send({ _csrf, title: 'Planted' });
  expect(await logIn()).toRedirectTo('/');
  expect((await guest.get(`${app.url}/articles/create`)).text).not.toContain('Planted');
});

test('two tabs of one page each keep their text, and a second click adds none', async () => {
  const { guest, logIn, sendLate } = await start();
  for (const title of ['One', 'Two', 'Two']) await sendLate('/articles/create', { title });
  await logIn();
  const titleShown = async () => /value="(One|Two)"/.exec((await guest.get('/articles/create')).text)?.[1];
  expect([await titleShown(), await titleShown(), await titleShown()]).toEqual(['Two', 'One', undefined]);
});

test('a form for which there is no room is not passed off as kept', async () => {
  const { guest, sendLate } = await start();
  await sendLate('/articles/create', { body: 'x'.repeat(70_000) });
  expect((await guest.follow(sendLate('/account', { name: 'Late' }))).text).toContain('It could not be kept');
});

test('another user who logs in on that browser does not get the form', async () => {
  const { app, guest, sendLate } = await start();
  await sendLate('/articles/create', { title: 'Private' });
  const { email } = await createUser(app, 'other');
  const { text } = await guest.follow(guest.submit('/login', { email, password: PASSWORD }));
  expect(text).toContain('New article');
  expect(text).not.toContain('Private');
});

test('an endless note is not stored', async () => {
  const { logIn, sendLate } = await start();
  const _csrf = 'x'.repeat(59) + Buffer.from(`\n/${'a'.repeat(100_000)}\n`).toString('base64url');
  await sendLate('/articles/create', { _csrf }, OWN);
  expect(await logIn()).toRedirectTo('/');
});
