import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { MakeAdmin } from '../../app/commands/make-admin.js';
import { startApp } from '../app/start-app.js';
import { createUser, PASSWORD } from '../app/users.js';
import { expectSound, openBrowser } from './browser.js';
import { clickTwice, slowLine } from './slow-line.js';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function loggedIn(url: string, options = {}) {
  const { page, problems } = await openBrowser(url, options);
  await page.goto('/account');
  await page.getByLabel('Email').fill('writer@example.com');
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Log in').click();
  await page.waitForURL('/account');
  return { page, problems };
}

test('a user changes address and profile, ends a login, and sees the users as an admin', async () => {
  const app = await startApp();
  const { email } = await createUser(app);
  const phone = (await loggedIn(app.url, { javaScriptEnabled: false })).page;
  const { page, problems } = await loggedIn(app.url);
  await expectSound(page, 'account');

  await phone.getByLabel('New email').fill('new@example.com');
  await phone.locator('#email-current').fill(PASSWORD);
  await button(phone, 'Change address').click();
  await phone.getByText('A link is on its way to new@example.com').waitFor();
  await app.jobs.run();
  await page.goto(/http\S+/.exec(app.mail.find(({ to }) => to !== email)!.text!)![0]);
  await expectSound(page, 'confirm-email');
  await button(page, 'Confirm').click();
  await page.getByText('new@example.com is confirmed').waitFor();

  await button(page, 'End').last().click();
  await page.getByText('That login has ended.').waitFor();
  await phone.reload();
  expect(phone.url()).toBe(`${app.url}/login`);

  await app.run(MakeAdmin, 'new@example.com');
  await page.getByRole('link', { name: 'Edit profile' }).click();
  await expectSound(page, 'profile');
  await page.getByRole('combobox', { name: 'Language' }).selectOption('Deutsch');
  await page.getByLabel('Time zone').selectOption('Europe/Berlin');
  await button(page, 'Save').click();
  await page.getByText('Ihr Profil wurde gespeichert.').waitFor();
  await page.getByRole('link', { name: 'Benutzer' }).click();
  await page.getByRole('cell', { name: 'new@example.com' }).waitFor();
  await expectSound(page, 'admin');
  expect(problems).toEqual([]);
});

test('two clicks on a slow line change the password once and stay logged in, and delete the account', async () => {
  const app = await startApp();
  await createUser(app);
  const line = await slowLine(app.url);
  const { page } = await loggedIn(line.url);
  await page.locator('#password-current').fill(PASSWORD);
  await page.getByLabel('New password').fill('a new password');
  await clickTwice(button(page, 'Change password'));
  await page.getByText('Your password has been changed.').waitFor();
  expect([line.posts, page.url()]).toEqual([3, `${line.url}/account`]);

  await page.locator('#delete-current').fill('a new password');
  await page.keyboard.press('Enter');
  await button(page, 'Delete account…').click();
  await button(page, 'Delete account').click({ trial: true });
  await clickTwice(button(page, 'Delete account'));
  await page.getByText('Your account has been deleted.').waitFor();
  await app.jobs.run();
  expect([line.posts, app.mail.length]).toEqual([5, 1]);
});
