import { expect, test } from 'vitest';
import { workshop } from './workshop.js';

const NOT_FOUND = { status: 404 };
const FORBIDDEN = { status: 403 };
const problem = (code: string, field: string) => ({ status: 422, messages: [{ code, field }] });

test('a row that a user may not read is missing from every way to it', async () => {
  const { ann, bob } = await workshop();
  const { id } = await ann.orders.create({ title: 'Secret' });
  const note = await ann.notes.create({}, { orderId: id });
  const within = { orderId: id };
  for (const attempt of [
    () => bob.orders.find(id),
    () => bob.orders.file(id, 'scan'),
    () => bob.orders.editForm({ id }),
    () => bob.orders.update(id, { title: 'Mine' }),
    () => bob.orders.delete(id),
    () => bob.notes.find(note.id),
    () => bob.notes.list({}, within),
    () => bob.notes.csv({}, within),
    () => bob.notes.parentOf(within),
    () => bob.notes.create({}, within),
  ])
    await expect(attempt()).rejects.toMatchObject(NOT_FOUND);
  expect(await bob.orders.page({ q: 'Secret' })).toMatchObject({ items: [], total: 0 });
  expect((await bob.notes.page({})).total).toBe(0);
  expect(await bob.orders.deleteMany([id])).toBe(0);
  expect((await ann.orders.find(id)).title).toBe('Secret');
});

test('a child is found only under its own parent', async () => {
  const { ann } = await workshop();
  const [one, other] = [await ann.orders.create({ title: 'A' }), await ann.orders.create({ title: 'B' })];
  const { id } = await ann.notes.create({}, { orderId: one.id });
  await expect(ann.notes.find({ id, orderId: other.id })).rejects.toMatchObject(NOT_FOUND);
  expect(await ann.notes.deleteMany([id], { orderId: other.id })).toBe(0);
});

test('a hidden row is refused as a missing one is, and no picker or filter knows it', async () => {
  const { ann, bob, admin } = await workshop();
  const part = await ann.parts.create({ name: 'Hers' });
  for (const id of [part.id, 999]) {
    await expect(bob.orders.create({ title: 'A', mainId: id })).rejects.toMatchObject(
      problem('missing', 'mainId'),
    );
    await expect(bob.orders.create({ title: 'A', partIds: [id] })).rejects.toMatchObject(
      problem('missing', 'partIds'),
    );
  }
  expect((await bob.orders.newForm()).choices.partIds!.options).toEqual([]);

  const { id } = await bob.orders.create({ title: 'His' });
  await admin.orders.update(id, { mainId: part.id, partIds: [part.id] });
  expect(await bob.orders.find(id)).toMatchObject({ main: null, parts: [] });
  expect((await bob.orders.page({ partIds: part.id } as never)).total).toBe(0);
  expect(await (await bob.orders.csv({})).getBody().text()).not.toContain('Hers');
});

test('an edit keeps the links that its user cannot see', async () => {
  const { ann, bob, admin } = await workshop();
  const [hers, his] = [await ann.parts.create({ name: 'Hers' }), await bob.parts.create({ name: 'His' })];
  const order = await bob.orders.create({ title: 'His' });
  await admin.orders.update(order.id, { mainId: hers.id, partIds: [hers.id, his.id] });
  const { choices } = await bob.orders.editForm(order);
  expect(choices.mainId!.options.map(({ label }) => label)).toEqual([`#${hers.id}`, 'His']);

  await bob.orders.update(order.id, { mainId: hers.id, partIds: [] });
  expect(await admin.orders.find(order.id)).toMatchObject({
    main: { label: 'Hers' },
    parts: [{ label: 'Hers' }],
  });
});

test('a selection is deleted whole or not at all', async () => {
  const { ann } = await workshop();
  const [open, paid] = [
    await ann.orders.create({ title: 'A' }),
    await ann.orders.create({ title: 'B', isPaid: true }),
  ];
  expect([open.mayDelete, paid.mayDelete, paid.mayChange]).toEqual([true, false, false]);
  await expect(ann.orders.deleteMany([open.id, paid.id])).rejects.toMatchObject(FORBIDDEN);
  expect((await ann.orders.page({})).total).toBe(2);
  expect(await ann.orders.deleteMany([open.id, open.id, 999])).toBe(1);
});

test('of two edits at once, the second is judged by what the first has stored', async () => {
  const { ann, as } = await workshop();
  const { id } = await ann.orders.create({ title: 'A' });
  const tabs = [await as('ann'), await as('ann')];
  const results = await Promise.allSettled(tabs.map(({ orders }) => orders.update(id, { isPaid: true })));
  expect(results.map(({ status }) => status).toSorted()).toEqual(['fulfilled', 'rejected']);
});

test('of several who take a value at once, one gets it', async () => {
  const { ann, bob, admin } = await workshop();
  const results = await Promise.allSettled(
    [ann, bob, admin].map(({ orders }) => orders.create({ title: 'A', code: 'X' })),
  );
  const reasons = results.flatMap((result) => (result.status === 'rejected' ? result.reason : []));
  expect(reasons).toMatchObject([problem('taken', 'code'), problem('taken', 'code')]);
});

test.each([
  ['read', async () => false],
  ['read', () => undefined],
  ['create', async () => false],
  ['create', () => 1],
])('a policy whose %s gives no plain answer is a mistake, and allows nothing', async (rule, answer) => {
  const { as, rules } = await workshop();
  rules.policy = { ...rules.policy, [rule]: answer };
  const { orders } = await as('ann');
  const attempt = rule === 'read' ? orders.page({}) : orders.create({ title: 'A' });
  await expect(attempt).rejects.toMatchObject({ code: 'E_INVALID_RESOURCE' });
});

test('a hook that fails takes its row back', async () => {
  const { ann, rules } = await workshop();
  rules.onCreate = () => Promise.reject(new Error('No'));
  await expect(ann.orders.create({ title: 'A' })).rejects.toThrow('No');
  expect((await ann.orders.page({})).total).toBe(0);
});
