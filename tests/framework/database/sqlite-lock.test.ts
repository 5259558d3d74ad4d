import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Migrator } from 'plinth-mvc/database';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from '../harness.js';
import { createNotes, NoteModel } from './notes.js';
import { testDb } from './test-db.js';

// The lock is held in this process, so a wait that blocked could never see it released.
async function lockedByAnother() {
  const url = join(folderWith(), 'app.sqlite');
  const db = await testDb({ url, migrations: { 1: createNotes } });
  const other = new Sqlite(url).exec('begin immediate');
  onTestFinished(() => void other.close());
  return { url, db, notes: new NoteModel(db), unlock: () => other.exec('commit') };
}

test('writes wait for the lock, and meanwhile reads go on and the app can start', async () => {
  const { url, db, notes, unlock } = await lockedByAnother();
  const writes = Promise.all([
    notes.create({ text: 'a' }),
    db.transaction(() => notes.create({ text: 'b' })),
  ]);
  await setTimeout(20);
  expect(await notes.texts()).toEqual([]);
  await (await testDb({ url, migrations: { 1: createNotes } })).ping();
  unlock();
  await writes;
  expect(await notes.texts()).toEqual(['a', 'b']);
});

test('writes that wait keep their order, also ahead of one that comes when the lock is free', async () => {
  const { db, notes, unlock } = await lockedByAnother();
  const writes: Promise<{ id: number }>[] = [];
  for (const text of 'abcde') {
    writes.push(text === 'c' ? db.transaction(() => notes.create({ text })) : notes.create({ text }));
    await setTimeout(15);
  }
  unlock();
  writes.push(notes.create({ text: 'f' }));
  expect((await Promise.all(writes)).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a lock that stays is a 503', async () => {
  const { db, notes } = await lockedByAnother();
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const writes = [notes.create({ text: 'a' }), db.transaction(async () => {})].map((each) =>
    each.catch((e) => e),
  );
  await setTimeout(20);
  vi.setSystemTime(Date.now() + 5000);
  for (const error of await Promise.all(writes))
    expect(error).toMatchObject({
      status: 503,
      message: expect.stringContaining('locked by another process'),
    });
});

test('while a migration waits for the lock, foreign keys stay on for everyone else', async () => {
  const { db, unlock } = await lockedByAnother();
  const migrating = new Migrator(db, { 1: createNotes, 2: { up: async () => {} } }).migrate();
  await setTimeout(20);
  expect(await db.raw`pragma foreign_keys`).toEqual([{ foreign_keys: 1 }]);
  unlock();
  expect(await migrating).toEqual(['2']);
});

test('a new file that another process is setting up opens once that is done', async () => {
  const url = join(folderWith(), 'app.sqlite');
  const other = new Sqlite(url).exec('begin exclusive; create table first (id)');
  const opening = testDb({ url });
  await setTimeout(50);
  other.exec('commit').close();
  expect(await (await opening).raw`select * from first`).toEqual([]);
});
