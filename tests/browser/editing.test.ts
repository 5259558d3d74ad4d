import { expect, test } from 'vitest';
import { ArticleModel } from '../../app/models/article-model.js';
import { startApp } from '../app/start-app.js';
import { expectSound, openBrowser } from './browser.js';

/** A writer on the page of a new article. */
async function startWriting(options?: { javaScriptEnabled: boolean }) {
  const app = await startApp();
  const { page, problems } = await openBrowser(app.url, options);
  const press = async (name: string, tab = page) => {
    await tab.getByRole('button', { name, exact: true }).click();
    // The next page's text is there before its stylesheet.
    await tab.waitForLoadState();
  };
  await page.goto('/register');
  await page.getByLabel('Name').fill('Writer');
  await page.getByLabel('Email').fill('writer@example.com');
  await page.getByLabel('Password').fill('correct horse');
  await press('Register');
  await page.goto('/articles/create');
  await page.getByLabel('Title').fill('Tides');
  await page.getByLabel('Body').fill('High water.');
  await press('Publish');
  await page.getByText('Article saved.').waitFor();
  const path = new URL(page.url()).pathname;
  return { page, problems, press, path, stored: () => app.resolve(ArticleModel).find(path.split('/')[2]!) };
}

test('two tabs edit one article, and neither text is lost', { timeout: 120_000 }, async () => {
  const { page, problems, press, path, stored } = await startWriting();
  const other = await page.context().newPage();
  for (const tab of [page, other]) await tab.goto(`${path}/edit`);
  const theirs = `High water at six.\n\n${'Low water at noon. '.repeat(12)}${'x'.repeat(80)}`;
  await other.getByLabel('Body').fill(theirs);
  await press('Save', other);
  await other.getByText('Article updated.').waitFor();

  await page.getByLabel('Body').fill('Spring tide on Friday.');
  await press('Save');
  expect(await page.locator('#field-body-note').innerText()).toContain(theirs);
  expect(await page.getByRole('textbox', { name: 'Body', exact: true }).inputValue()).toBe(
    'Spring tide on Friday.',
  );
  expect((await stored())!.body).toContain('High water at six.');
  await expectSound(page, 'stale-form');

  await page.getByRole('textbox', { name: 'Body' }).fill('High water at six. Spring tide on Friday.');
  await press('Save');
  await page.getByText('Article updated.').waitFor();
  expect((await stored())!.body).toBe('High water at six. Spring tide on Friday.');

  // The other tab still shows the text before that.
  await press('Delete…', other);
  await expectSound(other, 'confirm');
  await press('Delete', other);
  await other.getByText('Spring tide on Friday.').waitFor();
  expect(await other.getByRole('alert').innerText()).toMatch(/changed/);
  await expectSound(other, 'stale-delete');
  expect(problems).toEqual([]);
});

test('a failed form marks what is required, and its summary leads to the field', async () => {
  const { page, press, path } = await startWriting();
  await page.goto(`${path}/edit`);
  const marks = await page.evaluate(
    `[...document.querySelectorAll('.field > label')].map((label) => getComputedStyle(label, '::after').content)`,
  );
  expect(marks).toEqual([expect.stringContaining('required'), expect.stringContaining('required'), 'none']);
  await page.getByLabel('Title').fill(' ');
  await press('Save');
  await page.locator('.error-summary a').click();
  expect(await page.evaluate('document.activeElement.name')).toBe('title');
  await expectSound(page, 'summary');
});

test('the second half of a double click cannot answer the question', async () => {
  const { page } = await startWriting();
  const [isShown, isHit] = await page.evaluate<boolean[]>(`{
    document.querySelector('[popovertarget]').click();
    const button = document.querySelector('.final');
    const { x, y, width, height } = button.getBoundingClientRect();
    [width > 0, document.elementFromPoint(x + width / 2, y + height / 2) === button];
  }`);
  expect({ isShown, isHit }).toEqual({ isShown: true, isHit: false });
});

test('with scripts off, deleting asks first, and can be called off', { timeout: 120_000 }, async () => {
  const { page, problems, press, stored } = await startWriting({ javaScriptEnabled: false });
  const question = page.getByRole('dialog', { name: 'Delete this article?' });
  const waysOut = [
    () => press('Cancel'),
    () => page.keyboard.press('Escape'),
    () => page.keyboard.press('Enter'),
  ];
  for (const callOff of waysOut) {
    await press('Delete…');
    await question.waitFor();
    await callOff();
    await question.waitFor({ state: 'hidden' });
  }
  expect(await stored()).toBeDefined();

  await press('Delete…');
  await press('Delete');
  await page.getByText('Article deleted.').waitFor();
  expect(await stored()).toBeUndefined();

  for (const name of ['First', '<Second>']) {
    await page.goto('/account');
    await page.getByLabel('Name of a new token').fill(name);
    await press('Create token');
    await page.getByText('cannot be shown again').waitFor();
  }
  await page.goto('/account');
  await page.getByRole('row', { name: '<Second>' }).getByRole('button').click();
  await page.getByRole('dialog', { name: '“<Second>”' }).getByRole('button', { name: 'Revoke' }).click();
  await expect
    .poll(() => page.locator('table').last().locator('td:first-child').allInnerTexts())
    .toEqual([expect.stringMatching(/^First\nCreated .+\nNever used$/)]);
  expect(problems).toEqual([]);
});

test('Back to an edit form keeps its version, and after a logout shows the login page', async () => {
  const { page, press, path, stored } = await startWriting();
  // Routing turns the browser's cache off.
  await page.unrouteAll();
  await page.goto(`${path}/edit`);
  await page.getByLabel('Body').fill('Typed before leaving.');
  await page.getByRole('link', { name: 'Search' }).click();
  await page.waitForURL('/search');
  const other = await page.context().newPage();
  await other.goto(`${path}/edit`);
  await other.getByLabel('Title').fill('Their title');
  await press('Save', other);
  await other.getByText('Article updated.').waitFor();

  await page.goBack();
  await press('Save');
  await page.getByText('changed since you opened it').waitFor();
  await expectSound(page, 'merged-form');
  await press('Save');
  await page.getByText('Article updated.').waitFor();
  expect(await stored()).toMatchObject({ title: 'Their title', body: 'Typed before leaving.' });

  await page.goto(`${path}/edit`);
  await press('Log out');
  await page.getByText('You are logged out.').waitFor();
  await page.goBack();
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Log in');
});
