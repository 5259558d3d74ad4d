import { join } from 'node:path';
import { isReferenceViolation, isUniqueViolation, openDatabase } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { NoteModel, withNotes } from './notes.js';
import { testDb } from './test-db.js';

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

test.each(['no action', 'restrict'] as const)(
  'deleting a row that another refers to, under %s, is a 409',
  async (rule) => {
    const { db, notes } = await withNotes();
    await db
      .createTable('pins')
      .addColumn('note', 'bigint', (column) => column.references('notes.id').onDelete(rule))
      .execute();
    const { id } = await notes.create({ text: 'pinned' });
    await db.raw`insert into pins (note) values (${id})`;
    await expect(notes.delete(id)).rejects.toMatchObject({ status: 409, code: 'in_use' });
  },
);

test('a query with a limit and an offset of its own is paged within them', async () => {
  const { db, notes } = await withNotes();
  await notes.createMany(Array.from('abcdefghij', (text) => ({ text })));
  const all = db.selectFrom('notes').select('text').orderBy('id');
  const pagesOf = (query: typeof all) =>
    Promise.all(
      [1, 2, 3].map(async (page) => {
        const { items, total } = await notes['paginate'](query, { page, perPage: 2 });
        return `${items.map(({ text }) => text).join('')}/${total}`;
      }),
    );
  expect(await pagesOf(all.limit(3))).toEqual(['ab/3', 'c/3', '/3']);
  expect(await pagesOf(all.limit(3).offset(5))).toEqual(['fg/3', 'h/3', '/3']);
  expect(await pagesOf(all.limit(50).offset(5))).toEqual(['fg/5', 'hi/5', 'j/5']);
});

test('createMany() takes more values than one statement can, all or none', async () => {
  const { db, notes } = await withNotes();
  const rows = Array.from({ length: 17_500 }, (_, at) => ({
    text: `${at}`,
    done: true,
    price: at,
    due: '2030-01-01',
  }));
  await expect(notes.createMany([...rows, rows[0]!])).rejects.toSatisfy(isUniqueViolation);
  expect(await notes.texts()).toEqual([]);
  await notes.createMany(rows);
  const stored = await db.selectFrom('notes').select('price').orderBy('id').execute();
  expect(stored.map(({ price }) => price)).toEqual(rows.map(({ price }) => price));
});

test('createMany() gives each row the defaults of the columns that it leaves out', async () => {
  const db = await testDb();
  await db
    .createTable('notes')
    .addColumn('text', 'text', (column) => column.defaultTo('none'))
    .addColumn('done', 'boolean')
    .execute();
  const notes = new NoteModel(db);
  await notes.createMany([{ text: 'a' }, { done: true }, {}, {}] as never);
  expect(await notes.texts()).toEqual(['a', 'none', 'none', 'none']);
});

test('in createMany(), a row may refer to a later one that has other columns', async () => {
  const { notes } = await withNotes();
  await notes.createMany([
    { id: 1, text: 'child', parentId: 2 },
    { id: 2, text: 'parent' },
  ]);
  expect(await notes.find(1)).toMatchObject({ parentId: 2 });
});

test('infinity is a moment too', async () => {
  const { notes } = await withNotes();
  const values = { text: 'a', due: 'infinity', seenAt: 'infinity' };
  expect(await notes.create(values)).toMatchObject(values);
});
