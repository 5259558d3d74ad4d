import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { png } from '../app/images.js';
import { startApp } from '../app/start-app.js';
import { folderWith } from '../framework/harness.js';
import { openBrowser } from './browser.js';

async function register(address: string) {
  const app = await startApp();
  const { page } = await openBrowser(app.url);
  await page.goto('/register');
  await page.getByLabel('Name').fill('Tess');
  await page.getByLabel('Email').pressSequentially(address);
  await page.getByLabel('Password').fill('correct horse');
  await page.getByRole('button', { name: 'Register' }).click();
  await page.getByRole('link', { name: 'Account' }).waitFor();
  return page;
}

async function publishWithCoverOf(megabytes: number) {
  const page = await register('tess@example.com');
  const cover = join(folderWith({ 'cover.png': png }), 'cover.png');
  truncateSync(cover, megabytes * 1e6);
  await page.goto('/articles/create');
  await page.getByLabel('Title').fill('In front of the file');
  await page.getByLabel('Body').fill('Behind the file');
  await page.evaluate('document.querySelector("[type=file]").after(document.querySelector("textarea"))');
  await page.getByLabel('Cover').setInputFiles(cover);
  await page.getByRole('button', { name: 'Publish' }).click();
  return page;
}

test('a 30 MB cover comes back as an error of its field, with the text', async () => {
  const page = await publishWithCoverOf(30);
  await page.getByText('The file is larger than 5 MiB.').first().waitFor();
  expect(await page.locator('[type=file]').getAttribute('aria-invalid')).toBe('true');
  expect(await page.getByLabel('Title').inputValue()).toBe('In front of the file');
  expect(await page.getByLabel('Body').inputValue()).toBe('Behind the file');
});

test('a cover too large to read past gets a page that says what to do', async () => {
  const page = await publishWithCoverOf(400);
  await page.getByText('Go back, and choose smaller files').first().waitFor();
  expect(await page.locator('main').innerText()).not.toContain('limits.');
});

test('a domain with an ß arrives as it was typed', async () => {
  const page = await register('tess@straße.example');
  await page.goto('/account');
  expect(await page.locator('main').innerText()).toContain('tess@xn--strae-oqa.example');
});
