import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { environment, expectSuccess } from '../../framework/cli/new-app.js';
import { freePort } from '../../framework/free-port.js';
import { startServer } from '../../framework/server-process.js';
import { expectSound, INSECURE_HOST, openBrowser } from '../browser.js';
import { addLab, type App } from './lab.js';
import { expectInjectionBlocked, SOON, VISITS } from './visits.js';

const SLOW = { timeout: 600_000 };
const INJECTED_BY = { assets: [], tailwind: [], turbo: ['Next', 'Open frame'], htmx: ['Post by htmx'] };

/** Each feature alone in a blank app, and all of them in the example, of whose tests `filters` can pick some. */
export function testFeatures(makeApp: (...flags: string[]) => Promise<App>, filters: string[] = []) {
  test.each(['assets', 'tailwind', 'turbo', 'htmx'] as const)(
    'a blank app with %s passes, and works under a base path over plain HTTP',
    SLOW,
    async (feature) => {
      const app = await makeApp('--blank');
      await addAndPass(app, feature);
      const { page, problems } = await browse(app, INSECURE_HOST);
      await VISITS[feature](page);
      // The browser says that it heeds this header over HTTPS only.
      expect(problems.filter((text) => !text.includes('Cross-Origin-Opener-Policy'))).toEqual([]);
      for (const control of INJECTED_BY[feature]) await expectInjectionBlocked(page, problems, control);
    },
  );

  test('the example with all features passes, and its pages work', SLOW, async () => {
    const app = await makeApp();
    await addAndPass(app, 'htmx turbo tailwind', filters);
    const { page, problems } = await browse(app, '127.0.0.1');
    for (const visit of Object.values(VISITS)) await visit(page);

    await page.goto('lab/1');
    await page.getByText('Next').click();
    await expect.poll(() => page.evaluate('window.ran.length'), SOON).toBe(2);
    await page.goBack();
    await expect.poll(() => page.evaluate('window.ran.length'), SOON).toBe(3);
    await page.getByText('Post by htmx').click();
    await page.locator('#target').getByText('The part').waitFor();

    await useExample(page);
    expect(problems).toEqual([]);
  });
}

async function addAndPass(app: App, features: string, filters: string[] = []) {
  expect(await expectSuccess(app.command(`add ${features}`))).not.toContain('Could not edit');
  // Nothing is built yet.
  expect(await app.npm('test', ...filters)).toContain(`${features.split(' ')[0]}.test.ts`);
  addLab(app);
  await app.npm('run', 'check');
}

async function browse(app: App, host: string) {
  const PORT = `${await freePort()}`;
  const APP_URL = `http://${host}:${PORT}/shop`;
  const env = environment({ NODE_ENV: 'production', PORT, APP_URL, DATABASE_URL: '' });
  await startServer(process.execPath, ['dist/app/main.js'], { cwd: app.folder, env });
  return openBrowser(`${APP_URL}/`);
}

/** Registers and imports twice, all in the page that was loaded first. */
async function useExample(page: Page) {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await page.goto('register');
  await page.evaluate('window.isSamePage = true');
  await page.getByLabel('Name').fill('Zoë');
  await page.getByLabel('Email').fill('zoe@example');
  await page.getByLabel('Password').fill('correct hörse battery');
  await page.getByLabel('Password').press('Enter');
  await page.locator('[aria-invalid=true]').waitFor();
  await expectSound(page, 'features-form');
  await page.getByLabel('Email').fill('zoe@example.com');
  await page.getByLabel('Password').fill('correct hörse battery');
  await page.getByLabel('Password').press('Enter');
  await page.locator('.flash').waitFor();
  await expectSound(page, 'features-home');

  for (const count of [3000, 3001]) {
    await page.evaluate("Turbo.visit('/shop/imports')");
    await page.locator('html:not([aria-busy]) input[type=file]').waitFor();
    const jobs = '<job><role>Baker</role><about>Early.</about></job>'.repeat(count);
    const file = { name: 'jobs.xml', mimeType: 'text/xml', buffer: Buffer.from(`<jobs>${jobs}</jobs>`) };
    await page.getByLabel('XML file').setInputFiles(file);
    await press('Upload');
    await page.getByLabel('Title').selectOption('role');
    await page.getByLabel('Body').selectOption('about');
    await press('Import');
    await page.locator('#progress[data-status=done]').waitFor({ timeout: 120_000 });
  }
  expect(await page.evaluate('window.isSamePage')).toBe(true);
}
