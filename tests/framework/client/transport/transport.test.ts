import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { HttpResponse, UploadedFile } from 'plinth-mvc';
import {
  baseUrl,
  decoders,
  encoders,
  FetchClient,
  retry,
  Transport,
  TransportSerializer,
} from 'plinth-mvc/client';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import { folderWith, serve } from '../../harness.js';
import { failure, remote } from '../remote.js';

const client = new FetchClient();
const answering = (body: string | Buffer, status = 200, headers = {}) =>
  remote((response) => response.writeHead(status, headers).end(body));

describe('encoders and decoders', () => {
  const sent = [
    ['json', encoders.json, { n: 1n, a: null }, 'application/json', '{"n":"1","a":null}'],
    [
      'form',
      encoders.form,
      { a: { b: 'ö &' } },
      'application/x-www-form-urlencoded',
      'a%5Bb%5D=%C3%B6%20%26',
    ],
    ['raw', encoders.raw, 'as is', undefined, 'as is'],
    [
      'stream',
      encoders.stream,
      {
        async *[Symbol.asyncIterator]() {
          yield 'ab';
        },
      },
      'application/octet-stream',
      'ab',
    ],
    ['empty', encoders.empty, undefined, undefined, ''],
    ['contentType', encoders.contentType('text/x', encoders.json), [1], 'text/x', '[1]'],
  ] as const;
  const read = [
    ['json', decoders.json, '\uFEFF{"a":1,"__proto__":{}}', JSON.stringify, '{"a":1}'],
    ['form', decoders.form, 'a[]=1&b=K%C3%B6ln', JSON.stringify, '{"a":["1"],"b":"Köln"}'],
    ['envelope', decoders.envelope, '{"status":"success","data":7,"messages":[]}', JSON.stringify, '7'],
    ['raw', decoders.raw, 'text', String, 'text'],
    ['stream', decoders.stream, 'text', (out: Readable) => text(out), 'text'],
    ['response', decoders.response, 'text', (out: HttpResponse) => out.getBody().text(), 'text'],
    ['file', decoders.file, 'text', (out: any) => text(out.stream()), 'text'],
  ] as const;

  describe.each(sent)('%s out', (_, encoder, body, type, wire) => {
    test.each(read)('%s back', async (_, decoder, answer, show, expected) => {
      const { url, seen } = await answering(answer);
      const result = await new Transport<any, any>(client, { encoder, decoder }).send({
        method: 'POST',
        uri: url,
        body,
      });
      expect([seen[0]!.headers['content-type'], seen[0]!.body]).toEqual([type, wire]);
      expect(await show(result)).toBe(expected);
    });
  });

  test('the presets pair them', async () => {
    const { url } = await remote((response, { body }) => response.end(body));
    const call = { method: 'POST', uri: url };
    expect(await Transport.json(client).send({ ...call, body: { a: 1 } })).toEqual({ a: 1 });
    expect(await Transport.json(client).send(call)).toBeNull();
    expect(await Transport.form(client).send({ ...call, body: { a: [1] } })).toEqual({ a: ['1'] });
    expect(await Transport.raw(client).send({ ...call, body: Buffer.from('é') })).toBe('é');
  });

  test("a call's own Accept and Content-Type win", async () => {
    const { url, seen } = await answering('1');
    const headers = { Accept: 'application/hal+json', 'Content-Type': 'application/merge-patch+json' };
    await Transport.json(client).send({ method: 'PATCH', uri: url, body: {}, headers });
    await Transport.json(client).send({ method: 'GET', uri: url });
    expect(seen.map((one) => [one.headers.accept, one.headers['content-type']])).toEqual([
      Object.values(headers),
      ['application/json', undefined],
    ]);
  });
});

describe('errors', () => {
  test('an error status throws, except for the whole response', async () => {
    const call = { method: 'GET', uri: (await answering('{}', 404)).url };
    expect((await failure(Transport.json(client).send(call))).status).toBe(404);
    expect((await failure(Transport.download(client).send(call))).status).toBe(404);
    expect((await Transport.response(client).send(call)).getStatusCode()).toBe(404);
  });

  test('a page in place of JSON says so, and keeps the response', async () => {
    const { url } = await answering('<h1>Log in</h1>', 200, { 'Content-Type': 'text/html' });
    const error = await failure(Transport.json(client).send({ method: 'GET', uri: url }));
    expect(error.message).toMatch(/E_INVALID_RESPONSE.*text\/html that is no valid JSON/);
    expect(await error.response.getBody().text()).toBe('<h1>Log in</h1>');
  });
});

