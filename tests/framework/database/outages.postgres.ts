import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isOutcomeUnknown, Migrator, openDatabase } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { ArticleModel } from '../../../app/models/article-model.js';
import { png } from '../../app/images.js';
import { startApp } from '../../app/start-app.js';
import { createUser } from '../../app/users.js';
import { folderWith } from '../harness.js';
import { createNotes, NoteModel } from './notes.js';
import { relayTo } from './relay.js';
import { newDatabase, testDb, withSetting } from './test-db.js';
import { catchWarnings } from '../warnings.js';

const migrations = { createNotes };
const errorOf = (work: Promise<unknown>) => work.then(String, (error) => error);

test('a frozen server gives a 503 within the time limit, and the app recovers', async () => {
  const relay = await relayTo(await newDatabase());
  const db = await testDb({ url: relay.url, migrations, queryTimeout: 500 });
  const notes = new NoteModel(db);
  const frozen = db.transaction(async () => {
    await notes.create({ text: 'a' });
    relay.setFrozen(true);
    await notes.texts();
  });
  expect(await errorOf(frozen)).toMatchObject({
    status: 503,
    message: expect.stringContaining('queryTimeout'),
  });
  relay.setFrozen(false);
  expect(await notes.texts()).toEqual([]);
});

test('a database closes even while its server is frozen', async () => {
  const relay = await relayTo(await newDatabase());
  const db = await openDatabase({ url: relay.url, migrations });
  relay.setFrozen(true);
  await expect(db.dispose()).resolves.toBeUndefined();
});

test('a write that is too late is cancelled, and so is not saved afterwards', async () => {
  const url = await newDatabase();
  const notes = new NoteModel(await testDb({ url, migrations, queryTimeout: 500 }));
  const other = await testDb({ url });
  const error = await other.transaction(async () => {
    await other.raw`lock table notes`;
    return errorOf(notes.create({ text: 'late' }));
  });
  expect([error.status, isOutcomeUnknown(error)]).toEqual([503, false]);
  await setTimeout(100);
  expect(await notes.texts()).toEqual([]);
});

test('a migration has no time limit', async () => {
  const db = await testDb({ queryTimeout: 500 });
  expect(await new Migrator(db, { slow: { up: () => db.raw`select pg_sleep(0.7)` } }).migrate()).toEqual([
    'slow',
  ]);
});

test('a write whose reply is lost says that it may be saved, and no other failure does', async () => {
  const relay = await relayTo(await newDatabase());
  const db = await testDb({ url: relay.url, migrations });
  const notes = new NoteModel(db);
  const losing = async (statement: RegExp, work: () => Promise<unknown>) => {
    relay.loseReplyTo(statement);
    const error = await errorOf(work());
    expect(error.status).toBe(503);
    return isOutcomeUnknown(error);
  };
  expect([
    await losing(/insert/, () => notes.create({ text: 'alone' })),
    await losing(/commit/, () => db.transaction(() => notes.create({ text: 'kept' }))),
    await losing(/insert/, () => db.transaction(() => notes.create({ text: 'rolled back' }))),
    await losing(/from "notes"/, () => notes.find(1)),
  ]).toEqual([true, true, false, false]);
  relay.loseReplyTo(undefined);
  expect(await notes.texts()).toEqual(['alone', 'kept']);
});

test('an article whose reply is lost keeps its cover', async () => {
  const relay = await relayTo(await newDatabase());
  const app = await startApp({ env: { DATABASE_URL: relay.url, LOG_LEVEL: 'silent' } });
  const visitor = await app.visitor().loginAs(await createUser(app));
  relay.loseReplyTo(/insert into "articles"/);
  const values = { title: 'Mine', body: '-', cover: new File([png], 'a.png') };
  expect((await visitor.submit('/articles/create', values)).status).toBe(503);
  await expect.poll(async () => (await app.resolve(ArticleModel).newest(1))[0]?.title).toBe('Mine');
  const [article] = await app.resolve(ArticleModel).newest(1);
  expect(readdirSync(join(app.dataDir, 'uploads'))).toEqual([article!.cover]);
});

test('on a read-only server the app starts and reads, and a write is a 503', async () => {
  const url = await newDatabase();
  const db = await testDb({ url, migrations });
  const notes = new NoteModel(
    await testDb({ url: withSetting(url, 'default_transaction_read_only=on'), migrations }),
  );
  expect(await notes.texts()).toEqual([]);
  expect(await errorOf(notes.create({ text: 'a' }))).toMatchObject({
    status: 503,
    message: expect.stringContaining('is read-only'),
  });

  const mistake = db
    .transaction()
    .setAccessMode('read only')
    .execute(() => new NoteModel(db).create({ text: 'a' }));
  expect(await errorOf(mistake)).toMatchObject({ code: '25006' });
});

test('a private certificate is refused with the choices, and each of them works', async () => {
  catchWarnings();
  const folder = folderWith();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem';
  execFileSync('openssl', [...request.split(' '), '-subj', '/CN=localhost'], {
    cwd: folder,
    stdio: 'ignore',
  });
  const [key, cert] = ['key.pem', 'ca.pem'].map((name) => readFileSync(join(folder, name)));
  const { url } = await relayTo(await newDatabase(), { key, cert });
  const open = (query: string) =>
    testDb({ url: `${url.replace('127.0.0.1', 'localhost')}&${query}`, migrations });

  await expect(open('sslmode=require')).rejects.toThrow(/self.signed.*sslrootcert=.*sslmode=no-verify/);
  await expect(open('sslmode=verify-full&sslrootcert=missing.pem')).rejects.toThrow(
    /^E_DATABASE.*missing.pem/,
  );
  await open(`sslmode=verify-full&sslrootcert=${encodeURIComponent(join(folder, 'ca.pem'))}`);
  await open('sslmode=no-verify');
});
