import { validate } from 'plinth-mvc';
import { moneyIn } from 'plinth-mvc/resources';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { money, orderQuery, workshop } from './workshop.js';

const titlesOf = ({ items }) => items.map(({ title }) => title).join(' ');

test('a list sorts text in any case, and empty values come last both ways, across pages', async () => {
  const { ann } = await workshop();
  for (const [title, cost] of [
    ['b', 900],
    ['A', null],
    ['C', 1000],
    ['d', null],
    ['E', -5],
  ] as const)
    await ann.orders.create({ title, cost });
  const pages = async (sort?: string) => {
    const all = await Promise.all([1, 2, 3, 4].map((page) => ann.orders.page({ sort, page, perPage: 2 })));
    return all.map(titlesOf).join('|');
  };
  expect(await pages()).toBe('E d|C A|b|');
  expect(await pages('title')).toBe('A b|C d|E|');
  expect(await pages('cost')).toBe('E b|C A|d|');
  expect(await pages('-cost')).toBe('C b|E d|A|');
  expect(await (await ann.orders.csv({ sort: '-cost' })).getBody().text()).toMatch(
    /,C,.*,b,.*,E,.*,d,.*,A,/s,
  );
});

test('a search and filters narrow a list together, and its links keep them', async () => {
  const { ann } = await workshop();
  const part = await ann.parts.create({ name: 'Bolt' });
  await ann.orders.create({ title: '100%', state: 'new', due: '2030-01-01', partIds: [part.id] });
  await ann.orders.create({ title: '1000', state: 'new', due: '2030-01-31' });
  await ann.orders.create({ title: 'Other', state: 'on-hold', due: '2030-02-01', partIds: [part.id] });
  const list = async (query: object) => ann.orders.list(await validate(orderQuery, query));
  expect(titlesOf(await list({ q: '0%' }))).toBe('100%');
  expect(titlesOf(await list({ due: { from: '2030-01-31', to: '2030-02-01' } }))).toBe('Other 1000');
  expect(await list({ due: {} })).toMatchObject({ total: 3, isFiltered: false });

  const found = await list({ q: '100', state: 'new', due: { to: '2030-01-31' }, partIds: part.id, page: 1 });
  expect([titlesOf(found), found.isFiltered]).toEqual(['100%', true]);
  expect(found.link({ sort: '-cost' })).toBe('?q=100&state=new&due%5Bto%5D=2030-01-31&partIds=1&sort=-cost');
  await expect(list({ sort: 'ownerId' })).rejects.toMatchObject({ status: 422 });
  expect((await list({ page: Number.MAX_SAFE_INTEGER })).items).toEqual([]);
});

test('a long list stops counting, and gives the same rows by its other plan', async () => {
  const { ann, db } = await workshop();
  const part = await ann.parts.create({ name: 'Bolt' });
  const rows = Array.from({ length: 1100 }, (_, n) => ({
    title: `${n}`,
    state: 'new',
    cost: n,
    ownerId: ann.id,
  }));
  await db
    .insertInto('orders' as never)
    .values(rows)
    .execute();
  await db.raw`insert into "orderParts" select id, ${part.id} from orders where cost < 1090`;
  const query = { state: 'new', partIds: part.id, sort: '-cost', perPage: 2 };
  const list = await ann.orders.list(query);
  expect([titlesOf(list), list.total, list.isCapped]).toEqual(['1089 1088', 1000, true]);
  expect(await ann.orders.list({ ...query, page: 100 })).toMatchObject({ total: 1090, isCapped: false });
  expect((await ann.orders.page(query)).total).toBe(1090);
});

test('a picker of many rows offers those that are chosen, and the first others', async () => {
  const { ann, db } = await workshop();
  const parts = Array.from({ length: 51 }, (_, n) => ({
    name: n < 2 ? 'A twin' : `Part ${n + 100}`,
    ownerId: ann.id,
  }));
  await db
    .insertInto('parts' as never)
    .values(parts)
    .execute();
  const { choices } = await ann.orders.editForm(await ann.orders.create({ title: 'A', partIds: [51] }));
  const labels = choices.partIds!.options.map(({ label }) => label);
  expect([choices.partIds!.isPartial, labels.length]).toEqual([true, 21]);
  expect(labels.slice(0, 4)).toEqual(['Part 150', 'A twin #1', 'A twin #2', 'Part 102']);
  expect(choices.state!.options).toEqual([
    { value: 'new', label: 'New' },
    { value: 'on-hold', label: 'On hold' },
  ]);
});

test('an amount is exact, and is never rounded', async () => {
  const unitsOf = (cost: unknown, schema = money) => validate(z.object({ cost: schema.input }), { cost });
  for (const [given, cost] of [
    ['12.5', 1250],
    [1.15, 115],
    ['-0.01', -1],
    ['-0', 0],
    ['.5', 50],
    ['1.2300', 123],
  ] as const)
    expect(await unitsOf(given)).toEqual({ cost });
  for (const wrong of ['1.005', '1e3', '', '.', '10000000000000', 0.1 + 0.2])
    await expect(unitsOf(wrong)).rejects.toMatchObject({ status: 422 });
  expect(await unitsOf('1.005', moneyIn('KWD'))).toEqual({ cost: 1005 });
  expect(await unitsOf('500', moneyIn('JPY'))).toEqual({ cost: 500 });
  expect(() => moneyIn('EURO')).toThrow('is no currency');
});
