import { isReferenceViolation } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { CategoryModel, make, openDesk } from './desk.js';

test('each kind of relation loads, with one query each, and a missing row is null or an empty list', async () => {
  const { db, tickets, queries } = await openDesk();
  const [first, second] = await make.tickets.createMany(db, 2, (n) => ({
    helperId: n === 1 ? make.people : null,
  }));
  const replies = await make.replies.createMany(db, 2, { ticketId: first!.id, meta: { a: [1] } });
  const categories = await make.categories.createMany(db, 2);
  await tickets.attach(first!.id, 'categories', [2, 1]);

  queries.length = 0;
  const all = await tickets.all({
    with: { owner: true, helper: true, replies: true, reply: true, categories: true },
    count: { replies: true, categories: true },
  });
  expect(all).toEqual([
    {
      ...first,
      owner: { id: 1, name: 'Person 1' },
      helper: { email: '2@example.com' },
      replies,
      reply: { id: 1 },
      categories,
      repliesCount: 2,
      categoriesCount: 2,
    },
    {
      ...second,
      owner: { id: 3, name: 'Person 3' },
      helper: null,
      replies: [],
      reply: null,
      categories: [],
      repliesCount: 0,
      categoriesCount: 0,
    },
  ]);
  expect(queries).toHaveLength(8);
  expect(await new CategoryModel(db).find(1, { with: { tickets: true } })).toMatchObject({
    tickets: [{ subject: 'Ticket 1' }],
  });
});

test('a nested relation loads, also through a column that is not shown, and an account shows only its name', async () => {
  const { db, tickets } = await openDesk();
  const { ticketId, authorId } = await make.replies.create(db);
  const author = { id: authorId, name: `Person ${authorId}` };
  const ticket = await tickets.findOrFail(ticketId, {
    with: { replies: { with: { author: true } }, reply: { with: { author: true } } },
  });
  expect([ticket.replies[0]!.author, ticket.reply]).toEqual([author, { id: 1, author }]);
  expect(JSON.stringify(ticket)).not.toMatch(/hash|@/);
});

test("a relation's condition, order and limit hold for each row, and its values keep their types", async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.createMany(db, 2);
  await make.categories.createMany(db, 3);
  await make.replies.createMany(db, 8, (n) => ({ ticketId: (n % 2) + 1, isPublic: n !== 8, meta: { n } }));
  for (const id of [1, 2]) await tickets.attach(id, 'categories', [1, 2, 3]);
  const where = { isPublic: true };
  const all = await tickets.all({
    with: {
      replies: { where, orderBy: '-id', limit: 2 },
      reply: { orderBy: '-id' },
      categories: {
        where: (row) => row.or([row('id', '=', 1), row('id', '=', 3)]),
        orderBy: '-name',
        limit: 1,
      },
      owner: { where: { id: 2 } },
    },
    count: { replies: { where } },
  });
  expect(all).toMatchObject([
    {
      replies: [{ id: 6, isPublic: true, meta: { n: 6 } }, { id: 4 }],
      reply: { id: 8 },
      categories: [{ id: 3 }],
      owner: null,
      repliesCount: 3,
    },
    {
      replies: [{ id: 7 }, { id: 5 }],
      reply: { id: 7 },
      categories: [{ id: 3 }],
      owner: { id: 2 },
      repliesCount: 4,
    },
  ]);
  expect(Object.keys(all[0]!.replies[0]!)).toEqual(['id', 'ticketId', 'authorId', 'isPublic', 'meta']);
});

test('it is one query for more rows than a statement has values, and none for no rows', async () => {
  const { db, tickets, queries } = await openDesk();
  await make.replies.create(db);
  const rows = Array.from({ length: 70_000 }, (_, at) => ({ id: 70_000 - at }));
  const loaded = await tickets.load(rows, { count: { replies: true } });
  expect([loaded.at(-1), rows.at(-1)]).toEqual([{ id: 1, repliesCount: 1 }, { id: 1 }]);
  await tickets.load([], { with: { replies: { with: { author: true } } } });
  expect(queries).toHaveLength(1);
});

test('a mistake in what is asked for is named, with or without rows', async () => {
  const { tickets } = await openDesk();
  await expect(tickets.all({ with: { replys: true } } as never)).rejects.toThrow(
    /no relation named replys.*replies/s,
  );
  await expect(tickets.load([{ id: 1 }], { with: { owner: true } })).rejects.toThrow(
    'need the column ownerId',
  );
  await expect(tickets.all({ with: { replies: { limit: -1 } } })).rejects.toThrow('whole number');
  await expect(tickets.attach(1, 'replies' as never, [1])).rejects.toThrow('Only a manyToMany()');
});

test('attach, detach and sync change only what differs, of that row, and all or nothing', async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.createMany(db, 2);
  await make.categories.createMany(db, 4);
  const links = () => db.raw`select id, "ticketId", "categoryId" from "ticketCategories" order by id`;
  await tickets.attach(2, 'categories', [1]);
  await tickets.attach(1, 'categories', [1, '1', 2]);
  await tickets.attach(1, 'categories', [2, 3]);
  await tickets.detach(1, 'categories', [1, 'abc']);
  await tickets.sync('1', 'categories', ['3', 4]);
  const expected = [
    { id: 1, ticketId: 2, categoryId: 1 },
    { id: 4, ticketId: 1, categoryId: 3 },
    { id: 5, ticketId: 1, categoryId: 4 },
  ];
  expect(await links()).toEqual(expected);

  await expect(tickets.sync(1, 'categories', [1, 99])).rejects.toSatisfy(isReferenceViolation);
  await expect(tickets.sync(99, 'categories', [])).rejects.toMatchObject({ status: 404 });
  expect(await links()).toEqual(expected);
});

test('one link that is made from both sides at once is made once', async () => {
  const { db, tickets } = await openDesk();
  await db.raw`create unique index pairs on "ticketCategories" ("ticketId", "categoryId")`;
  await make.tickets.create(db);
  for (const { id } of await make.categories.createMany(db, 10))
    await Promise.all([
      tickets.attach(1, 'categories', [id]),
      new CategoryModel(db).attach(id, 'tickets', [1]),
    ]);
  expect(await tickets.find(1, { count: { categories: true } })).toMatchObject({ categoriesCount: 10 });
});

test('of several syncs at once, one holds whole', async () => {
  const { db, tickets } = await openDesk();
  await make.tickets.create(db);
  await make.categories.createMany(db, 6);
  const sets = [
    [1, 2],
    [3, 4],
    [5, 6],
    [1, 2],
  ];
  await Promise.all(sets.map((ids) => tickets.sync(1, 'categories', ids)));
  const { categories } = await tickets.findOrFail(1, { with: { categories: true } });
  expect(sets).toContainEqual(categories.map(({ id }) => id));
});
