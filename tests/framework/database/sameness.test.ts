import { join } from 'node:path';
import { inspect } from 'node:util';
import { Migrator, openDatabase } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';
import { createNotes, withNotes } from './notes.js';

test.each(['abc', '', 1.5, 1e30, '99999999999999999999', 'a\0'])('no row has the id %j', async (id) => {
  const { notes } = await withNotes();
  await notes.create({ text: 'a' });
  expect([await notes.find(id), await notes.update(id, { text: 'b' }), await notes.delete(id)]).toEqual([
    undefined,
    undefined,
    false,
  ]);
});

test('a NUL is refused, and half a surrogate pair becomes one replacement character', async () => {
  const { notes } = await withNotes();
  await expect(notes.create({ text: 'a\0b' })).rejects.toMatchObject({ status: 400, code: 'unfit_value' });
  await notes.create({ text: 'a\uD800😀' });
  expect(await notes.texts()).toEqual(['a\uFFFD😀']);
});

test.each([
  ['due', new Date('2030-02-28'), '2030-02-28'],
  ['seenAt', new Date('2030-02-28T10:30Z'), '2030-02-28T10:30:00.000Z'],
  ['seenAt', '2030-02-28T12:30:00+02:00', '2030-02-28T10:30:00.000Z'],
])('%s takes %j and gives %j', async (column, value, expected) => {
  const { notes } = await withNotes();
  expect(await notes.create({ text: 'a', [column]: value })).toMatchObject({ [column]: expected });
});

test('a value that does not fit its column is a 400 or is kept, and never spoils the table', async () => {
  const { db, notes } = await withNotes();
  const outcomes: unknown[] = [];
  for (const values of [{ tags: 'not JSON' }, { price: 1e12 }, { due: '2030-02-30' }]) {
    const created = notes.create({ text: `${outcomes.length}`, ...values } as never);
    outcomes.push(
      await created.then(
        () => 'kept',
        ({ status }) => status,
      ),
    );
  }
  expect(outcomes).toEqual(db.kind === 'sqlite' ? ['kept', 'kept', 'kept'] : [400, 400, 400]);
  expect(await db.selectFrom('notes').selectAll().execute()).toHaveLength(db.kind === 'sqlite' ? 3 : 0);
});

test('a migration that stores an unfit value is named', async () => {
  const { db, notes } = await withNotes();
  const migrator = new Migrator(db, { createNotes, fill: { up: () => notes.create({ text: '\0' }) } });
  await expect(migrator.migrate()).rejects.toThrow('fill failed');
});

test("an error does not quote the row's other values", async () => {
  const { notes } = await withNotes();
  const error = await notes.create({ text: null as never, tags: ['hunter2'] }).catch((e) => e);
  expect(error.message).toMatch(/not.null/i);
  expect(inspect({ ...error })).not.toContain('hunter2');
});

test('a SQLite file that another process has locked is a 503, until it is free', async () => {
  const url = `sqlite:${join(folderWith(), 'app.sqlite')}`;
  const [db, other] = [await openDatabase({ url }), await openDatabase({ url })];
  onTestFinished(() => db.dispose().then(() => other.dispose()));
  await db.raw`pragma busy_timeout = 0`;
  const write = () => db.raw`create table a (b)`;
  await other.transaction(() => expect(write()).rejects.toMatchObject({ status: 503 }));
  await expect(write()).resolves.toEqual([]);
});

test('a password that breaks the URL gets the fix, and is not shown', async () => {
  const error = await openDatabase({ url: 'postgres://app:hunter#2@127.0.0.1/app' }).catch((e) => e);
  expect(error.message).toContain('write # as %23');
  expect(inspect(error)).not.toContain('hunter');
});

test('no row is in an empty list', async () => {
  const { db, notes } = await withNotes();
  await notes.create({ text: 'a' });
  const texts = db.selectFrom('notes').select('text');
  expect(await texts.where('id', 'in', []).execute()).toEqual([]);
  expect(await texts.where('id', 'not in', []).execute()).toEqual([{ text: 'a' }]);
});
