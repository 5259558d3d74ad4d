import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openBrowser } from '../browser/browser.js';
import { prepareInstalls } from '../framework/cli/installing.js';
import { appAt, environment, expectSuccess, MAIN, run, scratch } from '../framework/cli/new-app.js';
import { freePort } from '../framework/free-port.js';
import { startServer } from '../framework/server-process.js';
import { blocksIn } from './manual.js';

const PATIENCE = { timeout: 60_000, interval: 250 };
const tutorial = readFileSync('docs/tutorial.md', 'utf8');

test('the tutorial can be followed from start to end', async () => {
  const parent = scratch();
  await prepareInstalls(parent);
  vi.stubEnv('PORT', `${await freePort()}`);
  const app = appAt(join(parent, 'bookshelf'));

  // Every command and every line of code comes from the page, in its order.
  const blocks = blocksIn(tutorial);
  const next = (language: string) => {
    expect(blocks[0]?.language).toBe(language);
    return blocks.shift()!.code;
  };
  const named = (path: string) => (expect(tutorial).toContain(`\`${path}\``), path);
  const edit = (path: string, change: (text: string) => string) => {
    expect(change(app.read(named(path)))).not.toBe(app.read(path));
    app.write(path, change(app.read(path)));
  };
  const lines = (diff: string, signs: string) =>
    diff.replaceAll(/^(.)(.*\n)/gm, (_, sign, line) => (signs.includes(sign) ? line : ''));
  const patch = (path: string, diff = next('diff')) =>
    edit(path, (text) => text.replace(lines(diff, ' -'), () => lines(diff, ' +')));
  const addToClass = (path: string, diff = next('diff')) =>
    edit(path, (text) => text.replace(/(?<=^export class [^]*?\n)(?=\}\n)/m, () => `\n${lines(diff, '+')}`));
  const append = (path: string, code: string) => edit(path, (text) => text + code);
  const shell = (script: string, cwd = app.folder) => expectSuccess(run(cwd, 'sh', ['-ec', script]));
  /** Runs a block whose last line starts the app. */
  const start = async (script: string, cwd?: string) => {
    const commands = script.trim().split('\n');
    const last = commands.pop()!;
    await shell(commands.join('\n'), cwd);
    return startServer('sh', ['-c', last], { cwd: app.folder, env: environment() });
  };

  // 1. Start an app
  const dev = await start(next('sh').replace(/npx --package <.*> plinth/, `node "${MAIN}"`), parent);
  const { page } = await openBrowser(dev.url);
  const see = (text: string) => page.getByText(text).first().waitFor(PATIENCE);
  const click = (name: string) =>
    page
      .getByRole('button', { name })
      .or(page.getByRole('link', { name, exact: true }))
      .first()
      .click();
  const json = async (path: string, init?: RequestInit) =>
    (await fetch(dev.url + path, init)).json() as Promise<any>;
  /** Waits for the dev server to have taken a change up. */
  const until = (holds: () => Promise<boolean>) => vi.waitUntil(() => holds().catch(() => false), PATIENCE);
  const open = (path: string, text: string) =>
    until(async () => (await (await page.goto(path))!.text()).includes(text));
  await page.goto('/');
  edit('views/home/index.eta', (text) => text.replace(/<h1>.*<\/h1>/, '<h1>My bookshelf</h1>'));
  await see('My bookshelf');

  // 2. Add authors and books
  await shell(next('sh'));
  await open('/', 'href="/books"');
  await click('Authors');
  await click('New author');
  await page.getByLabel('Name').fill('Mary Shelley');
  await click('Save');
  await click('Books');
  await click('New book');
  await page.getByLabel('Title').fill('Frankenstein');
  await page.getByLabel('Author').selectOption({ label: 'Mary Shelley' });
  await page.getByLabel('Pages').fill('280');
  await click('Save');
  await see('Frankenstein');
  await page.goto('/authors/1');
  await click('Delete…');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await see('still used by books');
  const [book] = (await json('/api/books')).data.items;
  expect(book).toMatchObject({ title: 'Frankenstein', pages: 280 });
  expect(await shell('npx plinth routes')).toContain('books.show');

  // 3. Add a rule
  patch('app/schemas/book.ts');
  const refusal = /"(Pages must .*?)"/.exec(tutorial)![1]!;
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: '{ "pages": 0 }' };
  await until(async () =>
    (await json('/api/books', post)).messages.some(({ message }) => message === refusal),
  );
  await open('/books/1/edit', 'Pages');
  await page.getByLabel('Pages').fill('0');
  await click('Save');
  await see(refusal);
  expect(await page.getByLabel('Pages').inputValue()).toBe('0');

  // 4. Add a page
  addToClass('app/models/book-model.ts');
  addToClass('app/controllers/book-controller.ts');
  const view = next('eta');
  app.write(named('views/books/unread.eta'), view);
  await open('/books/unread', 'Frankenstein');
  app.write('views/books/unread.eta', view.replace('book.title', 'book.titel'));
  await vi.waitUntil(() => /views\/books\/unread\.eta\D5\b.*titel/.test(dev.output()), PATIENCE);
  app.write('views/books/unread.eta', view);

  // 5. Test it
  append('tests/app/books.test.ts', `\n${lines(next('diff'), '+')}`);
  await shell(next('sh'));

  // 6. Add a column
  await shell(next('sh'));
  patch('app/schemas/book.ts');
  patch('app/schemas/book.ts');
  append('views/books/fields.eta', next('eta'));
  await until(async () => (await json('/api/books/1')).data.rating === null);
  await open('/books/1/edit', 'From 1 to 5.');
  await page.getByLabel('Rating').fill('5');
  await click('Save');
  await until(async () => (await json('/api/books/1')).data.rating === 5);

  // 7. Run it as in production
  await dev.kill();
  await start(next('sh'));
  expect((await json('/api/books')).data.items).toMatchObject([{ title: 'Frankenstein', rating: 5 }]);
  expect(blocks).toEqual([]);
});
