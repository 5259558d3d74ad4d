import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineRoutes, provide } from 'plinth-mvc';
import { Database, openDatabase, provideDatabaseSessions, sql, type Migrations } from 'plinth-mvc/database';
import { provideJobs } from 'plinth-mvc/jobs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { copyDatabase } from '../../../app/framework/cli/copy/copy-database.js';
import { SqliteSource } from '../../../app/framework/cli/copy/sqlite-source.js';
import { openJobStore } from '../../../app/framework/jobs/engines/open-store.js';
import { createLogger } from '../../../app/framework/logging/logger.js';
import { newDatabase, testDb, withSetting } from '../database/test-db.js';
import { folderWith } from '../harness.js';

type Step = (db: Database) => Promise<unknown>;

const statements =
  (...all: string[]): Step =>
  async (db) => {
    for (const each of all) await sql.raw(each).execute(db);
  };
const storeOf = (db: Database) => openJobStore(db, createLogger({ level: 'silent' }));

/** A SQLite file with this one migration and what `fill` writes, and an empty target whose clock is not in UTC. */
async function prepare(up: Step, fill?: Step) {
  const path = join(folderWith(), 'app.sqlite');
  const listed: Migrations = { '001-first': { up } };
  const db = await openDatabase({ url: `sqlite:${path}`, migrations: listed });
  await fill?.(db);
  await db.dispose();
  const target = await testDb({ url: withSetting(await newDatabase(), 'TimeZone=Asia/Tokyo') });
  const providers = [
    provide(Database, { useFactory: () => Promise.reject(new Error('The app opened its own database.')) }),
    provideDatabaseSessions(),
    ...provideJobs({}),
  ];
  const appOptions = { routes: defineRoutes(() => {}), providers };
  async function copy({ migrations = listed, skip = [] as string[] } = {}) {
    const source = SqliteSource.open(path);
    return copyDatabase({ source, target, migrations, appOptions, skip }).finally(() => source.close());
  }
  const traces =
    () => target.raw`select nspname from pg_class join pg_namespace as schema on schema.oid = relnamespace
    where starts_with(nspname, current_schema())`;
  return { path, target, copy, traces, listed };
}

