import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { openDatabase } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';

async function open(shareCommits = true) {
  const file = join(folderWith(), 'app.sqlite');
  const db = await openDatabase({ url: `sqlite:${file}`, shareCommits });
  await db.raw`create table notes (id integer primary key, text text unique,
    "aboutId" integer references notes deferrable initially deferred)`;
  const other = new Sqlite(file);
  onTestFinished(() => db.dispose().finally(() => other.close()));
  return {
    db,
    other,
    add: (text: string, aboutId: number | null = null) =>
      db.raw`insert into notes (text, "aboutId") values (${text}, ${aboutId}) returning text`,
    stored: () => other.prepare('select text from notes order by id').pluck().all(),
  };
}

test('writes of one turn share a commit, and each is stored before it resolves', async () => {
  const { other, add, stored } = await open();
  other.pragma('wal_checkpoint(truncate)');
  const texts = Array.from({ length: 20 }, (_, n) => `Note ${n}`);
  const seen = await Promise.all(texts.map(async (text) => [await add(text), stored().includes(text)]));
  expect(seen).toEqual(texts.map((text) => [[{ text }], true]));
  // One commit logs the table's page and the index's once.
  expect(other.pragma('wal_checkpoint(passive)')).toMatchObject([{ log: 2 }]);
});

test.each([
  ['a statement', ['A', null]],
  ['the commit', ['C', 99]],
] as const)('a write that fails at %s takes no other along', async (_, [text, aboutId]) => {
  const { add, stored } = await open();
  const results = await Promise.allSettled([add('A'), add(text, aboutId), add('B')]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(stored()).toEqual(['A', 'B']);
});

test('a write keeps its place before a transaction, and outside it, and is not lost at the close', async () => {
  const { db, add, stored } = await open();
  const undone = async () => {
    await add('Undone');
    throw new Error('No');
  };
  await Promise.allSettled([add('A'), add('B'), db.transaction(undone), db.transaction(() => add('C'))]);
  const last = add('D');
  await Promise.resolve();
  await Promise.all([last, db.dispose()]);
  expect(stored()).toEqual(['A', 'B', 'C', 'D']);
});

test.each(['a transaction', "another process's lock"])(
  'a failure keeps the order of writes behind %s',
  async (cause) => {
    const { db, other, add, stored } = await open();
    if (cause !== 'a transaction') other.exec('begin immediate');
    const held =
      cause === 'a transaction'
        ? db.transaction(() => setTimeout(60))
        : setTimeout(60).then(() => other.exec('commit'));
    const first = Promise.allSettled([add('A'), add('A'), add('B')]);
    await setTimeout(20);
    await Promise.all([first, add('C'), held]);
    expect(stored()).toEqual(['A', 'B', 'C']);
  },
);

test('a transaction may wait for an earlier write whose neighbour fails', async () => {
  const { db, add, stored } = await open();
  const earlier = Promise.allSettled([add('A'), add('A')]);
  await db.transaction(() => earlier.then(() => add('B')));
  expect(stored()).toEqual(['A', 'B']);
});

test('writes after the close are refused', async () => {
  const { db, add } = await open();
  await db.dispose();
  const refused = { reason: { message: expect.stringContaining('not open') } };
  expect(await Promise.allSettled([add('A'), add('B')])).toMatchObject([refused, refused]);
});

test("without the option, nothing comes between a task's statements", async () => {
  const { db, add } = await open(false);
  const addAndFind = async (text: string) => {
    await setTimeout(1);
    await add(text);
    return (await db.raw`select text from notes where id = last_insert_rowid()`)[0]!.text;
  };
  expect(await Promise.all(['A', 'B', 'C'].map(addAndFind))).toEqual(['A', 'B', 'C']);
});
