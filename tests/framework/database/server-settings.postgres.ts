import { randomUUID } from 'node:crypto';
import { SessionStore } from 'plinth-mvc';
import { Database, sql } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { startApp } from '../../app/start-app.js';
import { createUser } from '../../app/users.js';
import { createNotes, NoteModel } from './notes.js';
import { newDatabase, testDb, withSetting } from './test-db.js';

const migrations = { createNotes };
const schemaOf = (url: string) => /test_\w+/.exec(url)![0];

test.each(['German', 'SQL,DMY', 'Postgres'])('dates are ISO where DateStyle is %s', async (style) => {
  const url = withSetting(await newDatabase(), `DateStyle=${style}`);
  const values = { text: 'a', due: '2030-02-03', seenAt: '2030-02-03T10:30:00.000Z' };
  expect(await new NoteModel(await testDb({ url, migrations })).create(values)).toMatchObject(values);
});

test('a moment that is far away is given, as text if a Date cannot hold it', async () => {
  const db = await testDb();
  expect(
    await db.raw`select '-infinity'::timestamp as a, '0044-03-15 BC'::timestamp as b, '290000-01-01'::timestamp as c`,
  ).toEqual([{ a: '-infinity', b: '-000043-03-15T00:00:00.000Z', c: '290000-01-01 00:00:00' }]);
});

test('a statement with too many values says so', async () => {
  const db = await testDb({ migrations });
  const ids = Array.from({ length: 70_000 }, (_, id) => id);
  await expect(db.selectFrom('notes').selectAll().where('id', 'in', ids).execute()).rejects.toThrow(
    'has 70000 values, and PostgreSQL takes 65535',
  );
});

test('a role that may create nothing runs the app on a migrated database', async () => {
  const url = new URL(await newDatabase());
  const admin = (await startApp({ env: { DATABASE_URL: url.href } })).resolve(Database);
  const [name, schema] = [
    `test_${randomUUID().replaceAll('-', '')}`,
    sql.join(['', '_jobs'].map((end) => sql.id(schemaOf(url.href) + end))),
  ];
  await admin.raw`create role ${sql.id(name)} login password 'test'`;
  onTestFinished(async () => {
    await admin.raw`drop owned by ${sql.id(name)}`;
    await admin.raw`drop role ${sql.id(name)}`;
  });
  await admin.raw`grant usage on schema ${schema} to ${sql.id(name)}`;
  await admin.raw`grant select, insert, update, delete on all tables in schema ${schema} to ${sql.id(name)}`;
  await admin.raw`grant usage on all sequences in schema ${schema} to ${sql.id(name)}`;

  const app = await startApp({
    env: { DATABASE_URL: Object.assign(url, { username: name, password: 'test' }).href },
  });
  const user = await createUser(app);
  const visitor = await app.visitor().loginAs(user);
  expect((await visitor.submit('/articles/create', { title: 'Mine', body: '-' })).status).toBe(302);
  await visitor.submit('/password/forgot', { email: user.email });
  await app.jobs.run();
  expect(app.mail).toHaveLength(1);
});

test.each(['repeatable\\ read', 'serializable'])(
  'under a default of %s, instances start together, and overlapping requests all count',
  async (level) => {
    const env = { DATABASE_URL: withSetting(await newDatabase(), `default_transaction_isolation=${level}`) };
    const [app] = await Promise.all([startApp({ env }), startApp({ env }), startApp({ env })]);

    const guesses = Array.from({ length: 14 }, () =>
      app.visitor().post('/api/tokens').send({ email: 'a@example.com' }),
    );
    const statuses = (await Promise.all(guesses)).map(({ status }) => status);
    expect(statuses.toSorted((a, b) => a - b)).toEqual([...Array(10).fill(422), ...Array(4).fill(429)]);

    const store = app.resolve(SessionStore);
    await store.create('key', { data: {}, userId: null, expiresAt: Date.now() + 60_000 });
    const add = (name: string) =>
      store.update('key', (record) => ({ ...record, data: { ...record.data, [name]: 1 } }));
    await Promise.all(['a', 'b', 'c'].map(add));
    expect((await store.read('key'))!.data).toEqual({ a: 1, b: 1, c: 1 });
  },
);

test('migrations and text indexes leave a later schema of the search path alone', async () => {
  const [live, staging] = [await newDatabase(), await newDatabase()];
  const indexed = {
    createNotes,
    index: { up: (db: Database) => db.createTextIndex('notes', ['text']) },
  };
  await testDb({ url: live, migrations: indexed });
  const db = await testDb({
    url: withSetting(staging, `search_path=${schemaOf(staging)},${schemaOf(live)}`),
    migrations: indexed,
  });
  const owners = async () =>
    (
      await db.raw<{
        schemaname: string;
      }>`select schemaname from pg_indexes where indexname = 'plinthText_notes'`
    ).map(({ schemaname }) => schemaname);
  expect(await owners()).toEqual(expect.arrayContaining([schemaOf(live), schemaOf(staging)]));
  await db.dropTextIndex('notes');
  // Now the only index of that name on the path is the other schema's.
  await db.dropTextIndex('notes');
  expect(await owners()).toContain(schemaOf(live));
  expect(await owners()).not.toContain(schemaOf(staging));
});
