import { Csrf, provide, Sessions, SessionStore, ValidationError, type SessionOptions } from 'plinth-mvc';
import { Database, provideDatabaseSessions } from 'plinth-mvc/database';
import supertest from 'supertest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testDb } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

const MINUTE = 60_000;
const PAGE = `<%= flashes().map(({ message }) => message) %><%~ form('send') %>
  <%~ field('title') %><%~ field('body', { type: 'textarea' }) %></form>`;

async function start(options: SessionOptions = {}) {
  const db = await testDb();
  const { url, app, http } = await serve(
    (routes) => {
      routes.router('web', { middleware: [Sessions.with(options)] }, (r) => {
        r.get('/form', (_, context) => context.render('page'));
        r.post('/send', () => 'sent', { middleware: [Csrf] }).name('send');
        r.post('/fail', () => new ValidationError({ title: 'No.' }));
        r.any(
          '/cart/{item}',
          ({ params }, { session, flash }) => (session.set('cart', params.item), flash.info('Paid.')),
        );
        r.get('/cart', (_, { session }) => session.get('cart') ?? 'empty');
        r.post('/login', (_, { session }) => session.regenerate());
      });
    },
    {
      viewsDir: folderWith({ 'page.eta': PAGE }),
      providers: [provide(Database, { useValue: db }), provideDatabaseSessions()],
    },
  );
  const visitor = supertest.agent(url);
  const token = async () => /"_csrf" value="(.+?)"/.exec((await visitor.get('/form')).text)![1];
  const fail = (values: object) =>
    visitor.post('/fail').set('Referer', `${url}/form`).type('form').send(values);
  const rows = () => db.raw<{ data: string; expiresAt: number }>`select * from "plinthSessions"`;
  return { http, visitor, token, fail, rows, store: app.container.resolve(SessionStore) };
}

test.each([
  ['same-origin', 200],
  ['same-site', 403],
  ['cross-site', 403],
  ['none', 403],
])('with no token, Sec-Fetch-Site: %s gets a %i', async (site, status) => {
  const { http } = await start();
  expect((await http.post('/send').set('Sec-Fetch-Site', site)).status).toBe(status);
});

test('a refusal speaks of tokens to a program, and not to a person', async () => {
  const { http } = await start();
  expect((await http.post('/send').accept('json')).text).toContain('X-CSRF-Token');
  const { text } = await http.post('/send').accept('html');
  expect(text).toContain('reload the page');
  expect(text).not.toMatch(/csrf|token/i);
});

test('a guest who looks at forms costs no row, and their token works, for them alone', async () => {
  const { http, visitor, token, rows } = await start();
  const _csrf = await token();
  const strangers = await http.get('/form');
  expect(strangers.headers['cache-control']).toBe('private, no-cache');
  expect((await visitor.get('/form')).headers['cache-control']).toBe('private, no-cache');
  expect((await visitor.post('/send').type('form').send({ _csrf })).status).toBe(200);
  expect(
    (await http.post('/send').set('Cookie', strangers.get('Set-Cookie')!).type('form').send({ _csrf }))
      .status,
  ).toBe(403);
  expect(await rows()).toEqual([]);
});

test("a guest's token outlasts the start and the end of their row, and not a login", async () => {
  const { visitor, token, fail } = await start();
  const _csrf = await token();
  const send = async () => (await visitor.post('/send').type('form').send({ _csrf })).status;
  await fail({});
  expect(await send()).toBe(200);
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 61 * MINUTE);
  expect(await send()).toBe(200);
  await visitor.post('/login');
  expect(await send()).toBe(403);
});

test('a guest who has a row causes no write by looking at a form', async () => {
  const { token, fail, store } = await start();
  await fail({});
  await token();
  const update = vi.spyOn(store, 'update');
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 10 * MINUTE);
  await token();
  expect(update).not.toHaveBeenCalled();
});

test.each([
  [
    'a long text',
    { title: 'Short', body: '語😀"'.repeat(30_000) },
    /value="Short".*語😀/s,
    'the end is missing: Body.',
  ],
  [
    'thousands of fields',
    Object.fromEntries(Array.from({ length: 9000 }, (_, at) => [`field${at}`, 'x'])),
    /No\./,
    'too much to keep',
  ],
])('of %s a guest keeps 64 KiB for an hour, and is told', async (_, values, kept, told) => {
  const { visitor, fail, rows } = await start();
  await fail(values);
  const [{ data, expiresAt }] = (await rows()) as [any];
  expect(Buffer.byteLength(data)).toBeLessThanOrEqual(64 * 1024);
  expect(expiresAt).toBeLessThanOrEqual(Date.now() + 60 * MINUTE);
  const { text } = await visitor.get('/form');
  expect(text).toMatch(kept);
  expect(text).toContain(told);
  expect(text).not.toContain('\ufffd');
});

test('what the app keeps for a guest lasts, and a failed form beside it does not', async () => {
  const { visitor, fail } = await start();
  await fail({ title: 'Typed' });
  await visitor.get('/cart/tea');
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 61 * MINUTE);
  expect((await visitor.get('/cart')).body.data).toBe('tea');
  expect((await visitor.get('/form')).text).not.toContain('Typed');
});

test('a POST from another site leaves the session in place, and adds its message and nothing else', async () => {
  const { http, rows } = await start();
  const [own] = (await http.get('/cart/tea')).get('Set-Cookie')![0]!.split(';');
  const [aside] = (await http.post('/cart/gold').set('Sec-Fetch-Site', 'cross-site'))
    .get('Set-Cookie')![0]!
    .split(';');
  expect(aside).not.toMatch(/^session=/);
  const landing = await http.get('/form').set('Cookie', `${own}; ${aside}`);
  expect(landing.text).toContain('Paid.,Paid.');
  expect(landing.get('Set-Cookie')).toEqual([expect.stringMatching(/^session\.new=; Max-Age=0/)]);
  expect((await http.get('/cart').set('Cookie', own!)).body.data).toBe('tea');
  expect(await rows()).toHaveLength(1);
});

test('a visitor who had no session keeps the one that such a POST began, and its login counts at once', async () => {
  const { http, visitor } = await start();
  await visitor.post('/cart/gold').set('Sec-Fetch-Site', 'cross-site');
  await visitor.get('/form');
  expect((await visitor.get('/cart')).body.data).toBe('gold');
  expect((await http.post('/login').set('Sec-Fetch-Site', 'cross-site')).get('Set-Cookie')![0]).toMatch(
    /^session=/,
  );
});

test('under SameSite=Strict, a link from another site replaces no cookie either', async () => {
  const { http } = await start({ cookie: { sameSite: 'strict' } });
  expect((await http.get('/form').set('Sec-Fetch-Site', 'cross-site')).get('Set-Cookie')![0]).not.toMatch(
    /^session=/,
  );
});

test("noStore keeps a session's pages out of the browser's history", async () => {
  const { visitor } = await start({ noStore: true });
  await visitor.get('/cart/tea');
  expect((await visitor.get('/cart')).headers['cache-control']).toBe('private, no-store');
});
