import { join } from 'node:path';
import { isReferenceViolation, isUniqueViolation, openDatabase } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { withNotes } from './notes.js';

test('values come back with the types that they went in with', async () => {
  const { notes } = await withNotes();
  const values = { text: '007', done: false, price: 19.99, due: '2030-02-28', tags: ['a', 'b'] };
  const expected = { id: 1, parentId: null, seenAt: null, ...values };
  expect(await notes.create(values)).toEqual(expected);
  expect(await notes.find(1)).toEqual(expected);
  expect(await notes.update(1, { done: true, text: undefined })).toEqual({ ...expected, done: true });
});

test('a missing row is undefined or false, and an id is not used twice', async () => {
  const { notes } = await withNotes();
  const { id } = await notes.create({ text: 'a' });
  expect(await notes.delete(id)).toBe(true);
  expect([await notes.find(id), await notes.update(id, { text: 'b' }), await notes.delete(id)]).toEqual([
    undefined,
    undefined,
    false,
  ]);
  expect((await notes.create({ text: 'a' })).id).toBe(id + 1);
});

test('pages have a total, a capped size, and refuse nonsense', async () => {
  const { notes } = await withNotes();
  for (const text of 'abcde') await notes.create({ text });
  expect(await notes.page({ page: '3', perPage: 2 })).toEqual({
    items: [{ text: 'e' }],
    page: 3,
    perPage: 2,
    total: 5,
  });
  expect(await notes.page({ page: 9, perPage: 5000 })).toEqual({
    items: [],
    page: 9,
    perPage: 100,
    total: 5,
  });
  for (const page of [0, -1, 1.5, 'x', ['1'], '1e30']) {
    await expect(notes.page({ page })).rejects.toMatchObject({
      status: 400,
      message: expect.stringContaining('page must be'),
    });
  }
});

test('raw SQL binds its values, and refuses a plain string', async () => {
  const { db, notes } = await withNotes();
  const text = "'; drop table notes; --";
  await db.raw`insert into notes (text) values (${text})`;
  expect(await notes.texts()).toEqual([text]);
  await expect(db.raw('select 1' as never)).rejects.toThrow('E_UNSAFE_SQL');
});

test('broken constraints can be told apart', async () => {
  const { notes } = await withNotes();
  await notes.create({ text: 'a' });
  const errors = [
    await notes.create({ text: 'a' }).catch((e) => e),
    await notes.create({ text: 'b', parentId: 99 }).catch((e) => e),
  ];
  expect(errors.map(isUniqueViolation)).toEqual([true, false]);
  expect(errors.map(isReferenceViolation)).toEqual([false, true]);
});

test('a SQLite file is created with its folder, in WAL mode', async () => {
  const db = await openDatabase({ url: `sqlite:${join(folderWith(), 'new', 'app.sqlite')}` });
  expect(await db.raw`pragma journal_mode`).toEqual([{ journal_mode: 'wal' }]);
  await db.dispose();
});

test('a URL of another database is refused without showing its password', async () => {
  const error = await openDatabase({ url: 'mysql://root:hunter2@localhost/app' }).catch((e) => e);
  expect(error.message).toContain('starts with "mysql:"');
  expect(error.message).not.toContain('hunter2');
});

test('deleting a row that another refers to is a 409', async () => {
  const { notes } = await withNotes();
  const { id } = await notes.create({ text: 'parent' });
  await notes.create({ text: 'child', parentId: id });
  await expect(notes.delete(id)).rejects.toMatchObject({ status: 409, code: 'in_use' });
});
