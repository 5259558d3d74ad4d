import fc from 'fast-check';
import { validate } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { orderInput, upload, workshop } from './workshop.js';

type Shop = Awaited<ReturnType<typeof workshop>>;

/** Sends the form under the preview as it is drawn, with these answers. */
async function start({ imports }: Shop['ann'], id: string, readings = {}) {
  const columns = Object.fromEntries(
    (await imports.preview(id)).fields.map(({ key, column }) => [key, column]),
  );
  await imports.settle(id, { columns, readings, start: true });
}

async function importAll({ app }: Shop, user: Shop['ann'], file: string | Uint8Array) {
  const id = await user.imports.begin('orders', upload(file));
  await start(user, id);
  await app.jobs.run();
  return user.imports.find(id);
}

async function rowsOf({ orders }: Shop['ann']) {
  return (await orders.page({ perPage: 100 })).items.toReversed();
}

test.each([
  ['en', 'America/New_York'],
  ['de', 'Europe/Berlin'],
])('an export in %s imports back to the same values', async (language, zone) => {
  const shop = await workshop();
  const ann = await shop.as('ann', language, zone);
  const names = ['Twin', 'Twin', 'a, b; c', '#2', 'Nut #1', '=cmd', '007', 'twin', ' spaced '];
  for (const name of names) await ann.parts.create({ name });
  const piece = fc.constantFrom(
    'a',
    'Ü',
    '😀',
    '"',
    "'",
    ',',
    ';',
    '\n',
    '\t',
    '=',
    '-',
    '@',
    ' ',
    '007',
    '1.234',
    'sep=',
  );
  const text = fc.string({ unit: piece, minLength: 1, maxLength: 6 }).filter((each) => each.trim() !== '');
  const part = fc.integer({ min: 1, max: names.length });
  // The clocks of both zones show some of these times twice.
  const autumn = fc.constantFrom(
    '2030-10-27T00:30:00Z',
    '2030-10-27T01:30:00Z',
    '2030-11-03T05:30:00Z',
    '2030-11-03T06:30:00Z',
  );
  const order = fc.record({
    title: text,
    remark: fc.option(text),
    state: fc.constantFrom('new', 'on-hold'),
    cost: fc.option(
      fc.oneof(
        fc.maxSafeInteger().map((n) => `${n % 1e12}.05`),
        fc.constant('1234.00'),
      ),
    ),
    weight: fc.option(fc.constantFrom(1.234, -1234, 0.1 + 0.2, 1e21, 1e-7, 0)),
    isPaid: fc.option(fc.boolean()),
    due: fc.option(fc.constantFrom('2030-01-02', '0001-12-31', '9999-02-01')),
    seen: fc.option(fc.oneof(autumn, fc.constantFrom('2030-01-02T03:04:05.678Z', '2030-06-01T00:00:00Z'))),
    mainId: fc.option(part),
    partIds: fc.uniqueArray(part, { maxLength: 3 }),
  });
  for (const values of fc.sample(order, { seed: 17, numRuns: 50 }))
    await ann.orders.create(await validate(orderInput, values));

  const file = await (await ann.orders.csv({})).getBody().bytes();
  const reader = await shop.as('ann', language, 'Asia/Tokyo');
  expect(await importAll(shop, reader, file)).toMatchObject({ status: 'done', added: 50, problems: [] });
  const rows = (await rowsOf(ann)).map((row) => ({ ...row, id: 0 }));
  expect(rows.slice(50).toReversed()).toEqual(rows.slice(0, 50));
});

test('an ambiguous date is asked about, unless another row of its column settles it', async () => {
  const shop = await workshop();
  const { ann } = shop;
  const id = await ann.imports.begin('orders', upload('Title;Due;Weight\nA;01/02/2030;1.250'));
  expect((await ann.imports.preview(id)).questions).toMatchObject([
    { header: 'Weight', example: '1.250' },
    { header: 'Due', options: [{ label: 'February 1, 2030' }, { label: 'January 2, 2030' }] },
  ]);
  await expect(start(ann, id, { 2: ',' })).rejects.toMatchObject({ messages: [{ field: 'readings.1' }] });
  await start(ann, id, { 1: 'mdy', 2: ',' });
  await importAll(shop, ann, 'Title;Due;Weight\nB;01/02/2030;1.250\nC;13/02/2030;0.5');
  expect(
    (await rowsOf(ann))
      .map(({ title, due, weight }) => `${title} ${due} ${weight}`)
      .toSorted((a, b) => a.localeCompare(b)),
  ).toEqual(['A 2030-01-02 1250', 'B 2030-02-01 1.25', 'C 2030-02-13 0.5']);
});

