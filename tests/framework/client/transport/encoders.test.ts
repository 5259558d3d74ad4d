import { decoders, encoders, FetchClient, Transport, type Encoder } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { remote } from '../remote.js';

async function nullSentBy(encoder: Encoder<null>, method = 'POST') {
  const { url, seen } = await remote();
  const transport = new Transport(new FetchClient(), { encoder, decoder: decoders.raw });
  await transport.send({ method, uri: url, body: null });
  return [seen[0]!.body, seen[0]!.headers['content-type']];
}

test.each(['form', 'multipart', 'raw', 'stream', 'empty'] as const)(
  'null is no body for %s',
  async (name) => {
    expect(await nullSentBy(encoders[name])).toEqual(['', undefined]);
  },
);

test('no body has no type', async () => {
  expect(await nullSentBy(encoders.contentType('text/csv', encoders.raw))).toEqual(['', undefined]);
});

test('JSON sends null, unless the method takes no body', async () => {
  expect(await nullSentBy(encoders.json)).toEqual(['null', 'application/json']);
  expect(await nullSentBy(encoders.json, 'GET')).toEqual(['', undefined]);
});

test("an app's own encoder is asked about null", async () => {
  const yaml = encoders.contentType<null>('text/yaml', (request) => request.withBody('~'));
  expect(await nullSentBy(yaml)).toEqual(['~', 'text/yaml']);
});
