import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startApp } from '../app/start-app.js';
import { createUser, PASSWORD } from '../app/users.js';
import { zip } from '../framework/xml/support.js';
import { expectSound, openBrowser } from './browser.js';

test(
  'a user uploads a file, maps its fields, and watches the import finish',
  { timeout: 300_000 },
  async () => {
    const app = await startApp({ runJobs: true });
    const { email } = await createUser(app);
    const { page, problems } = await openBrowser(app.url);
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
    const jobs = Array.from(
      { length: 20_000 },
      (_, at) =>
        `<job id="${at}"><role>Baker ${at}</role><about>${at % 5000 ? 'Early hours.' : ''}</about></job>`,
    );

    await page.goto('/imports');
    await page.getByLabel('Email').fill(email);
    await page.getByLabel('Password').fill(PASSWORD);
    await press('Log in');
    await page.getByLabel('XML file').setInputFiles({
      name: 'jobs.xml.gz',
      mimeType: 'application/gzip',
      buffer: gzipSync(`<jobs>${jobs.join('')}</jobs>`),
    });
    await expectSound(page, 'import-upload');
    await press('Upload');

    await page.getByLabel('Title').selectOption('role');
    await page.getByLabel('Body').selectOption('about');
    await expectSound(page, 'import-mapping');
    await press('Import');

    await page.getByText('Finished: 19,996 imported, 4 skipped.').waitFor({ timeout: 120_000 });
    await page.getByText('Body is required.').waitFor();
    await expectSound(page, 'import-report');
    expect(problems).toEqual([]);
  },
);

test(
  'a user picks a file of an archive and an element, and reads what was repaired',
  { timeout: 120_000 },
  async () => {
    const app = await startApp({ runJobs: true });
    const { email } = await createUser(app);
    const { page, problems } = await openBrowser(app.url);
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
    const post = '<post><title>Fish & chips</title><text>At the caf&eacute;.</text></post>';
    const buffer = zip({
      'export/notes.xml': 'No XML',
      'export/old.xml': `<blog>${post}</blog>`,
      'export/blog.xml': `<blog>${post.repeat(2)}<post><title>Cut`,
    });

    await page.goto('/imports');
    await page.getByLabel('Email').fill(email);
    await page.getByLabel('Password').fill(PASSWORD);
    await press('Log in');
    await page
      .getByLabel('XML file')
      .setInputFiles({ name: 'blog.zip', mimeType: 'application/zip', buffer });
    await press('Upload');
    await page.getByText('"export/notes.xml" was skipped.').waitFor();
    await expectSound(page, 'import-archive');

    await page.getByRole('link', { name: 'export/blog.xml' }).click();
    await page.getByLabel('Name of another element').fill('blog/post');
    await press('Show its fields');
    await page.getByText('Each blog/post becomes an article').waitFor();
    await page.getByLabel('Recover from faults').check();
    await expectSound(page, 'import-entry');
    await press('Import');

    await page.getByText('Finished: 2 imported, 0 skipped.').waitFor();
    await page.getByRole('heading', { name: '5 repairs' }).waitFor();
    await expectSound(page, 'import-repairs');
    expect(problems).toEqual([]);
  },
);

test('a page that shows a running import learns that another tab has removed it', async () => {
  const app = await startApp();
  const { email } = await createUser(app);
  const { page } = await openBrowser(app.url);
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const buffer = Buffer.from(`<blog>${'<post><title>A</title><body>B</body></post>'.repeat(2)}</blog>`);
  await page.goto('/imports');
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(PASSWORD);
  await press('Log in');
  await page.getByLabel('XML file').setInputFiles({ name: 'blog.xml', mimeType: 'text/xml', buffer });
  await press('Upload');
  await press('Import');
  await page.getByText('So far').waitFor();

  const other = await page.context().newPage();
  await other.goto(page.url());
  await press('Remove this report…');
  await press('Remove this report');
  await other.getByRole('heading', { name: /not found/i }).waitFor();
  expect(await other.locator('import-progress').count()).toBe(0);
});
