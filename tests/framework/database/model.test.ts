import fc from 'fast-check';
import { StaleError } from 'plinth-mvc';
import { Factory, sql, takenColumns, type Database } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { make, openDesk, PersonModel, TicketModel } from './desk.js';

const idsOf = (rows: { id: number }[]) => rows.map(({ id }) => id);

async function pagedIds(tickets: TicketModel, perPage: number, orderBy) {
  const ids: number[] = [];
  let cursor: string | null = '';
  while (cursor !== null && ids.length < 100) {
    const page = await tickets.cursorPage({ cursor, perPage }, { orderBy });
    ids.push(...idsOf(page.items));
    cursor = page.nextCursor;
  }
  return ids;
}

test('a row is found by its id or its values, within a condition, or else is a 404', async () => {
  const { db, tickets } = await openDesk();
  const [first, second] = await make.tickets.createMany(db, 2, (n) => ({ cost: n === 1 ? 5 : null }));
  expect([await tickets.findOrFail('1'), await tickets.findBy({ cost: null })]).toEqual([first, second]);
  expect(await tickets.about('KET 2')).toMatchObject([{ id: 2, owner: { id: 2 } }]);
  await db.transaction(async () => {
    for (const id of [3, 'abc', '1e99'])
      await expect(tickets.findOrFail(id)).rejects.toMatchObject({ status: 404 });
    await expect(tickets.findOrFail(1, { where: { ownerId: 2 } })).rejects.toMatchObject({ status: 404 });
    expect(await tickets.findBy({ ownerId: 'abc' as never })).toBeUndefined();
  });
});

test('a list of values means any of them, and a missing value is an error and never "all"', async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.createMany(db, 3, (n) => ({ cost: n === 3 ? null : n }));
  const counts = [[], [1, 2], [1, null]].map((cost) => tickets.count({ cost }));
  expect(await Promise.all([...counts, tickets.count()])).toEqual([0, 2, 2, 3]);
  await expect(tickets.all({ where: { ownerId: undefined } })).rejects.toThrow('ownerId is undefined');
  expect(await tickets.findBy({ subject: ['Ticket 1'] as never })).toBeUndefined();
  await expect(tickets.findBy({})).rejects.toThrow('needs a column');
});

test('a page has its total and its relations, and null sorts highest', async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.createMany(db, 5, (n) => ({ cost: [7, null, 7, 1, 9][n - 1]!, isOpen: n !== 5 }));
  expect(idsOf(await tickets.all({ orderBy: 'cost' }))).toEqual([4, 1, 3, 5, 2]);
  expect(
    await tickets.page(
      { page: '2', perPage: 2 },
      { where: { isOpen: true }, orderBy: '-cost', with: { owner: true } },
    ),
  ).toMatchObject({
    items: [{ id: 1, owner: { id: 1 } }, { id: 4 }],
    total: 4,
  });
});

