import { readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createLogger, Logger, provide, Sessions } from 'plinth-mvc';
import { Database, provideDatabaseSessions, sql } from 'plinth-mvc/database';
import { Storage } from 'plinth-mvc/storage';
import supertest from 'supertest';
import { expect, test, vi } from 'vitest';
import { ArticleModel } from '../../../app/models/article-model.js';
import { png } from '../../app/images.js';
import { startApp } from '../../app/start-app.js';
import { createUser } from '../../app/users.js';
import { serve } from '../harness.js';
import { testDb } from './test-db.js';

const FULL = /disk is full/;

/** From now on, a write to this table meets a full disk. */
async function fillUp(db: Database, table: string) {
  if (db.kind === 'postgres') {
    await db.raw`create function full_disk() returns trigger language plpgsql
      as $$ begin raise 'the disk is full' using errcode = 'disk_full'; end $$`;
    await db.raw`create trigger "full" before insert or update or delete on ${sql.id(table)} execute function full_disk()`;
    return;
  }
  await db.raw`create table filler (bytes blob)`;
  for (const event of ['insert', 'update', 'delete']) {
    await db.raw`create trigger ${sql.id(event)} before ${sql.raw(event)} on ${sql.id(table)}
      begin insert into filler values (zeroblob(10000000)); end`;
  }
  await db.raw`pragma max_page_count = 1000`;
}

async function startWriting() {
  const lines: string[] = [];
  const logger = createLogger({ destination: { write: (line) => lines.push(line) } });
  const app = await startApp({ providers: [provide(Logger, { useValue: logger })] });
  const visitor = await app.visitor().loginAs(await createUser(app));
  await visitor.get('/articles/create');
  const save = () =>
    visitor.submit('/articles/create', { title: 'Mine', body: '-', cover: new File([png], 'a.png') });
  return { app, visitor, save, log: () => lines.join('') };
}

test('an article that finds the disk full is a 503 with the cause in the log, and leaves no cover', async () => {
  const { app, visitor, save, log } = await startWriting();
  await fillUp(app.resolve(Database), 'articles');
  expect((await save()).status).toBe(503);
  expect(log()).toMatch(FULL);
  expect(readdirSync(join(app.dataDir, 'uploads'))).toEqual([]);
  expect((await visitor.get('/articles')).status).toBe(200);
});

test('an article that was saved is reported so, even if its flash message cannot be', async () => {
  const { app, visitor, save, log } = await startWriting();
  await fillUp(app.resolve(Database), 'plinthSessions');
  const response = await save();
  const [article] = await app.resolve(ArticleModel).newest(1);
  expect(response).toRedirectTo(`/articles/${article!.id}`);
  expect((await visitor.get(`/articles/${article!.id}/edit`)).text).toContain('Mine');
  expect(log()).toMatch(FULL);
});

test('an article that was deleted is reported so, even if its cover cannot be', async () => {
  const { app, visitor, save, log } = await startWriting();
  vi.spyOn(app.resolve(Storage), 'delete').mockRejectedValue(new Error('stuck'));
  const path = (await save()).headers.location!;
  expect(await visitor.submit(path, {}, { button: 'Delete' })).toRedirectTo('/articles');
  expect(log()).toContain('stuck');
});

test("the app's own session data, an error's message and a logout are never dropped in silence", async () => {
  const db = await testDb();
  const { url } = await serve(
    (routes) =>
      routes.router('web', { middleware: [Sessions] }, (r) => {
        r.get('/set', (_, { session }) => session.set('cart', Math.random()));
        r.get('/error', (_, { flash }) => flash.error('Declined.'));
        r.get('/logout', (_, { session }) => session.destroy());
        r.get('/success', (_, { flash }) => flash.success('Saved.'));
      }),
    { providers: [provide(Database, { useValue: db }), provideDatabaseSessions()] },
  );
  const visitor = supertest.agent(url);
  await visitor.get('/set').expect(204);
  await fillUp(db, 'plinthSessions');
  for (const path of ['/set', '/error', '/logout']) await visitor.get(path).expect(503);
  await visitor.get('/success').expect(204);
});

test.runIf(process.platform === 'linux')('a file that finds the disk full is a 503 too', async () => {
  const { http, logs } = await serve((r) => r.get('/', () => writeFile('/dev/full', 'text')));
  await http.get('/').expect(503);
  expect(logs[0]!.err.code).toBe('ENOSPC');
});
