import { PassThrough } from 'node:stream';
import { Compression, HttpResponse } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

const TEXT = 'All work and no play. '.repeat(200);

const answering = (respond: () => HttpResponse, entry = Compression as new () => Compression) =>
  serve((app) => app.router('web', {}, (r) => r.get('/', respond)), {
    middleware: [entry],
    publicDir: folderWith({ 'a.css': TEXT }),
  });

test.each([
  ['gzip, deflate, br, zstd', 'br'],
  ['gzip', 'gzip'],
  ['br;q=0.5, gzip', 'gzip'],
  ['gzip;q=0', null],
  ['identity', null],
  ['', null],
])('Accept-Encoding "%s" gets %s', async (accepted, encoding) => {
  const { url } = await answering(() => HttpResponse.text(TEXT));
  const response = await fetch(url, { headers: { 'Accept-Encoding': accepted } });
  expect([response.headers.get('Content-Encoding'), response.headers.get('Vary')]).toEqual([
    encoding,
    'Accept-Encoding',
  ]);
  expect(Number(response.headers.get('Content-Length')) < TEXT.length).toBe(encoding !== null);
  expect(await response.text()).toBe(TEXT);
});

test.each([
  ['a short body', () => HttpResponse.text('short')],
  ['an image', () => HttpResponse.text(TEXT).withHeader('Content-Type', 'image/png')],
  ['no-transform', () => HttpResponse.text(TEXT).withHeader('Cache-Control', 'no-transform')],
  [
    'an event stream',
    () =>
      HttpResponse.events(async function* () {
        yield { data: TEXT };
      }),
  ],
])('%s is left alone', async (_, respond) => {
  const { headers } = await (
    await answering(respond)
  ).http
    .get('/')
    .set('Accept-Encoding', 'gzip')
    .expect(200);
  expect(headers['content-encoding']).toBeUndefined();
});

test('the threshold can be set, and a strong ETag turns weak', async () => {
  const respond = () => HttpResponse.text('short').withHeader('ETag', '"1"');
  const { http } = await answering(respond, Compression.with({ threshold: 1 }));
  await http
    .get('/')
    .set('Accept-Encoding', 'gzip')
    .expect('Content-Encoding', 'gzip')
    .expect('ETag', 'W/"1"');
});

test('a file is compressed, its ranges are not, and its 304 varies as it does', async () => {
  const { http } = await answering(() => HttpResponse.empty());
  const ask = () => http.get('/a.css').set('Accept-Encoding', 'gzip');
  const { headers } = await ask().expect(200, TEXT).expect('Content-Encoding', 'gzip');
  await ask().set('Range', 'bytes=0-2').expect(206, 'All').expect('Content-Length', '3');
  await ask().set('If-None-Match', headers.etag!).expect(304).expect('Vary', 'Accept-Encoding');
});

test.each(['gzip', 'br'])(
  '%s passes each piece on at once, and closes the source of a client that leaves',
  async (encoding) => {
    const source = new PassThrough();
    source.write('first');
    const { url } = await answering(() =>
      HttpResponse.stream(source, { headers: { 'Content-Type': 'text/csv' } }),
    );
    const reader = (await fetch(url, { headers: { 'Accept-Encoding': encoding } })).body!.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    await reader.cancel();
    await expect.poll(() => source.destroyed, { timeout: 10_000 }).toBe(true);
  },
);
