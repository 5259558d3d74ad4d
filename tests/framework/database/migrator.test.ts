import { Migrator, type Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { createNotes, NoteModel } from './notes.js';
import { testDb } from './test-db.js';
import { catchWarnings } from '../warnings.js';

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
  await expect(new Migrator(db, { 1: createNotes, 2: { up: orphan } }).migrate()).rejects.toThrow(
    'E_MIGRATION_FAILED',
  );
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

test('a migration that the code does not list is shown, warned of, and never stepped over', async () => {
  const warnings = catchWarnings();
  const db = await testDb({ migrations: { 1: createNotes, '2-other-branch': add('a') } });
  await new Migrator(db, { 'plinth/own-1': add('b') }).migrate();
  expect(warnings).toEqual([]);

  const migrator = new Migrator(db, { 1: createNotes });
  expect(await migrator.status()).toEqual([
    { name: '1', appliedAt: expect.any(String) },
    { name: '2-other-branch', appliedAt: expect.any(String), unknown: true },
  ]);
  expect(await migrator.migrate()).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('does not list: 2-other-branch.')]);
  await expect(migrator.rollback()).rejects.toThrow('E_UNKNOWN_MIGRATION: 2-other-branch was applied last');
  expect(await new NoteModel(db).texts()).toEqual(['a', 'b']);
});

test('what was applied after an unknown migration can be rolled back', async () => {
  catchWarnings();
  const db = await testDb({ migrations: { 1: createNotes, 2: add('a') } });
  const migrator = new Migrator(db, { 1: createNotes, 3: { ...add('b'), down: async () => {} } });
  await migrator.migrate();
  expect(await migrator.rollback()).toBe('3');
  await expect(migrator.rollback()).rejects.toThrow('E_UNKNOWN_MIGRATION');
});

test('lists with different prefixes know nothing of each other', async () => {
  const warnings = catchWarnings();
  const db = await testDb({ migrations: { 1: createNotes } });
  const [blog, shop] = ['blog/1', 'shop/1'].map(
    (name) => new Migrator(db, { [name]: { ...add(name), down: async () => {} } }),
  );
  await blog!.migrate();
  await shop!.migrate();
  expect([await blog!.rollback(), await new Migrator(db, { 1: createNotes }).rollback()]).toEqual([
    'blog/1',
    '1',
  ]);
  expect(warnings).toEqual([]);
});