describe('against a Plinth app', () => {
  async function api() {
    let attempts = 0;
    const { url } = await serve((app) =>
      app.router('api', { renderer: 'json' }, (r) => {
        r.get('/users/{id:int}', (request, context) =>
          request.params.id === 7 ? { id: 7, joined: new Date(0) } : context.error(404, 'No such user.'),
        );
        r.get('/plain', () => HttpResponse.json({ id: 7 }));
        r.put('/upload', async (request) => {
          const { files } = (await request.getUploadedFiles()) as { files: UploadedFile[] };
          if (++attempts === 1) return HttpResponse.empty(503);
          const described = files.map(async (file) => [
            file.getClientFilename(),
            file.getClientMediaType(),
            await file.getStream().text(),
          ]);
          return { fields: await request.getParsedBody(), files: await Promise.all(described) };
        });
      }),
    );
    return client.with(baseUrl(url), retry({ delay: 0 }));
  }
  const parts = { encoder: encoders.json, decoder: decoders.envelope };
  const user = (id: number) => ({ method: 'GET', uri: '/users/{id}', uriParameters: { id } });

  test('the envelope gives its data, or throws its messages', async () => {
    const transport = new Transport(await api(), parts);
    expect(await transport.send(user(7))).toMatchObject({ id: 7 });
    expect(await failure(transport.send(user(8)))).toMatchObject({
      status: 404,
      messages: [{ message: 'No such user.' }],
    });
    await expect(transport.send({ method: 'GET', uri: '/plain' })).rejects.toThrow('no envelope');
  });

  test('withOutputType converts and types the result, or names the fields that do not fit', async () => {
    const transport = new Transport(await api(), parts);
    const result = await transport.withOutputType(z.object({ joined: z.coerce.date() })).send(user(7));
    expectTypeOf(result).toEqualTypeOf<{ joined: Date }>();
    expect(result).toEqual({ joined: new Date(0) });

    const error = await failure(transport.withOutputType(z.object({ id: z.string() })).send(user(7)));
    expect(error).toMatchObject({ code: 'E_INVALID_RESPONSE', messages: [{ field: 'id' }] });
  });

  test('multipart carries nested fields and files of each kind, also when it is sent again', async () => {
    const path = join(folderWith({ 'a.csv': 'on disk' }), 'a.csv');
    const files = [
      new File(['in memory'], 'Übersicht "東京"\r\n.pdf', { type: 'application/pdf' }),
      new File([await openAsBlob(path)], 'a.csv'),
      new UploadedFile({ path, clientFilename: 'b', clientMediaType: 'text/x' }),
    ];
    const transport = new Transport(await api(), { ...parts, encoder: encoders.multipart });
    expect(
      await transport.send({
        method: 'PUT',
        uri: '/upload',
        body: { a: { b: ['é', 2] }, none: null, files },
      }),
    ).toEqual({
      fields: { a: { b: ['é', '2'] } },
      files: [
        ['Übersicht "東京"\r\n.pdf', 'application/pdf', 'in memory'],
        ['a.csv', 'text/csv', 'on disk'],
        ['b', 'text/x', 'on disk'],
      ],
    });
    await expect(
      transport.send({ method: 'PUT', uri: '/upload', body: { a: Buffer.from('a') } }),
    ).rejects.toThrow('new File');
  });
});

test('a serializer of your own writes, reads and converts', async () => {
  class Wrapping extends TransportSerializer {
    override serialize = (value: unknown) => super.serialize({ wrapped: value });
    override deserialize = (json: string) => super.deserialize(json.toUpperCase());
    override convert = (value: any, schema: any) => super.convert<any>(value.WRAPPED, schema);
  }
  const { url } = await remote((response, { body }) => response.end(body));
  const transport = Transport.json(client, { serializer: new Wrapping() }).withOutputType(z.string());
  expect(await transport.send({ method: 'POST', uri: url, body: 'a' })).toBe('A');
});
