import { Migrator, type Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { createNotes, NoteModel } from './notes.js';
import { testDb } from './test-db.js';

const add = (text: string) => ({ up: (db: Database) => new NoteModel(db).create({ text }) });

test('migrations run once, in the order of their numbers, and the seed only on a new database', async () => {
  const db = await testDb();
  const seed = add('seed').up;
  expect(await new Migrator(db, { '10-b': add('b'), '9-notes': createNotes }).migrate(seed)).toEqual([
    '9-notes',
    '10-b',
  ]);
  expect(
    await new Migrator(db, { '10-b': add('b'), '9-notes': createNotes, '11-c': add('c') }).migrate(seed),
  ).toEqual(['11-c']);
  expect(await new NoteModel(db).texts()).toEqual(['b', 'c', 'seed']);
});

test('a failing migration is named, and undoes the whole run', async () => {
  const db = await testDb({ migrations: { 1: createNotes } });
  const migrator = new Migrator(db, {
    1: createNotes,
    2: add('a'),
    '3-broken': { up: () => db.raw`nonsense` },
  });
  await expect(migrator.migrate()).rejects.toThrow('3-broken failed, and nothing was changed');
  expect(await new NoteModel(db).texts()).toEqual([]);
  expect((await migrator.status()).map(({ appliedAt }) => appliedAt !== null)).toEqual([true, false, false]);
});

test('a migration cannot leave a broken reference, and keys are checked again afterwards', async () => {
  const db = await testDb({ migrations: { 1: createNotes } });
  const orphan = () => new NoteModel(db).create({ text: 'a', parentId: 99 });
  await expect(new Migrator(db, { 2: { up: orphan } }).migrate()).rejects.toThrow('E_MIGRATION_FAILED');
  await expect(orphan()).rejects.toThrow(/foreign key/i);
});

test('rollback undoes the last migration, or says why it cannot', async () => {
  const db = await testDb({ migrations: { 1: createNotes } });
  const migrator = new Migrator(db, { 1: createNotes });
  expect([await migrator.rollback(), await migrator.rollback()]).toEqual(['1', undefined]);

  const oneWay = new Migrator(db, { 1: createNotes, 2: add('a') });
  await oneWay.migrate();
  await expect(oneWay.rollback()).rejects.toThrow('it has no down()');
});