test('refused rows come back with their reasons, and import once they are mended', async () => {
  const shop = await workshop();
  const { ann, bob } = shop;
  await bob.parts.create({ name: 'His' });
  const lines = [
    'title,code,cost,main',
    'Good,X,5 €,',
    'Twice,X,,',
    ',Y,1.2345,',
    'Hidden,,,His',
    'Split,,12,50,0',
    'Zero\0,,$5,',
  ];
  const run = await importAll(shop, ann, lines.join('\n'));
  expect(run).toMatchObject({ status: 'done', total: 6, added: 1, refused: 5 });
  expect(run.problems).toEqual([
    { line: 3, reason: 'Code is already taken.' },
    { line: 4, reason: 'Title is required. Cost must be an amount with at most 2 decimals, such as 12.50.' },
    { line: 5, reason: 'Main: there is no "His".' },
    { line: 6, reason: 'This row has more cells than the header.' },
    { line: 7, reason: expect.stringContaining('Cost: "$5" cannot be read as a number.') },
  ]);

  const refused = await (await ann.imports.refusedRows(run.id)).getBody().text();
  expect(await importAll(shop, ann, refused.replace('Twice,X', 'Twice,Z'))).toMatchObject({
    added: 1,
    refused: 4,
  });
  expect(await rowsOf(ann)).toMatchObject([
    { title: 'Good', cost: '5.00' },
    { title: 'Twice', code: 'Z' },
  ]);
});

test('an import that is interrupted, or started twice, adds each row once', async () => {
  const { app, ann, rules } = await workshop();
  const titles = Array.from({ length: 90 }, (_, n) => `Row ${n}`);
  const id = await ann.imports.begin('orders', upload(['Title', ...titles].join('\n')));
  await Promise.all([start(ann, id), start(ann, id)]);
  rules.onCreate = ({ title }) => title === 'Row 70' && Promise.reject(new Error('Cut off'));
  await expect(app.jobs.run()).rejects.toThrow('Cut off');
  expect(await ann.imports.find(id)).toMatchObject({ status: 'running', added: 50 });

  rules.onCreate = () => {};
  await app.jobs.run({ after: 3600 });
  expect(await ann.imports.find(id)).toMatchObject({ status: 'done', added: 90 });
  expect((await rowsOf(ann)).map(({ title }) => title)).toEqual(titles);
});

test('an import is open only to its user, and is forgotten after a day', async () => {
  const shop = await workshop();
  const { app, ann, admin, as } = shop;
  const { id } = await importAll(shop, ann, 'Title\nA');
  for (const method of ['find', 'preview', 'refusedRows'] as const)
    await expect(admin.imports[method](id)).rejects.toMatchObject({ status: 404 });
  await expect((await as(null)).imports.describe('orders')).rejects.toMatchObject({ status: 403 });
  for (const table of ['parts', 'users', 'constructor'])
    await expect(admin.imports.describe(table)).rejects.toMatchObject({ status: 404 });

  await app.jobs.run({ after: 24 * 3600 + 1 });
  await expect(ann.imports.find(id)).rejects.toMatchObject({ status: 404 });
});

test('a file that is no table, or too long, is an error of its field', async () => {
  const { ann } = await workshop();
  for (const [file, message] of [
    ['%PDF-1.7', 'cannot be read'],
    [`Title${'\nA'.repeat(100_001)}`, 'more than 100,000 rows'],
  ])
    await expect(ann.imports.begin('orders', upload(file!))).rejects.toMatchObject({
      messages: [{ field: 'file', message: expect.stringContaining(message!) }],
    });
});

test("a table's header is found by its fields' names", async () => {
  const shop = await workshop();
  await importAll(shop, shop.ann, 'Orders of May\nFor the workshop\nTitle\nOne\nTwo');
  expect(await rowsOf(shop.ann)).toMatchObject([{ title: 'One' }, { title: 'Two' }]);
});
