import { join } from 'node:path';
import { StaleError } from 'plinth-mvc';
import { VersionedModel, type Database, type Generated } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { newDatabase, testDb } from './test-db.js';

declare module 'plinth-mvc/database' {
  interface Tables {
    tallies: { id: Generated<number>; count: number; version: Generated<number> };
  }
}

class TallyModel extends VersionedModel<'tallies'> {
  protected readonly table = 'tallies';
}

const up = (db: Database) =>
  db
    .createTable('tallies')
    .addColumn('count', 'integer')
    .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
    .execute();

async function withTally() {
  const url = (await newDatabase()).replace(':memory:', join(folderWith(), 'app.sqlite'));
  const db = await testDb({ url, migrations: { tallies: { up } } });
  const tallies = new TallyModel(db);
  return { url, db, tallies, id: (await tallies.create({ count: 0 })).id };
}

test('every update raises the version, whatever its changes say', async () => {
  const { tallies, id } = await withTally();
  expect(await tallies.update(id, { count: 1 })).toEqual({ id, count: 1, version: 2 });
  expect(await tallies.update(id, {}, 2)).toEqual({ id, count: 1, version: 3 });
  expect(await tallies.update(id, { count: 2, version: 1 }, [9, 3])).toEqual({ id, count: 2, version: 4 });
});

test('any other version is stale, changes nothing and spoils no transaction', async () => {
  const { tallies, id } = await withTally();
  await tallies.transaction(async () => {
    for (const expected of [0, 2, -1, 1.5, NaN, Infinity, 2 ** 31, 2 ** 53 - 1, 1e30, [], [2, 3]]) {
      await expect(tallies.update(id, { count: 9 }, expected)).rejects.toThrow(StaleError);
      await expect(tallies.update(id, {}, expected)).rejects.toThrow(StaleError);
      await expect(tallies.delete(id, expected)).rejects.toThrow(StaleError);
    }
    expect(await tallies.find(id)).toEqual({ id, count: 0, version: 1 });
  });
});

test('a row that is missing is not stale, and no later row takes its id and version', async () => {
  const { tallies, id } = await withTally();
  expect(await tallies.delete(id, 1)).toBe(true);
  await tallies.create({ count: 5 });
  for (const missing of [id, 'abc', '9'.repeat(30)]) {
    expect(await tallies.update(missing, { count: 1 }, 1)).toBeUndefined();
    expect(await tallies.delete(missing, 1)).toBe(false);
  }
});

test('writers on two instances that all saw one version leave one winner', async () => {
  const { url, tallies, id } = await withTally();
  const models = [tallies, new TallyModel(await testDb({ url }))];
  for (let version = 1; version <= 10; version++) {
    const writes = [1, 2, 3, 4].map((count) => {
      const model = models[count % 2]!;
      const write = () => model.update(id, { count }, version);
      return (count > 2 ? model.transaction(write) : write()).catch((error: unknown) => error);
    });
    const saved = (await Promise.all(writes)).filter((outcome) => !(outcome instanceof StaleError));
    expect(saved).toEqual([await tallies.find(id)]);
  }
  expect(await tallies.find(id)).toMatchObject({ version: 11 });
});

test('the column can have another name', async () => {
  const { db, id } = await withTally();
  class ByCount extends TallyModel {
    protected override readonly versionColumn = 'count';
  }
  expect(await new ByCount(db).update(id, { version: 7 }, 0)).toEqual({ id, count: 1, version: 7 });
  await expect(new ByCount(db).delete(id, 7)).rejects.toThrow(StaleError);
});
