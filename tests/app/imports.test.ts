import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ServiceUnavailableError } from 'plinth-mvc';
import { Database } from 'plinth-mvc/database';
import { Jobs } from 'plinth-mvc/jobs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CleanUpImports } from '../../app/jobs/clean-up-imports.js';
import * as addRepairs from '../../app/migrations/005-add-repairs-to-imports.js';
import { ImportModel } from '../../app/models/import-model.js';
import { ImportProgress } from '../../app/services/import-progress.js';
import { startApp } from './start-app.js';
import { createUser } from './users.js';

const job = (number: number) => `<job><name>Job ${number}</name><about><![CDATA[Text & more]]></about></job>`;
const jobs = (count: number) => Array.from({ length: count }, (_, at) => job(at + 1)).join('\n');

async function upload(content: string | Buffer) {
  const app = await startApp({ env: { NODE_ENV: 'production' } });
  const visitor = await app.visitor().loginAs(await createUser(app));
  const uploaded = await visitor.submit('/imports', { file: new File([content], 'jobs.xml') });
  const state = async () => (await app.resolve(ImportModel).find(1))!;
  return {
    app,
    visitor,
    page: await visitor.follow(uploaded),
    state,
    start: (more = {}) => visitor.submit('/imports/1', { title: 'name', body: 'about', ...more }),
    finished: () => app.jobs.run(),
    total: async () => (await visitor.get('/api/articles')).body.data.total,
  };
}

test('a gzipped file shows its fields, imports, and reports what it skipped', async () => {
  const { app, visitor, page, start, finished, total } = await upload(
    gzipSync(`<jobs>${jobs(450)}<job><about>x</about></job></jobs>`),
  );
  expect(page.text).toContain('Job 1 · Job 2 · Job 3');
  await start();
  await finished();

  const { text } = await visitor.get('/imports/1');
  expect(text).toContain('450 imported, 1 skipped');
  expect(text).toContain('<td>Title is required.</td><td>451</td>');
  expect(await total()).toBe(450);
  expect(readdirSync(join(app.dataDir, 'imports'))).toEqual([]);
});

test('a file that is no XML is refused at its field, with the place', async () => {
  const { page } = await upload('name,about\nJob,Text');
  expect(page.text).toMatch(/id="field-file-error">Line 1/);
});

test('a file whose records are empty is refused', async () => {
  const { page } = await upload('<jobs><job/><job/></jobs>');
  expect(page.text).toContain('The file has no records with fields.');
});

test('any element can be named, and one that the file lacks is said to be missing', async () => {
  const { visitor, finished, total } = await upload(`<jobs><about><by>Quay</by></about>${jobs(3)}</jobs>`);
  for (const record of ['offer', 'a b'])
    expect((await visitor.get(`/imports/1?record=${record}`)).text).toContain(
      'The file has no such records.',
    );
  expect((await visitor.get('/imports/1?record=name')).text).toContain('Each <code>name</code>');
  await visitor.submit('/imports/1?record=name', { title: '#text', body: '#text' });
  await finished();
  expect(await total()).toBe(3);
});

test('a file with faults shows them, and is imported whole with a report of the repairs', async () => {
  const dirty = job(0).replace('Job', 'R&D <b>');
  const { visitor, page, start, finished } = await upload(`<jobs>${dirty.repeat(15)}<job><na`);
  expect(page.text).toContain('The file needs repairs');
  await start({ recover: true });
  await finished();

  const { text } = await visitor.get('/imports/1');
  expect(text).toContain('Finished: 15 imported');
  expect(text).toMatch(/32 repairs[^]*Records may be missing[^]*cut short[^]*&lt;b&gt;[^]*And 11 more/);
  expect((await visitor.get('/api/articles/1')).body.data.title).toBe('R&D <b> 0');
});

test('an import that is not to recover stops at the first fault', async () => {
  const { state, start, finished } = await upload(`<jobs>${jobs(2)}\v${jobs(2)}</jobs>`);
  await start();
  await finished();
  expect(await state()).toMatchObject({
    status: 'failed',
    imported: 2,
    failure: expect.stringMatching(/U\+000B\. “Recover from faults” reads past this\.$/),
  });
});

test('an import that waited before there were repairs still opens and runs', async () => {
  const { app, visitor, state, start, finished } = await upload(`<jobs>${jobs(3)}</jobs>`);
  await addRepairs.down(app.resolve(Database));
  await addRepairs.up(app.resolve(Database));
  await start();
  await finished();
  expect(await state()).toMatchObject({ status: 'done', imported: 3, repaired: 0, repairs: [] });
  expect((await visitor.get('/imports/1')).text).toContain('Finished: 3 imported');
});

test('a body field that repeats becomes paragraphs', async () => {
  const { visitor, start, finished } = await upload(
    '<jobs><job><name>Cook</name><about><p>Early.</p><p>Late.</p></about></job></jobs>',
  );
  await start({ body: 'about/p' });
  await finished();
  expect((await visitor.get('/api/articles/1')).body.data.body).toBe('Early.\n\nLate.');
});

test('a batch that the database refuses stops the import, with a true count', async () => {
  const { app, state, start, finished, total } = await upload(`<jobs>${jobs(450)}</jobs>`);
  await app.resolve(Database).schema.createIndex('oneBody').on('articles').column('body').unique().execute();
  await start();
  await finished();
  expect(await state()).toMatchObject({ status: 'failed', imported: 0 });
  expect(await total()).toBe(0);
});