test('each kind of value arrives as it was, and the file is untouched', async () => {
  const { path, target, copy } = await prepare(
    (db) =>
      statements(`create table Things (Big bigint, yes boolean, data jsonb, day date, moment timestamptz,
        local timestamp, bytes ${db.kind === 'sqlite' ? 'blob' : 'bytea'}, ratio double precision, "odd ""name" text,
        twice double precision generated always as (ratio * 2) stored)`)(db),
    statements(`insert into Things values
      (9007199254740993, 1, '[1,{"a":"ü"}]', '2024-02-29', '2024-01-02 03:04:05', '2024-01-02T05:04:05+02:00', x'00ff5c', 0.1, '\\N😀'),
      (-9223372036854775808, 0, '7', null, '2024-01-02T03:04:05.678Z', null, '\\x41', 1e300, '')`),
  );
  const before = readFileSync(path);
  expect(await copy()).toEqual([{ name: 'Things', rows: 2, isCopied: true }]);
  expect(await target.raw`select *, big::text as big from things order by things.big desc`).toEqual([
    {
      big: '9007199254740993',
      yes: true,
      data: [1, { a: 'ü' }],
      day: '2024-02-29',
      moment: '2024-01-02T03:04:05.000Z',
      local: '2024-01-02T03:04:05.000Z',
      bytes: Buffer.from([0, 255, 92]),
      ratio: 0.1,
      'odd "name': '\\N😀',
      twice: 0.2,
    },
    {
      big: '-9223372036854775808',
      yes: false,
      data: 7,
      day: null,
      moment: '2024-01-02T03:04:05.678Z',
      local: null,
      bytes: Buffer.from('\\x41'),
      ratio: 1e300,
      'odd "name': '',
      twice: 2e300,
    },
  ]);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('rows may refer to later ones and in a circle, and no id is given twice', async () => {
  const { target, copy } = await prepare(
    async (db) => {
      await db.createTable('teams').addColumn('name', 'text').execute();
      await db
        .createTable('people')
        .addColumn('boss', 'bigint', (column) => column.references('people.id'))
        .execute();
      await db.createTextIndex('teams', ['name']);
      await statements(
        'alter table people add team bigint references teams (id) on delete cascade',
        'alter table teams add lead bigint references people (id) deferrable initially deferred',
        "insert into teams (name) values ('First'), ('Second')",
      )(db);
    },
    statements(
      "update teams set name = 'Renamed' where id = 1",
      'delete from teams where id = 2',
      `with recursive ids (id) as (select 1 union all select id + 1 from ids where id < 9000)
        insert into people select id, 8000, 1 from ids`,
      'update teams set lead = 7',
      'delete from people where id > 8000',
    ),
  );
  expect((await copy()).map(({ name, rows }) => [name, rows])).toEqual([
    ['people', 8000],
    ['teams', 1],
  ]);
  expect(await target.raw`select * from teams`).toEqual([{ id: 1, name: 'Renamed', lead: 7 }]);
  expect(await target.raw`insert into people default values returning id`).toEqual([{ id: 9001 }]);
  expect(await target.raw`insert into teams default values returning id`).toEqual([{ id: 3 }]);
  await expect(target.raw`insert into people (boss) values (8500)`).rejects.toThrow('foreign key');
  await target.raw`delete from teams`;
  expect(await target.raw`select id from people`).toEqual([{ id: 9001 }]);
});

test('a trigger rests during the copy, and works after it', async () => {
  const { target, copy } = await prepare(async (db) => {
    await statements('create table notes (size integer)', 'insert into notes values (1)')(db);
    if (db.kind === 'sqlite') return;
    await statements(
      'create function grow() returns trigger language plpgsql as $$ begin new.size = new.size + 1; return new; end $$',
      'create trigger grow before insert on notes for each row execute function grow()',
    )(db);
  });
  await copy();
  await target.raw`insert into notes values (10)`;
  expect(await target.raw`select size from notes order by size`).toEqual([{ size: 1 }, { size: 11 }]);
});

test('jobs keep their time, key, attempts and error, and a running one waits again', async () => {
  const job = { name: 'mail', payload: '{"payload":1}', delay: 0, attempts: 1, uniqueKey: 'key' };
  const before: object[] = [];
  const { target, copy } = await prepare(statements(), async (db) => {
    const store = await storeOf(db);
    await store.add(job);
    await store.fail((await store.claim('mail', 1))[0]!, 'Refused.', 0);
    await store.add({ ...job, delay: 3600 });
    await store.add({ ...job, attempts: 3, uniqueKey: null });
    await store.fail((await store.claim('mail', 1))[0]!, 'Busy.', 60);
    for (const state of ['waiting', 'failed'] as const) before.push(...(await store.list(state, 9)));
    await store.add({ ...job, name: 'import' });
    await store.claim('import', 1);
  });
  expect(await copy()).toEqual([{ name: 'plinthJobs', rows: 4, isCopied: true }]);

  const store = await storeOf(target);
  onTestFinished(() => (store as any).dispose());
  expect(await store.claim('import', 9)).toMatchObject([{ attempt: 2, attempts: 2 }]);
  const after = [...(await store.list('waiting', 9)), ...(await store.list('failed', 9))];
  expect(after).toHaveLength(3);
  expect(after).toEqual(before.map((each) => ({ ...each, id: expect.any(String) })));
  expect(await store.add(job)).toBeUndefined();
  await store.discard(after[1]!.id);
  expect(await store.retry(after[2]!.id)).toBe(true);
  expect(await store.claim('mail', 9)).toMatchObject([{ attempt: 2, attempts: 2 }]);
});

describe('a copy that fails leaves nothing', () => {
  const notes = statements(
    'create table notes (id integer primary key, size integer, code varchar(3), body text, parent integer references notes (id))',
    "insert into notes (id, size, code) values (1, 1, 'a'), (3, 3, 'c')",
  );

  test.each([
    [
      "insert into notes (id, size) values (2, 'many')",
      'notes, the row with id 2, column size: invalid input',
    ],
    ['update notes set size = 3000000000 where id = 3', /id 3, column size: .*out of range/],
    ["update notes set code = 'long' where id = 3", 'id 3, column code: value too long'],
    ["update notes set body = 'a' || char(0) where id = 3", 'id 3, column body: Text cannot hold a NUL'],
    ["update notes set size = x'00000001' where id = 3", 'id 3, column size: it holds bytes'],
    [
      'pragma foreign_keys = off; update notes set parent = 9 where id = 3',
      'notes, rowid 3, column parent refers to',
    ],
    ['alter table notes add extra text', 'No migration makes the column extra of notes'],
    ['create table stray as select 1 as id', /rows in stray, which no migration makes.* --skip stray\./],
    [`insert into "plinthMigrations" values ('002-later', '')`, 'does not list: 002-later'],
    [`insert into "plinthMigrations" values ('plinth/sessions-9', '')`, 'does not list: plinth/sessions-9'],
    ['delete from "plinthMigrations"', 'pending migrations: 001-first'],
  ])('after %s', async (change, message) => {
    const { copy, traces } = await prepare(notes, statements(...change.split('; ')));
    await expect(copy()).rejects.toThrow(message);
    expect(await traces()).toEqual([]);
  });

  test('a row that breaks a constraint is named', async () => {
    const { copy } = await prepare(
      (db) => statements(`create table tags (name text ${db.kind === 'sqlite' ? '' : 'unique'})`)(db),
      statements("insert into tags values ('a'), ('b'), ('a')"),
    );
    await expect(copy()).rejects.toThrow('refuses tags, row 3: duplicate key');
  });

  test('a table may be left behind, and a second copy is refused', async () => {
    const { copy, target } = await prepare(notes, statements('create table stray as select 1 as id'));
    await expect(copy({ skip: ['strai'] })).rejects.toThrow('There is no table strai');
    expect(await copy({ skip: ['stray'] })).toContainEqual({ name: 'stray', rows: 1, isCopied: false });
    await expect(copy({ skip: ['stray'] })).rejects.toThrow('The target is not empty: it has notes');
    expect(await target.raw`select id from notes`).toHaveLength(2);
  });

  test('a queue that the target had stays, with its jobs', async () => {
    const { copy, target } = await prepare(notes, storeOf);
    const store = await storeOf(target);
    onTestFinished(() => (store as any).dispose());
    await store.add({ name: 'mail', payload: '{}', delay: 0, attempts: 1, uniqueKey: null });
    await expect(copy()).rejects.toThrow('The target is not empty: it has jobs');
    expect(await store.list('waiting', 9)).toHaveLength(1);
  });
});
