import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openDatabase } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';
import { createNotes, NoteModel } from './notes.js';
import { testDb } from './test-db.js';
import { catchWarnings } from '../warnings.js';

function enterEmptyFolder() {
  const [before, folder] = [process.cwd(), folderWith()];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

test.each([
  ['"postgres://app:hunter2@db/shop"', 'quotes'],
  ["'sqlite:shop.db'", 'quotes'],
  ['“postgres://app:hunter2@db/shop”', 'quotes'],
  ['sqlite:"shop.db"', 'quotes'],
  ["psql 'postgres://app:hunter2@db/shop'", 'quotes'],
  [' postgres://app:hunter2@db/shop', 'white space'],
  ['sqlite:shop.db\r', 'white space'],
  ['shop.db # for development', 'comment'],
  ['host=db password=hunter2', 'name=value'],
  ['Server=db;User Id=app;Password=hunter2', 'name=value'],
  ['DATABASE_URL=postgres://app:hunter2@db/shop', 'name=value'],
  ['${{Db.URL}}', 'placeholder'],
  ['${DATABASE_URL}', 'placeholder'],
  ['$DATABASE_URL', 'placeholder'],
  ['$(cat secret)', 'placeholder'],
  ['%DATABASE_URL%', 'placeholder'],
  ['{{ .Values.url }}', 'placeholder'],
  ['<your database>', 'placeholder'],
  ['sqlite:$HOME/shop.db', 'placeholder'],
  ['postgres//app:hunter2@db/shop', "server's address"],
  ['//app:hunter2@db/shop', "server's address"],
  ['://app:hunter2@db/shop', "server's address"],
  ['app@db/shop', "server's address"],
  ['127.0.0.1:5432/shop', "server's address"],
  ['[::1]:5432/shop', "server's address"],
  ['postgres:/app:hunter2@db/shop', 'starts with "postgres:" and lacks "//"'],
  ['postgres', 'a kind of database'],
  ['sqlite://%kernel.project_dir%/data.db', 'placeholder'],
  ['jdbc:postgresql://db/shop?password=hunter2', 'starts with "jdbc:"'],
  ['postgres://app:hunter2#1@db/shop', 'write # as %23'],
  ['sqlite:shop.db?mode=rwc', 'options after a ?'],
  ['file::memory:?cache=shared', 'options after a ?'],
  ['sqlite:./:memory:', 'a path before :memory:'],
  ['sqlite:~/shop.db', 'only a shell'],
  ['undefined', 'a setting that is missing'],
  ['sqlite:', 'names no file'],
  ['file://shop.db', 'not a valid file: URL'],
])('%j is refused for its %s, with no file made and no password shown', async (url, cause) => {
  const folder = enterEmptyFolder();
  const { message } = await openDatabase({ url }).catch((error) => error);
  expect(message).toMatch(/^E_DATABASE: DATABASE_URL /);
  expect(message).toContain(cause);
  expect(message).not.toContain('hunter2');
  expect(readdirSync(folder)).toEqual([]);
});

test.each([
  'shop',
  'shop.db',
  'shop@2.db',
  'My #1/shop.db',
  './a=b/shop.db',
  "data/o'brien (2)/me@home/50%/#1 läden.sqlite",
])('the path %j opens, however it is spelt', async (path) => {
  const whole = join(enterEmptyFolder(), path);
  const urls = [
    path,
    `sqlite:${path}`,
    `file:${path}`,
    whole,
    `sqlite://${whole}`,
    pathToFileURL(whole).href,
  ];
  for (const url of urls)
    await new NoteModel(await testDb({ url, migrations: { createNotes } })).create({ text: url });
  expect(await new NoteModel(await testDb({ url: whole })).texts()).toEqual(urls.toSorted());
});

test('a file that a wrong URL has made still opens, with a warning', async () => {
  enterEmptyFolder();
  const warnings = catchWarnings();
  const made = await testDb({ url: 'made.db', migrations: { createNotes } });
  await new NoteModel(made).create({ text: 'kept' });
  await made.dispose();
  renameSync('made.db', 'shop.db?key=hunter2');

  expect(await new NoteModel(await testDb({ url: 'sqlite:shop.db?key=hunter2' })).texts()).toEqual(['kept']);
  expect(existsSync('shop.db')).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(/options after a \?.* exists, and is used/)]);
  expect(warnings[0]).not.toContain('hunter2');
});

test('a file: URL can name any path', async () => {
  const path = join(folderWith(), '${odd}?.db');
  await testDb({ url: pathToFileURL(path).href });
  expect(existsSync(path)).toBe(true);
});
