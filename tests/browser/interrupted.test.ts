import type { Page } from 'playwright-core';
import { HttpResponse, Sessions } from 'plinth-mvc';
import { Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { png } from '../app/images.js';
import { startApp } from '../app/start-app.js';
import { createUser, PASSWORD } from '../app/users.js';
import { serve } from '../framework/harness.js';
import { expectSound, openBrowser } from './browser.js';
import { clickTwice, slowLine } from './slow-line.js';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function fillLogin(page: Page) {
  await page.getByLabel('Email').fill('writer@example.com');
  await page.getByLabel('Password').fill(PASSWORD);
}

async function start({ isSlow = false } = {}) {
  const app = await startApp();
  await createUser(app);
  const line = await slowLine(app.url);
  const { page, problems } = await openBrowser(isSlow ? line.url : app.url);
  const db = app.resolve(Database);
  const logIn = async (path: string, tab = page) => {
    await tab.goto(path);
    await fillLogin(tab);
    await button(tab, 'Log in').click();
    await tab.waitForURL(path);
  };
  const write = async () => {
    await page.getByLabel('Title').fill('An hour of work');
    await page.getByLabel('Body').fill('First line.\nSecond line.');
    await page.getByLabel('Cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: png });
  };
  const written = () => db.raw`select id from articles where title = 'An hour of work'`;
  return { app, page, problems, line, db, logIn, write, written };
}

test('two clicks on a slow line register once, write one article, and make one token', async () => {
  const { page, line, db, write, written } = await start({ isSlow: true });
  await page.goto('/articles/create');
  await page.getByRole('link', { name: 'Create an account' }).click();
  await page.getByLabel('Name').fill('Second');
  await page.getByLabel('Email').fill('second@example.com');
  await page.getByLabel('Password').fill(PASSWORD);
  await clickTwice(button(page, 'Register'));
  await page.getByText('Welcome, Second.').waitFor();

  await write();
  await clickTwice(button(page, 'Publish'));
  await page.getByRole('heading', { name: 'An hour of work' }).waitFor();
  expect(await page.getByText('Article saved.').count()).toBe(1);
  expect(await written()).toHaveLength(1);

  await page.goto('/account');
  await page.getByLabel('Name of a new token').fill('Script');
  await clickTwice(button(page, 'Create token'));
  await page.locator('#token').waitFor();
  expect(await db.raw`select name from "plinthTokens"`).toEqual([{ name: 'Script' }]);
  expect(line.posts).toBe(6);
});

test('after a login has ended, two clicks on Log in lead to the form, filled and not sent', async () => {
  const { page, problems, db, line, logIn, write, written } = await start({ isSlow: true });
  await logIn('/articles/create');
  await write();
  await db.raw`delete from "plinthSessions"`;
  await button(page, 'Publish').click();
  await page.getByText('the form has not been sent').waitFor();
  await expectSound(page, 'login-ended');

  await fillLogin(page);
  await clickTwice(button(page, 'Log in'));
  await page.getByText('This has not been sent yet.').waitFor();
  await expectSound(page, 'form-unsent');
  expect(await page.getByLabel('Body').inputValue()).toBe('First line.\nSecond line.');
  expect([await written(), line.posts]).toEqual([[], 4]);
  await button(page, 'Publish').click();
  await page.getByText('Article saved.').waitFor();
  expect(problems).toEqual([]);
});

test('a form outlasts a new login in another tab, and logging out works after the end', async () => {
  const { page, problems, db, logIn, write } = await start();
  await logIn('/articles/create');
  await write();
  const other = await page.context().newPage();
  await other.goto('/');
  await button(other, 'Log out').click();
  await logIn('/account', other);
  await button(page, 'Publish').click();
  await page.getByText('Article saved.').waitFor();

  await db.raw`delete from "plinthSessions"`;
  await button(page, 'Log out').click();
  await page.getByText('You are logged out.').waitFor();
  expect(problems).toEqual([]);
});

test('Back after a logout shows the login page', async () => {
  const { page, logIn } = await start();
  await logIn('/account');
  await button(page, 'Log out').click();
  await page.getByText('You are logged out.').waitFor();
  await page.goBack();
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Log in');
});

test('the summary has the focus, and its link leads to the field', async () => {
  const { page, logIn, write } = await start();
  await logIn('/articles/create');
  await write();
  await page.getByLabel('Title').fill(' ');
  await button(page, 'Publish').click();
  await page.locator('.error-summary:focus').waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.evaluate('document.activeElement.id')).toBe('field-title');
});

test.each([
  ['another site', 'localhost'],
  ['another port of the same site', '127.0.0.1'],
])('a post from %s is refused', async (_, host) => {
  const { app, page, logIn, written } = await start();
  await logIn('/account');
  const html = `<form method="post" action="${app.url}/articles">
    <input name="title" value="An hour of work"><input name="body" value="x"><button>Win</button></form>`;
  const other = await serve((r) => r.get('/', () => HttpResponse.html(html)), { middleware: [] });
  await page.unrouteAll();
  await page.goto(other.url.replace('127.0.0.1', host));
  await button(page, 'Win').click();
  await page.getByText('could not tell that it came from this site').waitFor();
  expect(await written()).toEqual([]);
  await page.goto('/account');
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Account');
});

test('a form leads to a payment site, whose POST back leaves the session in place', async () => {
  const shop = await serve((app) =>
    app.router('web', { middleware: [Sessions] }, (r) => {
      r.get('/', (_, { session }) => {
        session.set('cart', 'tea');
        return HttpResponse.html('<form method="post" action="/pay"><button>Pay</button></form>');
      });
      r.post('/pay', (_, context) => context.redirectAway(`${bankUrl}/?a=1&b='2'`));
      r.post('/paid', (_, context) => (context.flash.success('Paid'), context.redirect('/done')));
      r.get('/done', (_, { session, flash }) =>
        HttpResponse.text(`${flash.take()[0]?.message} for ${session.get<string>('cart')}`),
      );
    }),
  );
  const back = `<form method="post" action="${shop.url}/paid"><button>Return</button></form>`;
  const bank = await serve((r) => r.get('/', () => HttpResponse.html(back)), { middleware: [] });
  const bankUrl = bank.url.replace('127.0.0.1', 'localhost');

  const { page } = await openBrowser(shop.url);
  await page.unrouteAll();
  await page.goto('/');
  await button(page, 'Pay').click();
  await page.waitForURL(`${bankUrl}/?a=1&b=%272%27`);
  await button(page, 'Return').click();
  await page.waitForURL('/done');
  expect(await page.locator('body').textContent()).toBe('Paid for tea');
});