test('long records are saved in smaller batches', async () => {
  const long = ['a', 'b', 'c', 'c'].map((letter) => job(1).replace('Text & more', letter.repeat(100_000)));
  const { app, state, start, finished } = await upload(`<jobs>${long.join('')}</jobs>`);
  await app.resolve(Database).raw`create unique index "oneLetter" on articles (substr(body, 1, 1))`;
  await start();
  await finished();
  expect(await state()).toMatchObject({ status: 'failed', imported: 2 });
});

test('a file that breaks off keeps what came before, and says where', async () => {
  const { visitor, state, start, finished, total } = await upload(`<jobs>${jobs(9000)}<job><na`);
  await start();
  await finished();
  expect(await state()).toMatchObject({
    status: 'failed',
    imported: 9000,
    failure: expect.stringContaining('Line 9000'),
  });
  expect(await total()).toBe(9000);
  expect((await visitor.get('/imports/1')).text).toContain('Stopped: 9,000 imported');
});

test('the site answers during an import', async () => {
  const { state, start, finished, total } = await upload(gzipSync(`<jobs>${jobs(20_000)}</jobs>`));
  await start();
  const running = finished();
  await vi.waitUntil(async () => (await total()) > 0, { timeout: 30_000, interval: 1 });
  expect((await state()).status).toBe('running');
  await running;
});

test('an import runs once, only on records that the file has, and only for its owner', async () => {
  const { app, visitor, start, finished, total } = await upload(`<jobs>${jobs(3)}</jobs>`);
  expect((await visitor.follow(start({ record: '//' }))).text).toContain('The file has no such records.');
  expect((await visitor.follow(start({ body: 'pay' }))).text).toContain('The records have no such field.');
  const other = await app.visitor().loginAs(await createUser(app, 'other'));
  expect((await other.get('/imports/1')).status).toBe(404);
  expect((await other.get('/imports/1/events')).status).toBe(404);

  await Promise.allSettled([start(), start()]);
  await finished();
  expect(await total()).toBe(3);
});

test('an import whose file never arrived says so, and can be removed', async () => {
  const { app, visitor } = await upload(`<jobs>${jobs(2)}</jobs>`);
  rmSync(join(app.dataDir, 'imports'), { recursive: true });
  expect((await visitor.get('/imports/1')).text).toContain('Upload the file again.');
  expect(await visitor.submit('/imports/1', {}, { button: 'Remove this report' })).toRedirectTo('/imports');
  expect(await app.resolve(ImportModel).find(1)).toBeUndefined();
});

test('the suggested body is a field that has text', async () => {
  const { visitor, finished, total } = await upload(
    '<posts><post><title>A</title><description/><content>Text</content></post></posts>',
  );
  await visitor.submit('/imports/1', {}, { button: 'Import' });
  await finished();
  expect(await total()).toBe(1);
});

test('an import that loses its database goes on where it was', async () => {
  const untitled = '<job><about>x</about></job>';
  const { app, state, start, finished, total } = await upload(
    `<jobs>${(untitled + jobs(250)).repeat(2)}</jobs>`,
  );
  const progress = app.resolve(ImportProgress);
  const save = progress.save.bind(progress);
  const spy = vi.spyOn(ImportProgress.prototype, 'save');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementationOnce(save).mockRejectedValueOnce(new ServiceUnavailableError());
  await start();
  await expect(finished()).rejects.toThrow('Service Unavailable');
  expect(await state()).toMatchObject({ status: 'running', imported: 199, skipped: 1 });

  await app.jobs.run({ after: 10 });
  expect(await state()).toMatchObject({ status: 'done', imported: 500, reasons: [{ records: [1, 252] }] });
  expect(await total()).toBe(500);
});

test('an import that is under way can be removed, and then adds no article', async () => {
  const { visitor, start, finished, total } = await upload(`<jobs>${jobs(2)}</jobs>`);
  await start();
  expect(await visitor.submit('/imports/1', {}, { button: 'Remove this report' })).toRedirectTo('/imports');
  await finished();
  expect(await total()).toBe(0);
});

test('a worker that has been overtaken saves nothing', async () => {
  const { app, state, start } = await upload(`<jobs>${jobs(2)}</jobs>`);
  await start();
  const before = await state();
  const save = () => app.resolve(ImportProgress).save(before, { imported: 1 }, []);
  await save();
  await expect(save()).rejects.toThrow('another worker');
});

test('the nightly clean-up removes what was abandoned a day ago, and nothing else', async () => {
  const { app, visitor, start, finished } = await upload(`<jobs>${jobs(2)}</jobs>`);
  const uploadAnother = () =>
    visitor.submit('/imports', { file: new File([`<jobs>${jobs(2)}</jobs>`], 'a.xml') });
  await start();
  await finished();
  await uploadAnother();
  await app.resolve(Database).updateTable('imports').set({ updatedAt: '2020-01-01T00:00:00.000Z' }).execute();
  await uploadAnother();

  await app.resolve(Jobs).dispatch(CleanUpImports);
  await app.jobs.run();
  expect((await app.resolve(ImportModel).latestOf(1)).map(({ id }) => id)).toEqual([3, 1]);
  expect(readdirSync(join(app.dataDir, 'imports'))).toEqual(['3.upload']);
});
