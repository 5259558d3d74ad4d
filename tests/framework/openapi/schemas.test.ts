import { Body, pageOf, Post, Query, Returns, UploadedFile } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { serve } from '../harness.js';
import { documentOf } from './support.js';

type Schema = Parameters<typeof Body>[0];

async function describeAction({
  body = z.object({}),
  query = z.object({}),
  answer = null,
}: {
  body?: Schema;
  query?: Schema;
  answer?: Schema | null;
}) {
  class Things {
    @Post('/')
    @Returns(answer)
    store(@Body(body) _body: unknown, @Query(query) _query: unknown) {}
  }
  const { paths, components } = await documentOf((r) => r.controller(Things));
  const { parameters, requestBody, responses } = paths['/'].post;
  const data = responses[200]?.content['application/json'].schema.properties.data;
  return { parameters, content: requestBody.content, data, schemas: components.schemas, Things };
}

const named = (name: string) => ({ $ref: `#/components/schemas/${name}` });

test('the query is described as the app reads it', async () => {
  const query = z
    .object({
      q: z.string(),
      page: z.int().default(1),
      tags: z.array(z.string()),
      range: z.object({ from: z.date() }).optional(),
    })
    .meta({ id: 'Search' });
  const { parameters, Things } = await describeAction({ query });
  expect(parameters).toMatchObject([
    { name: 'q', in: 'query', required: true },
    { name: 'page', required: false, schema: { type: 'integer', default: 1 } },
    { name: 'tags', schema: { type: 'array' } },
    { name: 'range', style: 'deepObject', schema: { properties: { from: { format: 'date-time' } } } },
  ]);
  const { http } = await serve((app) => app.controller(Things));
  await http.post('/?q=a&tags=x&tags=y&range[from]=2020-01-01T00:00:00Z').expect(204);
});

test('a date or an address gets an example, if it has none and that one is valid', async () => {
  const fields = {
    day: z.iso.date(),
    moment: z.iso.datetime(),
    email: z.email(),
    own: z.email().meta({ examples: ['ada@example.org'] }),
    inside: z.email().regex(/@shop\.example$/),
    short: z.email().max(10),
    minutes: z.iso.datetime({ precision: -1 }),
  };
  const { data } = await describeAction({ answer: z.object(fields) });
  expect(Object.keys(fields).map((name) => data.properties[name].examples)).toEqual([
    ['2030-01-31'],
    ['2030-01-31T09:30:00.000Z'],
    ['name@example.com'],
    ['ada@example.org'],
    undefined,
    undefined,
    undefined,
  ]);
});

test('a body with an optional upload is multipart, or JSON without it', async () => {
  const { content } = await describeAction({
    body: z.object({ title: z.string(), cover: z.instanceof(UploadedFile).refine(Boolean).optional() }),
  });
  expect(content['multipart/form-data'].schema.properties.cover).toEqual({
    type: 'string',
    format: 'binary',
  });
  expect(Object.keys(content['application/json'].schema.properties)).toEqual(['title']);
});

test.each([
  z.file(),
  z.array(z.instanceof(UploadedFile)),
  z.object({ file: z.file().meta({ id: 'Upload' }) }),
])('a body that needs an upload is multipart only: %#', async (upload) => {
  const { content } = await describeAction({ body: z.object({ upload }) });
  expect(Object.keys(content)).toEqual(['multipart/form-data']);
});

test('dates and bigints are described as the text that they are sent as', async () => {
  const { data } = await describeAction({ answer: z.object({ at: z.date(), count: z.bigint() }) });
  expect(data.properties).toMatchObject({
    at: { type: 'string', format: 'date-time' },
    count: { type: 'string' },
  });
});

test('a named schema is one component, or two where its input differs from its output', async () => {
  const colour = z.enum(['red', 'blue']).meta({ id: 'Colour' });
  const tag = z.object({ colour: colour.default('red') }).meta({ id: 'Tag' });
  const { data, content, schemas } = await describeAction({ body: tag, answer: pageOf(tag) });
  expect(Object.keys(schemas)).toEqual(['Notice', 'ErrorEnvelope', 'Tag', 'Colour', 'Tag2']);
  expect(data.properties.items.items).toEqual(named('Tag'));
  expect(content['application/json'].schema).toEqual(named('Tag2'));
  expect([schemas.Tag.required, schemas.Tag2.required]).toEqual([['colour'], undefined]);
});

test("a name that is the envelope's, or that OpenAPI does not allow, is changed", async () => {
  const answer = z.object({ a: z.string().meta({ id: 'Notice' }), b: z.int().meta({ id: 'a/b c' }) });
  expect((await describeAction({ answer })).data.properties).toEqual({
    a: named('Notice2'),
    b: named('a_b_c'),
  });
});

test('a recursive schema refers to itself', async () => {
  const tree = z.object({
    get children() {
      return z.array(tree);
    },
  });
  const { data, schemas } = await describeAction({ answer: tree, body: z.object({ tree }) });
  expect(data).toEqual(named('Schema'));
  expect(schemas.Schema.properties.children.items).toEqual(named('Schema'));
  expect(schemas.Schema2.properties.children.items).toEqual(named('Schema2'));
});

test('a schema that offers no JSON Schema is an error that names its action', async () => {
  const body = {
    '~standard': { version: 1, vendor: 'bare', validate: (value: unknown) => ({ value }) },
  } as const;
  await expect(describeAction({ body })).rejects.toThrow(/A schema of Things\.store cannot be described/);
});
