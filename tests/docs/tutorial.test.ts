import { readdirSync, readFileSync } from 'node:fs';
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
  const app = appAt(join(parent, 'desk'));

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
  const create = (path: string) => app.write(named(path), next('ts'));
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
  /** Waits for the dev server to have taken a change up. */
  const until = (holds: () => Promise<boolean>) => vi.waitUntil(() => holds().catch(() => false), PATIENCE);
  const open = (path: string, text: string) =>
    until(async () => (await (await page.goto(path))!.text()).includes(text));
  const register = async (name: string, tab = page) => {
    await tab.goto('/register');
    await tab.getByLabel('Name').fill(name);
    await tab.getByLabel('Email').fill(`${name}@example.com`);
    await tab.getByLabel('Password').fill('correct horse');
    await tab.locator('main button').click();
  };
  await register('admin');

  // 2. Generate the desk
  await shell(next('sh'));
  await open('/tickets/1/comments', 'Tickets</a>');
  await until(async () =>
    (await page.request.get('/api/openapi.json').then((answer) => answer.text())).includes('/comments'),
  );
  await click('Tags');
  await click('New tag');
  await page.getByLabel('Name').fill('hardware');
  await click('Save');
  const customer = (await openBrowser(dev.url)).page;
  await register('customer', customer);
  await customer.goto('/tickets/create');
  await customer.getByLabel('Subject').fill('No sound');
  await customer.getByLabel('Body').fill('Since Monday.');
  await customer.getByLabel('hardware').check();
  await customer.getByRole('button', { name: 'Save' }).click();
  await open('/tickets?q=monday&tagIds=1', 'No sound');

  // 3. Mail each comment, and 4. Clean up at night
  const written = blocks
    .slice(0, 6)
    .map(({ language, code }) => (language === 'diff' ? lines(code, '+') : code));
  expect(written.join('').split('\n').length - 1).toBeLessThan(60);
  create('app/jobs/mail-comment.ts');
  patch('app/resources/comment-resource.ts');
  patch('app/resources/comment-resource.ts');
  create('app/jobs/purge-tickets.ts');
  patch('config/jobs.ts');
  patch('config/jobs.ts');

  // 5. Test it
  create('tests/app/desk-jobs.test.ts');
  expect(await shell(next('sh'))).toContain('desk-jobs.test.ts');
  await open('/tickets/1', 'Add comment');
  await page.getByLabel('Body').fill('Is it plugged in?');
  await click('Add comment');
  const mails = join(app.folder, named('var/mail/'));
  const sent = () => readdirSync(mails).map((name) => readFileSync(join(mails, name), 'utf8'));
  await until(async () => sent().some((mail) => /To: customer@.*Re: No sound.*Is it plugged in/s.test(mail)));

  // 6. Add a column
  await shell(next('sh'));
  patch('app/schemas/ticket.ts');
  patch('app/schemas/ticket.ts');
  const fields = app.read('views/tickets/fields.eta') + next('eta');
  edit('views/tickets/fields.eta', () => fields);
  const exported = async () => (await page.request.get('/tickets.csv')).text();
  await until(async () => (await exported()).includes('Due,Rating'));
  await open('/tickets/1/edit', 'From 1 to 5.');
  await page.getByLabel('Rating').fill('6');
  await click('Save');
  await see(/"(Rating must .*?)"/.exec(tutorial)![1]!);
  await page.getByLabel('Rating').fill('5');
  await click('Save');
  await see('Ticket updated.');
  app.write('views/tickets/fields.eta', fields.replace('?.rating', '?.raitng'));
  await vi.waitUntil(() => /views\/tickets\/fields\.eta\D\d+\b.*raitng/.test(dev.output()), PATIENCE);
  app.write('views/tickets/fields.eta', fields);

  // 7. Run it as in production
  await dev.kill();
  await start(next('sh'));
  expect(await exported()).toContain('No sound,Since Monday.,open,,,5,');
  expect(blocks).toEqual([]);
});