test('cursors give each row once, in any order and page size, with nulls and ties', async () => {
  const { db, tickets } = await openDesk();
  const values = fc.record({
    cost: fc.constantFrom(null, -1, 2, 10),
    isOpen: fc.boolean(),
    seenAt: fc.constantFrom(null, '2030-01-01T00:00:00.000100Z', '2030-01-01T00:00:00.000200Z'),
  });
  for (const each of fc.sample(values, { seed: 1, numRuns: 24 })) await make.tickets.create(db, each);
  const sort = fc.tuple(
    fc.constantFrom('', '-'),
    fc.constantFrom('cost', 'isOpen', 'seenAt', 'subject', 'id'),
  );
  const orders = fc.array(
    sort.map((parts) => parts.join('')),
    { maxLength: 3 },
  );
  await fc.assert(
    fc.asyncProperty(orders, fc.integer({ min: 1, max: 8 }), async (orderBy: any, perPage) => {
      expect(await pagedIds(tickets, perPage, orderBy)).toEqual(idsOf(await tickets.all({ orderBy })));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ['bigint', ['1800000000000000001', '1800000000000000003', '1800000000000000002', '-9223372036854775808']],
  ['double precision', ['0.1', '0.30000000000000004', '0.3', '1e300']],
  ['text', ["'it''s'", "'NULL'", "'X''00'''", "'7'"]],
])('cursors are exact for a %s', async (type, literals) => {
  const { db, tickets } = await openDesk();
  await make.tickets.createMany(db, 4);
  await db.raw`alter table tickets add column odd ${sql.raw(type)}`;
  for (const [at, literal] of literals.entries())
    await db.raw`update tickets set odd = ${sql.raw(literal)} where id = ${at + 1}`;
  for (const orderBy of ['odd', '-odd'] as any[])
    expect(await pagedIds(tickets, 1, orderBy)).toEqual(idsOf(await tickets.all({ orderBy })));
});

test('a cursor outlives its row, and one that is made up or for another order is a 400', async () => {
  const { db, tickets } = await openDesk();
  const rows = await make.tickets.createMany(db, 4);
  const { nextCursor: cursor } = await tickets.cursorPage({ perPage: 2 });
  await tickets.delete(2);
  expect(await tickets.cursorPage({ cursor, perPage: 2 })).toEqual({
    items: rows.slice(2),
    perPage: 2,
    nextCursor: null,
  });
  const encoded = ['null', '["tickets,id"]', '["tickets,id",{}]', '["people,id","1"]'].map((json) =>
    Buffer.from(json).toString('base64url'),
  );
  for (const bad of ['abc', ['a'], ...encoded])
    await expect(tickets.cursorPage({ cursor: bad })).rejects.toMatchObject({ status: 400 });
  await expect(tickets.cursorPage({ cursor }, { orderBy: '-id' })).rejects.toThrow('cursor is not valid');
});

test('each() reads in batches, lets other work run, and misses no row when it changes them', async () => {
  const { db, tickets, queries } = await openDesk();
  const { id: ownerId } = await make.people.create(db);
  await new TicketModel(db).createMany(
    Array.from({ length: 1100 }, (_, at) => ({ subject: `${at}`, ownerId })),
  );
  const seen: unknown[] = [];
  let hadTurn = false;
  for await (const { id, owner } of tickets.each({ where: { isOpen: true }, with: { owner: true } })) {
    if (seen.push([owner.name, queries.length, hadTurn]) === 500) setImmediate(() => (hadTurn = true));
    if (id % 100 === 1) await new TicketModel(db).update(id, { isOpen: false });
  }
  expect(seen).toHaveLength(1100);
  expect([seen[0], seen[500], seen[1099]]).toEqual([
    ['Person 1', 2, false],
    ['Person 1', 4, true],
    ['Person 1', 6, true],
  ]);
});

test('upserts at once make one row, which keeps its age and counts its versions', async () => {
  const { db, tickets } = await openDesk();
  const { id: ownerId } = await make.people.create(db);
  const upsert = (cost?: number) => tickets.upsert({ ownerId, subject: 'One', cost }, ['ownerId', 'subject']);
  await Promise.all([upsert(1), upsert(1), upsert(1)]);
  await db.raw`update tickets set "createdAt" = 'then', "updatedAt" = 'then'`;
  await upsert(undefined);
  const { id } = (await tickets.all())[0]!;
  const again = { id: 99, ownerId, subject: 'One', createdAt: 'now', updatedAt: 'then', version: 1 };
  expect(await tickets.upsert(again, ['ownerId', 'subject'])).toMatchObject({ id });
  await expect(tickets.upsert({ ownerId, subject: null as never }, ['ownerId', 'subject'])).rejects.toThrow(
    'goes by subject',
  );
  expect(await tickets.all()).toMatchObject([
    { cost: 1, version: 5, createdAt: 'then', updatedAt: expect.stringMatching(/Z$/) },
  ]);
});

test('only a model that names its version column takes a version', async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.create(db);
  await expect(tickets.update(1, { cost: 1 }, 7)).rejects.toThrow(StaleError);
  const people = new PersonModel(db);
  expect(await people.update(1, { name: 'Ada' })).toMatchObject({ name: 'Ada' });
  await expect(people.update(1, { name: 'Bob' }, 1)).rejects.toThrow('Set its versionColumn');
});

test('a unique violation names its columns, and not its values', async () => {
  const { db } = await openDesk();
  const [subject, email] = ['a)=(b', 'x, "y"'];
  const { ownerId } = await make.tickets.create(db, { subject });
  await make.people.create(db, { email });
  await db.raw`create unique index "oneName" on categories (lower(name))`;
  await make.categories.create(db, { name: 'a' });
  const failures = [
    await make.tickets.create(db, { subject, ownerId }).catch((error) => error),
    await make.people.create(db, { email }).catch((error) => error),
    await make.people.create(db, { id: 1 }).catch((error) => error),
    await make.categories.create(db, { name: 'A' }).catch((error) => error),
    new Error('UNIQUE constraint failed: a.b'),
  ];
  expect(failures.map(takenColumns)).toEqual([['ownerId', 'subject'], ['email'], ['id'], [], []]);
  expect(JSON.stringify(failures)).not.toContain(subject);
});

test("a factory makes the rows that it needs and isn't given, and goes on counting in a later seed", async () => {
  const { db } = await openDesk();
  const people = new PersonModel(db);
  const { ownerId } = await make.tickets.create(db);
  await Promise.all(
    [1, 2].map(() => make.tickets.create({ resolve: (Model: any) => new Model(db) }, { ownerId })),
  );
  await expect(make.tickets.create(db, { id: 1 })).rejects.toThrow(/unique/i);
  expect(await people.count()).toBe(1);

  const later = new Factory(PersonModel, (n) => ({
    name: 'Later',
    email: `${n}@example.com`,
    passwordHash: '',
  }));
  await later.createMany(db, 2);
  expect(await people.count()).toBe(3);
});

test('in a seed, a model with other services is refused', async () => {
  class Needy extends PersonModel {
    constructor(
      db: Database,
      readonly other: Date,
    ) {
      super(db);
    }
  }
  const factory = new Factory(Needy, () => ({ name: '', email: '', passwordHash: '' }));
  await expect(factory.create((await openDesk()).db)).rejects.toThrow('Needy needs more than the database');
});
