import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { HELP_DESK } from '../framework/cli/make-samples.js';
import { environment, expectSuccess, linkedApp } from '../framework/cli/new-app.js';
import { freePort } from '../framework/free-port.js';
import { startServer } from '../framework/server-process.js';
import { expectSound, openBrowser } from './browser.js';
import { TAGS, tagsFile, ticketsFile } from './help-desk-data.js';

const ADMIN = 'admin@example.com';

test('the generated help desk can be worked in', { timeout: 600_000 }, async () => {
  const app = await linkedApp('--accounts');
  app.write('config/views.ts', app.read('config/views.ts').replace('My shop', 'Help desk'));
  for (const line of HELP_DESK) await app.make(line);
  await app.npm('run', 'build');
  const env = environment({ PORT: `${await freePort()}`, DATABASE_URL: '' });
  const { url } = await startServer(process.execPath, ['dist/app/main.js'], { cwd: app.folder, env });
  const { page, problems } = await openBrowser(url);
  await page.goto('/register');
  await page.getByLabel('Name').fill('Support team');
  await enter(page, 'main button');
  await expectSuccess(app.command(`run make-admin ${ADMIN}`));

  await importTags(page, TAGS);
  await importTickets(page);
  await useList(page);
  await useTicket(page);
  await importTags(
    page,
    Array.from({ length: 60 }, (_, n) => `site ${n + 100}`),
  );
  await usePicker(page);
  expect(problems).toEqual([]);

  const plain = (await openBrowser(url, { javaScriptEnabled: false })).page;
  await plain.goto('/login');
  await enter(plain, 'main button');
  await usePickerWithoutScripts(plain);
});

async function enter(page: Page, button: string) {
  await page.getByLabel('Email').fill(ADMIN);
  await page.getByLabel('Password').fill('correct horse');
  await page.locator(button).first().click();
}

function press(page: Page, name: string) {
  return page
    .getByRole('button', { name, exact: true })
    .or(page.getByRole('link', { name, exact: true }))
    .first()
    .click();
}

async function upload(page: Page, list: string, file: ReturnType<typeof tagsFile>) {
  await page.goto(list);
  await press(page, 'Import');
  await page.getByLabel('CSV or XLSX file').setInputFiles(file);
  await press(page, 'Preview');
}

async function download(page: Page, link: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, link)]);
  return readFileSync(await file.path(), 'utf8');
}

async function importTags(page: Page, names: string[]) {
  await upload(page, '/tags', tagsFile(names));
  await press(page, 'Import');
  await page.getByText(`Added: ${names.length}. Refused: 0.`).waitFor();
}

async function importTickets(page: Page) {
  await upload(page, '/tickets', ticketsFile());
  await page.getByLabel('Subject').selectOption({ label: '1: Summary' });
  await press(page, 'Import');
  await page.getByRole('alert').getByText('Choose how the column "Due" is to be read.').waitFor();
  await page.getByLabel('April 1, 2030').check();
  await press(page, 'Update the preview');
  await page.getByRole('cell', { name: 'Überweisung an Müller & Söhne' }).waitFor();
  await expectSound(page, 'desk-import-preview');

  await page.getByRole('button', { name: 'Import' }).dblclick();
  await page.getByText('Added: 48. Refused: 1.').waitFor();
  await page.getByText('The import has finished.').waitFor();
  await expectSound(page, 'desk-import-done');
  expect(await download(page, 'Download all refused rows, with the reasons')).toMatch(
    /\r\n4,"Status .*viel.*",Lost,Text,Maybe,viel/,
  );
}

async function useList(page: Page) {
  await press(page, 'To the list');
  await page.getByText('1–20 of 48').waitFor();
  await expectSound(page, 'desk-list');

  await page.getByText('Filters').click();
  await page.getByLabel('Tags').selectOption({ label: 'hardware' });
  await page.getByLabel('Status').selectOption('open');
  await press(page, 'Apply');
  await page.getByRole('link', { name: 'Cost' }).click();
  await page.getByRole('link', { name: 'Cost' }).click();
  await page.waitForURL(/sort=-cost/);
  const costs = ['$5,794.99', '$4,144.99', '$3,319.99', '$2,494.99', '$844.99', '$19.99'];
  expect(await page.locator('td.number').allTextContents()).toEqual(costs);
  await expectSound(page, 'desk-list-filtered');
  expect((await download(page, 'Export')).match(/,open,[\d.]+,/g)).toEqual(
    costs.map((cost) => `,open,${cost.replaceAll(/[$,]/g, '')},`),
  );

  await page.getByLabel('Select all on this page').check();
  await page.locator('tbody input[type="checkbox"]').last().uncheck();
  await press(page, 'Delete selected…');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete selected' }).click();
  await page.getByText('5 tickets deleted.').waitFor();
  expect(await page.locator('td.number').allTextContents()).toEqual(['$19.99']);
}

async function useTicket(page: Page) {
  await page.goto('/tickets/3/edit');
  await page.getByLabel('Cost').fill('1.299,50');
  await page
    .getByLabel('Attachment')
    .setInputFiles({ name: 'Quote (final).txt', mimeType: 'text/plain', buffer: Buffer.from('A laptop') });
  await expectSound(page, 'desk-edit');
  await press(page, 'Save');
  await page.getByText('$1,299.50').waitFor();
  expect(await download(page, 'Quote (final).txt')).toBe('A laptop');

  for (const text of ['The quote is attached.\nShall we order it?', 'Ordered. It should come on Friday.']) {
    await page.getByLabel('Body').fill(text);
    await page.getByRole('button', { name: 'Add comment' }).dblclick();
    await page.getByRole('article').getByText(text.slice(0, 8)).waitFor();
  }
  expect(await page.getByRole('article').count()).toBe(2);
  await expectSound(page, 'desk-ticket');
  await press(page, 'Search and export comments');
  await expectSound(page, 'desk-comments');
}

async function usePicker(page: Page) {
  await page.goto('/tickets/3/edit');
  expect(await page.getByLabel('site 159').count()).toBe(0);
  await page.getByLabel('Find in Tags').fill('e 159');
  await page.getByLabel('Find in Tags').press('Enter');
  await page.getByLabel('site 159').check();
  await expectSound(page, 'desk-picker');
  await press(page, 'Save');
  await page.waitForURL('/tickets/3');
  expect(await page.locator('.chips a').allTextContents()).toEqual(['hardware', 'purchase', 'site 159']);
}

async function usePickerWithoutScripts(page: Page) {
  await page.goto('/tickets/create');
  await page.getByLabel('Subject').fill('Typed before the search');
  await page.getByLabel('billing').check();
  await page.getByLabel('Find in Tags').fill('158');
  await press(page, 'Search');
  await page.getByLabel('site 158').check();
  await page.getByLabel('Body').fill('Text');
  await press(page, 'Save');
  await page.getByRole('heading', { name: 'Typed before the search' }).waitFor();
  expect(await page.locator('.chips a').allTextContents()).toEqual(['billing', 'site 158']);
}
