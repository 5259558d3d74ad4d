import { validate } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { serveForm } from './typing.js';

const messageOf = (shape: z.ZodRawShape, value: unknown) =>
  validate(z.object(shape), value).catch((error) => error.message);
const kinds = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('cat'), n: z.int().meta({ title: 'Lives' }) }),
  z.object({ kind: z.literal('dog') }),
]);

test.each([
  [z.email(), 'a', 'X must be an email address, such as name@example.com.'],
  [z.url(), 'a', 'X must be a web address, such as https://example.com.'],
  [z.string().regex(/\d/), 'a', 'X is not in the right format.'],
  [z.iso.date(), 'a', 'X must be a date, such as 2030-01-31.'],
  [z.uuid(), 'a', 'X must be a valid UUID.'],
  [z.string().startsWith('b'), 'a', 'X must start with "b".'],
  [z.date().min(new Date('2030-01-31')), '2020-01-01', 'X must be 2030-01-31 or later.'],
  [z.date().max(new Date('2030-01-31T09:30Z')), '2040-01-01', 'X must be 2030-01-31 09:30 UTC or earlier.'],
  [z.number().multipleOf(0.05), 0.03, 'X must be a multiple of 0.05.'],
  [z.array(z.int()), [1, 'a'], 'Item 2 of X must be a number.'],
  [z.array(z.int().meta({ title: 'Score' })), [1, 'a'], 'Score 2 must be a number.'],
  [z.strictObject({}), { a: 1 }, 'X cannot have "a".'],
  [z.record(z.enum(['a']).or(z.email()), z.int()), { b: 1 }, 'B is not an allowed name.'],
  [z.xor([z.int(), z.number()]), 1, 'X is not valid.'],
  [kinds, { kind: 'eel' }, 'Kind must be cat or dog.'],
  [kinds, { kind: 'cat' }, 'Lives is required.'],
  [z.email('Invalid email'), 'a', 'Invalid email'],
  [z.string().regex(/\d/, 'Invalid code'), 'a', 'Invalid code'],
])('a message is a sentence about its field (%#)', async (x, value, message) => {
  expect(await messageOf({ x }, { x: value })).toBe(message);
});

test("every one of zod's formats gets a sentence", async () => {
  const formats = Object.entries({ ...z, ...z.iso }).flatMap(([name, make]: [string, any]) => {
    if (!/^[a-z]/.test(name) || typeof make !== 'function' || make.length !== 1) return [];
    try {
      const schema = make();
      if (schema instanceof Promise) schema.catch(() => {});
      return schema?._zod?.def.check === 'string_format' ? [z.string().check(schema)] : [];
    } catch {
      return [];
    }
  });
  expect(formats.length).toBeGreaterThan(25);
  for (const x of formats) expect(await messageOf({ x }, { x: 'a Z?' })).toMatch(/^X (must|is not) .*\.$/);
});

test('a title is the label, wherever it stands in the chain', async () => {
  const titled = z.string().meta({ title: 'ISBN' });
  const schemas = [
    titled.trim().min(1).optional(),
    titled.nullable().default('').readonly(),
    titled.transform(Number),
    z.lazy(() => titled),
    z.object({ x: titled }).partial().required().shape.x,
    z.string().meta({ title: 'Inner' }).optional().meta({ title: 'ISBN' }),
  ];
  for (const x of schemas) expect(await messageOf({ x }, { x: 1 })).toBe('ISBN must be text.');
});

test('a key of another row is named as that row', async () => {
  expect(
    await messageOf(
      { authorId: z.int(), category_ids: z.array(z.int()), paid: z.boolean() },
      { category_ids: 1 },
    ),
  ).toBe('Author is required. Categories must be a list. Paid is required.');
});

test.each([
  ['0', '2', '3'],
  ['0', '1767225600000', '1767225600001'],
  ['1767225599', '1767225600', '1767225601'],
])('of rows %s, %s and %s, the error is at the row as it was sent', async (...keys) => {
  const { post } = await serveForm();
  const shape = { rows: z.array(z.object({ ns: z.array(z.int()) })) };
  const rows = (...values: string[]) => keys.map((key, at) => [`rows[${key}][ns][5]`, values[at]]);
  expect((await post(shape, rows('1', 'x', '3'))).errors).toMatchObject([{ field: `rows.${keys[1]}.ns.5` }]);
  expect((await post(shape, rows('1', '2', '3'))).rows).toEqual([{ ns: [1] }, { ns: [2] }, { ns: [3] }]);
});

test.each([
  ['', z.string().email().optional(), undefined],
  [' ', z.string().trim().check(z.url()).optional(), undefined],
  ['', z.string().regex(/^\d+$/).default('7'), '7'],
  ['', z.email().transform(String).optional(), undefined],
  ['', z.string().email().nullish(), null],
  ['', z.string().regex(/^\d*$/).optional(), ''],
  ['', z.string().min(1).email().optional(), 'X is required.'],
  ['  ', z.string().min(1), 'X is required.'],
  ['\u200b', z.string().trim().min(1).optional(), 'X is required.'],
  ['\u3164\u00a0\r\n\u2800\ufeff', z.string().nonempty(), 'X is required.'],
  [' ', z.string().min(1).nullable(), null],
  [' ', z.number().nullable(), null],
  ['  ', z.string(), '  '],
  [' ', z.string().max(5).optional(), ' '],
  [' a\u200b', z.string().min(1), ' a\u200b'],
])('%j in a form is blank only where the schema wants more (%#)', async (text, x, expected) => {
  const outcome = await (await serveForm()).post({ x }, { x: text });
  expect(outcome.errors?.[0].message ?? outcome.x).toBe(expected);
});

test('a password of spaces is a password', async () => {
  const { post } = await serveForm();
  const secret = z.string().min(3);
  const typed = { password: '   ', current: '    ' };
  expect(await post({ password: secret, current: secret }, { ...typed, _secret: 'current' })).toEqual(typed);
  expect((await post({ password: secret }, { password: ' ' })).errors[0].message).toBe(
    'Password must have at least 3 characters.',
  );
});
