import { basicAuth, bearerAuth, defaultHeaders, FetchClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get, remote } from '../remote.js';

const client = new FetchClient();

test("a request's own header wins, and then the first middleware's", async () => {
  const { url, seen } = await remote();
  const both = client.with(
    defaultHeaders({ 'X-A': 'first', 'X-B': 'first' }),
    defaultHeaders({ 'X-B': 'second' }),
  );
  await both.send(get(url, { 'x-a': 'own' }));
  expect(seen[0]!.headers).toMatchObject({ 'x-a': 'own', 'x-b': 'first' });
});

test('Basic is UTF-8, and a token function is asked each time', async () => {
  const { url, seen } = await remote();
  await client.with(basicAuth('zoë', 'a:b')).send(get(url));
  await client.with(bearerAuth('fixed')).send(get(url));
  const renewing = client.with(bearerAuth(async () => `t${seen.length}`));
  await renewing.send(get(url));
  await renewing.send(get(url));
  expect(seen.map((one) => one.headers.authorization)).toEqual([
    'Basic em/DqzphOmI=',
    'Bearer fixed',
    'Bearer t2',
    'Bearer t3',
  ]);
});

test('credentials that cannot work are refused at once', () => {
  expect(() => basicAuth('a:b', 'c')).toThrow('colon');
  expect(() => basicAuth('a', undefined as never)).toThrow('needs a user name and a password');
  expect(() => bearerAuth('')).toThrow('is empty');
  expect(() => bearerAuth('a\r\nX-Other: 1')).toThrow('E_INVALID_HEADER');
});
