import { setImmediate } from 'node:timers/promises';
import { DeduplicateJoinsPlugin } from 'kysely';
import type { Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { NoteModel, withNotes } from './notes.js';

const fail = () => Promise.reject(new Error('no'));

function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

test('a second model joins the transaction, and is rolled back with it', async () => {
  const { db, notes } = await withNotes();
  const work = async () => {
    await notes.create({ text: 'a' });
    await setImmediate();
    await new NoteModel(db).create({ text: 'b' });
    expect(await notes.texts()).toEqual(['a', 'b']);
    await fail();
  };
  await expect(notes.transaction(work)).rejects.toThrow(/^no$/);
  expect(await notes.texts()).toEqual([]);
});

test("Kysely's own form of a transaction is joined too", async () => {
  const { db, notes } = await withNotes();
  const running = db.transaction().execute(async (trx) => {
    await trx.insertInto('notes').values({ text: 'a' }).execute();
    await notes.create({ text: 'b' });
    await fail();
  });
  await expect(running).rejects.toThrow(/^no$/);
  expect(await notes.texts()).toEqual([]);
});

test.each<[string, (db: Database, schema: string) => ReturnType<Database['withSchema']>]>([
  ['withSchema', (db, schema) => db.withSchema(schema)],
  ['withPlugin', (db) => db.withPlugin(new DeduplicateJoinsPlugin())],
  ['withoutPlugins', (db) => db.withoutPlugins()],
  ['withTables', (db) => db.withTables()],
  ['several', (db, schema) => db.withTables().withoutPlugins().withSchema(schema)],
])('so is a transaction of an instance that %s gives', async (_, derive) => {
  const { db, notes } = await withNotes();
  const [own] = db.kind === 'postgres' ? await db.raw<{ name: string }>`select current_schema() as name` : [];
  const derived = derive(db, own?.name ?? 'main');
  const running = derived.transaction().execute(async (trx) => {
    await trx.insertInto('notes').values({ text: 'a' }).execute();
    await notes.create({ text: 'b' });
    expect(await derived.selectFrom('notes').select('text').execute()).toHaveLength(2);
    await fail();
  });
  await expect(running).rejects.toThrow(/^no$/);
  expect(await notes.texts()).toEqual([]);
  expect(() => derived.startTransaction()).toThrow('E_UNSUPPORTED');
});

test('withSchema() names its schema, also in a transaction', async () => {
  const { db } = await withNotes();
  const compiled = db
    .withSchema('s')
    .transaction()
    .execute(async (trx) => trx.selectFrom('notes').selectAll().compile());
  expect((await compiled).sql).toBe('select * from "s"."notes"');
});

test('an id that fits no row, or a row in use, leaves the transaction alive', async () => {
  const { db, notes } = await withNotes();
  await db.transaction(async () => {
    const { id } = await notes.create({ text: 'a' });
    await notes.create({ text: 'b', parentId: id });
    for (const unfit of ['abc', '', 1.5, NaN, '9'.repeat(30)]) {
      const answers = [
        await notes.find(unfit),
        await notes.update(unfit, { text: 'c' }),
        await notes.delete(unfit),
      ];
      expect(answers).toEqual([undefined, undefined, false]);
    }
    await expect(notes.delete(id)).rejects.toMatchObject({ status: 409 });
  });
  expect(await notes.texts()).toEqual(['a', 'b']);
});

test('other code neither joins an open transaction nor sees its rows', async () => {
  const { db, notes } = await withNotes();
  const [begun, mayEnd] = [gate(), gate()];
  const failing = db.transaction(async () => {
    await notes.create({ text: 'inside' });
    begun.open();
    await mayEnd.opened;
    await fail();
  });
  await begun.opened;
  const outside = [notes.texts(), notes.create({ text: 'outside' })];
  await setImmediate();
  mayEnd.open();
  await expect(failing).rejects.toThrow(/^no$/);
  expect((await Promise.all(outside))[0]).not.toContain('inside');
  expect(await notes.texts()).toEqual(['outside']);
});

test('nested transactions fail alone, also when they run side by side', async () => {
  const { db, notes } = await withNotes();
  await db.transaction(() =>
    Promise.allSettled([
      db.transaction(() => notes.create({ text: 'a' }).then(fail)),
      notes.create({ text: 'b' }),
      db.transaction(() => notes.create({ text: 'c' })),
      db.transaction(() => notes.create({ text: 'd' }).then(fail)),
    ]),
  );
  expect(await notes.texts()).toEqual(['b', 'c']);
});

test('more transactions than connections all finish', async () => {
  const { db, notes } = await withNotes();
  const one = (at: number) =>
    db.transaction(() => notes.create({ text: `${at}` }).then(() => at % 2 || fail()));
  await Promise.allSettled(Array.from({ length: 40 }, (_, at) => one(at)));
  expect((await notes.texts()).map((text) => Number(text) % 2)).toEqual(Array.from({ length: 20 }, () => 1));
});

test('work that outlives its transaction runs on its own', async () => {
  const { db, notes } = await withNotes();
  const ended = gate();
  let late: Promise<unknown> | undefined;
  const work = async () => {
    late = ended.opened.then(() => notes.create({ text: 'late' }));
    await fail();
  };
  await expect(db.transaction(work)).rejects.toThrow(/^no$/);
  ended.open();
  await late;
  expect(await notes.texts()).toEqual(['late']);
});

test('a swallowed query error never passes for a commit that did not happen', async () => {
  const { db, notes } = await withNotes();
  const work = () => notes.create({ text: 'a' }).then(() => notes.create({ text: 'a' }).catch(() => {}));
  const committed = await db.transaction(work).then(
    () => true,
    () => false,
  );
  expect(await notes.texts()).toEqual(committed ? ['a'] : []);
});
