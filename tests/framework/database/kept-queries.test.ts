import { Model, openDatabase } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase } from './test-db.js';

class Notes extends Model<any> {
  readonly table = 'notes';
}

async function open() {
  const db = await openDatabase({ url: await newDatabase() });
  onTestFinished(() => db.dispose());
  await db.createTable('notes').addColumn('text', 'text').execute();
  await db.raw`insert into notes (text) values ('A'), ('B')`;
  return db;
}

test('a plugin sees each query, as one for tenants must', async () => {
  const db = await open();
  let tenant = '';
  const notes = new Notes(
    db.withPlugin({
      transformQuery: ({ node }) => ({
        ...node,
        where: db.selectFrom('notes').where('text', '=', tenant).toOperationNode().where,
      }),
      transformResult: async ({ result }) => result,
    }),
  );
  for (tenant of ['A', 'B']) {
    expect(await notes.find(1)).toMatchObject({ text: tenant });
    expect((await notes.page({})).items).toMatchObject([{ text: tenant }]);
  }
});

test('an order that fails spoils no other', async () => {
  const notes = new Notes(await open());
  for (const orderBy of ['undefined', 'text,-id'])
    await expect(notes.page({}, { orderBy })).rejects.toThrow(/column/);
  for (const orderBy of [undefined, ['text', '-id']])
    expect((await notes.page({}, { orderBy })).items).toHaveLength(2);
});
