import {
  Body,
  Controller,
  Post,
  Query,
  UploadedFile,
  uploadRules,
  validateBody,
  validateQuery,
} from 'plinth-mvc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { png } from '../../app/images.js';
import { serve } from '../harness.js';

async function checking(schema) {
  const { http } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => {
      r.get('/', (request) => validateQuery(request, schema));
      r.post('/', (request) => validateBody(request, schema));
    }),
  );
  return http;
}

const pet = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('cat'), v: z.int() }),
  z.object({ kind: z.literal('dog'), v: z.string() }),
]);

test.each([
  ['x=false', z.boolean(), false],
  ['x=on', z.boolean(), true],
  ['', z.boolean(), false],
  ['x=false&x=true', z.boolean(), true],
  ['', z.boolean().optional(), undefined],
  ['', z.boolean().default(true), true],
  ['x=false&x=true', z.literal(true), true],
  ['x=false&x=true', z.stringbool(), true],
  ['x=false&x=true', z.array(z.boolean()), [false, true]],
  ['x=1', z.array(z.int()), [1]],
  ['', z.array(z.string()), []],
  ['x[0]=1&x[2]=3', z.array(z.number()), [1, 3]],
  ['x=', z.number().optional(), undefined],
  ['x=', z.number().default(5), 5],
  ['x=', z.number().nullable(), null],
  ['x=', z.email().optional(), undefined],
  ['x=', z.enum(['a']).optional(), undefined],
  ['x=', z.string().optional(), ''],
  ['x=007', z.string(), '007'],
  ['x=a%0D%0Ab', z.string().max(3), 'a\nb'],
  ['x=-1.5e1', z.number(), -15],
  ['x=2', z.literal([1, 2]), 2],
  ['x=9007199254740993', z.bigint(), '9007199254740993'],
  ['x=2030-02-28T10:30', z.date(), '2030-02-28T10:30:00.000Z'],
  ['x=all', z.union([z.int(), z.literal('all')]), 'all'],
  ['x=3', z.int().transform((n) => n * 2), 6],
  ['x[a]=1', z.record(z.string(), z.int()), { a: 1 }],
  ['x[0][n]=1&x[0][other]=2', z.array(z.object({ n: z.int(), on: z.boolean() })), [{ n: 1, on: false }]],
  ['x[kind]=dog&x[v]=7', pet, { kind: 'dog', v: '7' }],
  ['x[kind]=cat&x[v]=7', pet, { kind: 'cat', v: 7 }],
])('"%s" converts by its schema, in a query and in a form (%#)', async (text, x, expected) => {
  const http = await checking(z.object({ x }));
  expect((await http.get(`/?${text}`)).body.data).toEqual({ x: expected });
  expect((await http.post('/').type('form').send(text)).body.data).toEqual({ x: expected });
});

test.each([
  ['x=', z.number(), 'X is required.'],
  ['x=0x10', z.number(), 'X must be a number.'],
  ['x=1.5', z.int(), 'X must be a whole number.'],
  ['x=0', z.number().positive(), 'X must be more than 0.'],
  ['x=maybe', z.boolean(), 'X must be true or false.'],
  ['x=2030-02-30', z.date(), 'X must be a date.'],
  ['x=c', z.enum(['a', 'b']), 'X must be a or b.'],
  ['x=false', z.literal(true), 'X must be true.'],
  ['', z.instanceof(UploadedFile).check(uploadRules({ types: [] })), 'X is required.'],
  ['x=a', z.instanceof(UploadedFile).check(uploadRules({ types: [] })), 'X is not valid.'],
  ['x=a&x=b', z.string(), 'X must be text.'],
  ['x=a', z.string().min(2, 'Longer, please.').regex(/\d/), 'Longer, please.'],
])('"%s" is refused with one plain message (%#)', async (text, x, message) => {
  const response = await (await checking(z.object({ x }))).get(`/?${text}`);
  expect(response.status).toBe(422);
  expect(response.body.messages).toEqual([{ type: 'error', message, field: 'x', code: expect.any(String) }]);
});

test('JSON keeps its own types, and XML is converted as text', async () => {
  const http = await checking(z.object({ n: z.int(), at: z.date().optional() }));
  expect((await http.post('/').send({ n: '1' })).status).toBe(422);
  expect((await http.post('/').send({ n: 1, at: '2030-01-01' })).body.data.at).toBe(
    '2030-01-01T00:00:00.000Z',
  );
  expect((await http.post('/').type('xml').send('<r><n>1</n></r>')).body.data).toEqual({ n: 1 });
  expect((await http.post('/')).body.messages[0].message).toBe('N is required.');
});

test("a strict schema does not see the form's own fields", async () => {
  const http = await checking(z.strictObject({ a: z.string() }));
  expect((await http.post('/').type('form').send('a=1&_csrf=t&_method=POST')).body.data).toEqual({ a: '1' });
});

test('files validate beside fields', async () => {
  const photo = z.instanceof(UploadedFile).check(uploadRules({ types: ['image/*'], maxSize: 100 }));
  const item = z.object({ n: z.int(), photo: photo.transform((file) => file.getSize()) });
  const http = await checking(
    z.object({ items: z.array(item), note: z.file().transform((file) => file.text()) }),
  );
  const send = (n: string, bytes: Buffer) =>
    http
      .post('/')
      .field('items[0][n]', n)
      .attach('items[0][photo]', bytes, 'a.png')
      .attach('note', Buffer.from('hi'), 'n.txt');

  expect((await send('1', png)).body.data).toEqual({ items: [{ n: 1, photo: png.length }], note: 'hi' });
  expect((await send('x', Buffer.concat([png, png]))).body.messages).toMatchObject([
    { field: 'items.0.n' },
    { field: 'items.0.photo', message: 'The file is larger than 100 bytes.' },
  ]);
});

test('any Standard Schema will do, and decorated parameters stand anywhere', async () => {
  const validate = async (value) =>
    value.ok ? { value: 'fine' } : { issues: [{ message: 'Not ok', path: [{ key: 'ok' }] }] };
  const schema = { '~standard': { version: 1 as const, vendor: 'test', validate } };
  @Controller()
  class Mixed {
    @Post('/{a}/{b:int}')
    run(@Body(schema) body: unknown, a: string, @Query(z.object({ q: z.int() })) query: unknown, b: number) {
      return [body, a, query, b];
    }
  }
  const { http } = await serve((app) => app.router('api', { renderer: 'json' }, (r) => r.controller(Mixed)));
  expect((await http.post('/x/2?q=3').send({ ok: true })).body.data).toEqual(['fine', 'x', { q: 3 }, 2]);
  expect((await http.post('/x/2?q=3').send({})).body.messages).toEqual([
    { type: 'error', message: 'Not ok', code: 'invalid', field: 'ok' },
  ]);
  expect(() => Body({} as never)(Mixed.prototype, 'run', 0)).toThrow(
    'Parameter 1 of Mixed.run needs a Standard Schema',
  );
});

test('JSON that is labelled as a form is refused, not read as no changes', async () => {
  const http = await checking(z.object({ title: z.string().optional() }));
  const response = await http.post('/').type('form').send('{ "title": "New", "tags": ["a"] }');
  expect(response.status).toBe(415);
  expect(response.body.messages[0].message).toContain('Content-Type: application/json');
});

test('null for an optional field is not called required', async () => {
  const http = await checking(z.object({ title: z.string().optional() }));
  expect((await http.post('/').send({ title: null })).body.messages[0].message).toBe('Title must be text.');
});
