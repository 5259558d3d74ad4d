import { join } from 'node:path';
import { Tokens } from 'plinth-mvc/auth';
import { expect, test } from 'vitest';
import { png } from '../app/images.js';
import { startApp } from '../app/start-app.js';
import { createUser } from '../app/users.js';
import { openBrowser } from './browser.js';

test.each(['', '/shop'])(
  'a reader tries requests with a token, under the base path "%s"',
  { timeout: 180_000 },
  async (base) => {
    const app = await startApp({ env: { APP_URL: `http://localhost${base}` } });
    const { token } = await app.resolve(Tokens).issue((await createUser(app)).id);
    const { page, problems } = await openBrowser(app.url);
    const press = (name: string) => page.getByRole('button', { name, exact: true }).first().click();
    const result = page.locator('.live-responses-table .response');

    await page.goto(`${base}/api/docs`);
    await page.getByRole('heading', { name: 'Articles API' }).waitFor();
    await press('Authorize');
    await page.locator('.auth-container input').fill(token);
    await press('Apply credentials');
    await press('Close');

    await page.getByText('Write an article').click();
    await press('Try it out');
    await page.locator('textarea.body-param__text').fill('{ "title": "As JSON", "body": "Text" }');
    await press('Execute');
    await result.getByText('"As JSON"').waitFor();
    expect(await result.locator('.response-col_status').innerText()).toBe('201');

    await page.getByLabel('Request content type').selectOption('multipart/form-data');
    await page.getByPlaceholder('title').fill('As a form');
    await page.getByPlaceholder('body').fill('Text');
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: png });
    await press('Execute');
    await result.getByText('"As a form"').waitFor();
    expect(await result.innerText()).toMatch(/"cover": ".+\.png"/);

    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, 'api-docs.png'), fullPage: true });
    expect(problems).toEqual([]);
  },
);
