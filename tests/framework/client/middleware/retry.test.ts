import { Readable } from 'node:stream';
import { HttpRequest, HttpResponse } from 'plinth-mvc';
import { FakeClient, FetchClient, retry, throwOnError } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { failure, get, remote } from '../remote.js';

const quick = new FetchClient().with(retry({ delay: 0 }));
const failing = (status: number) => remote((response) => response.writeHead(status).end('no'));

test('a lost connection and a 503 are tried again, with the same body', async () => {
  const { url, seen } = await remote((response, _, count) =>
    count === 1 ? response.destroy() : response.writeHead(count === 2 ? 503 : 200).end(),
  );
  expect((await quick.send(new HttpRequest('PUT', url, { body: 'data' }))).getStatusCode()).toBe(200);
  expect(seen.map((one) => one.body)).toEqual(['data', 'data', 'data']);
});

test.each([
  ['a GET', 503, 3, (url: string) => get(url)],
  ['a GET', 404, 1, (url: string) => get(url)],
  ['a POST', 503, 1, (url: string) => new HttpRequest('POST', url)],
  [
    'a POST with a key',
    503,
    3,
    (url: string) => new HttpRequest('POST', url).withHeader('Idempotency-Key', 'k'),
  ],
  ['a stream', 503, 1, (url: string) => new HttpRequest('PUT', url, { body: Readable.from(['a']) })],
])('%s that gets %i is sent %i times', async (_, status, times, request) => {
  const { url, seen } = await failing(status);
  expect(await (await quick.send(request(url))).getBody().text()).toBe('no');
  expect(seen).toHaveLength(times);
});

test('it works outside throwOnError too', async () => {
  const { url, seen } = await failing(502);
  const client = new FetchClient().with(retry({ delay: 0, retries: 1 }), throwOnError());
  expect((await failure(client.send(get(url)))).status).toBe(502);
  expect(seen).toHaveLength(2);
});

test.each([
  [{ 'Retry-After': '7' }, 7000],
  [{ 'Retry-After': 'Tue, 05 Mar 2024 10:00:20 GMT', Date: 'Tue, 05 Mar 2024 10:00:00 GMT' }, 20_000],
  [{ 'Retry-After': 'Tue, 05 Mar 2024 10:00:20 GMT' }, 0],
])('%j sets the wait, which an abort ends', async (headers, expected) => {
  const controller = new AbortController();
  const fake = new FakeClient().on('GET', '/', new HttpResponse(429, { headers }));
  const client = fake.with(retry({ onRetry: ({ delay }) => controller.abort(delay) }));
  await expect(client.send(get('/'), { signal: controller.signal })).rejects.toBe(expected);
  expect(fake.requests).toHaveLength(1);
});

test('a server that asks for more than maxDelay is left alone', async () => {
  const fake = new FakeClient().on('GET', '/', new HttpResponse(429, { headers: { 'Retry-After': 31 } }));
  expect((await fake.with(retry()).send(get('/'))).getStatusCode()).toBe(429);
  expect(fake.requests).toHaveLength(1);
});

test('waits double up to maxDelay', async () => {
  const waits: number[] = [];
  const fake = new FakeClient().on('GET', '/', new HttpResponse(500, { headers: { 'Retry-After': 'soon' } }));
  await fake
    .with(retry({ retries: 4, delay: 4, maxDelay: 16, onRetry: ({ delay }) => waits.push(delay) }))
    .send(get('/'));
  expect([4, 8, 16, 16].map((most, at) => waits[at]! >= most / 2 && waits[at]! <= most)).toEqual([
    true,
    true,
    true,
    true,
  ]);
});
