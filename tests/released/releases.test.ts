import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Visitor } from '../../app/framework/testing/visitor.js';
import { png } from '../app/images.js';
import { expectSuccess, MAIN, run, scratch } from '../framework/cli/new-app.js';
import { newDatabase } from '../framework/database/test-db.js';
import { startExample } from '../framework/example-process.js';
import { freePort } from '../framework/free-port.js';
import { RELEASES, useRelease } from './release.js';

const account = { name: 'Zoë', email: 'zoe@example.com', password: 'correct hörse' };
const article = { title: 'Tide & <time>', body: 'Hochwasser früh.\r\nEbbe spät.' };
const JOBS =
  '<jobs><job><name>Cook</name><about>Early.</about></job><job><name>Baker</name><about>Earlier.</about></job></jobs>';

describe.each(RELEASES)('release %s', (commit) => {
  const { release, upgradedApp } = useRelease(commit);

  test("its example, unchanged, passes its check and its tests on today's framework", async () => {
    const app = await upgradedApp();
    expect(
      app.files().filter((path) => app.read(path) !== readFileSync(join(release, path), 'utf8')),
    ).toEqual([]);

    await app.npm('run', 'check');
    const files = app.files().filter((path) => path.endsWith('.test.ts')).length;
    for (const TEST_DATABASE_URL of ['', process.env.TEST_DATABASE_URL!]) {
      const output = await expectSuccess(run(app.folder, 'npm', ['test'], { TEST_DATABASE_URL }));
      expect(output).toContain(`Test Files  ${files} passed (${files})`);
    }
  });

  test.each([[[]], [['--blank']], [['--api']]])("today's generators work in its app %j", async (flags) => {
    const app = await upgradedApp(...flags);
    const author = flags[0] === '--blank' ? '' : ' author:references:User';
    expect(await app.make(`resource Package name version${author}`)).not.toContain('Could not edit');
    await app.make('resource Review body:text package:references');
    await app.make('migration add-stars-to-reviews stars:int?');
    expect(await app.make('job SendDigest')).not.toContain('Could not edit');
    expect(await app.make('command SayHello')).not.toContain('Could not edit');
    await app.npm('run', 'check');
    expect(await app.npm('test', 'say-hello')).toContain('Test Files  1 passed');
    expect(await app.command('run say-hello')).toEqual({ code: 0, output: 'Hello, world.\n' });
    expect(await app.npm('test', 'packages', 'reviews')).toMatch(/Test Files +[46] passed/);
    expect(await app.npm('test', 'send-digest')).toContain('Test Files  1 passed');
    for (const file of app.files().filter((path) => path.endsWith('reviews.test.ts')))
      expect(app.read(file)).toContain('counts once');
    for (const file of app.files().filter((path) => path.endsWith('app.css')))
      expect(app.read(file).match(/^\.(?:confirm|field) \{/gm)).toHaveLength(2);
  });

  test('a row of its example can be the parent of a guarded resource', async () => {
    const app = await upgradedApp();
    await app.make('resource Remark body:text cost:money? scan:file? --parent Article --read owner');
    await app.npm('run', 'check');
    expect(await app.npm('test', 'remarks')).toContain('Test Files  3 passed');
  });

  test("a copy of one of its templates still fits today's others", async () => {
    const app = await upgradedApp('--blank');
    const model = readFileSync(join(release, 'app/framework/cli/templates/model.eta'), 'utf8');
    app.write('config/templates/model.eta', model);
    expect(await app.make('resource Tag name parent:references:Tag?')).toContain('Rows get no version');
    expect((await app.command('make:resource Price amount:money')).output).toContain('needs newer templates');
    await app.npm('run', 'check');
    expect(await app.npm('test', 'tags')).toContain('Test Files  2 passed');
  });

  test.each(['SQLite', 'PostgreSQL', 'SQLite, copied to PostgreSQL,'])(
    "what it stored on %s opens in today's example",
    async (kind) => {
      const DATABASE_URL = kind !== 'PostgreSQL' ? '' : await newDatabase();
      const env = { NODE_ENV: 'production', DATABASE_URL, DATA_DIR: scratch(), PORT: `${await freePort()}` };
      const url = `http://127.0.0.1:${env.PORT}`;
      const browser = () => new Visitor(url, undefined as never, url);
      const [member, guest] = [browser(), browser()];

      const before = await startExample(env, release);
      expect(await member.submit('/register', account)).toRedirectTo('/');
      const { token } = (await guest.post('/api/tokens').send(account)).body.data;
      await guest.submit('/password/forgot', { email: account.email });
      const link = await vi.waitFor(() => resetLinkIn(join(env.DATA_DIR, 'mail')), 10_000);
      await member.submit('/articles/create', { ...article, cover: new File([png], 'cover.png') });
      const stored = (await guest.get('/api/articles/1')).body.data;
      expect(await member.submit('/imports', { file: new File([JOBS], 'jobs.xml') })).toRedirectTo(
        '/imports/1',
      );
      const _csrf = /name="_csrf" value="([^"]+)"/.exec((await member.get('/articles/create')).text)![1];
      await before.kill();

      if (kind.includes('copied')) env.DATABASE_URL = await copyToPostgres(env);
      const today = await startExample(env);
      expect((await member.get('/account')).text).toContain(account.email);
      expect(
        await browser().submit('/login', { email: account.email, password: account.password }),
      ).toRedirectTo('/');

      expect(stored.title).toBe(article.title);
      expect((await guest.get('/api/articles/1')).body.data).toMatchObject(stored);
      const cover = /src="(\/covers\/[^"]+)"/.exec((await guest.get('/articles/1')).text)![1]!;
      expect((await guest.get(cover)).body).toEqual(png);
      expect((await guest.get('/search?q=hochwasser')).text).toContain('Tide &amp; &lt;time&gt;');

      const write = () => guest.post('/api/articles').auth(token, { type: 'bearer' }).send(article);
      expect((await write()).status).toBe(201);
      const formLeftOpen = await member
        .post('/articles')
        .type('form')
        .send({ ...article, _csrf });
      expect(formLeftOpen).toRedirectTo('/articles/3');

      const edit = (title: string) => member.submit('/articles/1/edit', { title, _rowVersion: 1 });
      expect(await edit('First')).toRedirectTo('/articles/1');
      expect(await edit('Second')).toRedirectTo('/articles/1/edit');
      const editLeftOpen = await member
        .post('/articles/1')
        .type('form')
        .send({ ...article, _csrf, _method: 'PUT' });
      expect(editLeftOpen).toRedirectTo('/articles/1');
      expect((await guest.get('/api/articles/1')).body.data).toMatchObject({
        title: article.title,
        version: 3,
      });

      await member.submit('/imports/1', { title: 'name', body: 'about' });
      await expect
        .poll(async () => (await member.get('/imports/1')).text, { timeout: 10_000 })
        .toContain('2 imported');
      expect((await guest.get('/api/articles/5')).body.data).toMatchObject({
        title: 'Baker',
        body: 'Earlier.',
      });

      expect(await guest.submit(link, { password: 'a new password' })).toRedirectTo('/login');
      expect(await guest.submit('/login', { email: account.email, password: 'a new password' })).toRedirectTo(
        '/',
      );
      expect(await member.get('/account')).toRedirectTo('/login');
      expect((await write()).status).toBe(401);
      expect(today.output()).not.toMatch(/Warning|"level":[456]0/);
    },
  );
});

function resetLinkIn(folder: string) {
  const [mail] = readdirSync(folder);
  return /\/password\/reset\S+/.exec(readFileSync(join(folder, mail!), 'utf8'))![0];
}

async function copyToPostgres(env: Record<string, string>) {
  const to = await newDatabase();
  const copy = () => run('.', 'node', [MAIN, 'database', 'copy', '--to', to], env);
  expect((await copy()).output).toMatch(/pending migrations: .*plinth\/tokens-2.* Start the app once/);
  await (await startExample(env)).kill();
  await expectSuccess(copy());
  return to;
}
