import { conditionalCache, FetchClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get, remote } from '../remote.js';

async function cached(headers: Record<string, string>, maxSize?: number) {
  const page = { body: 'one' };
  const { url, seen } = await remote((response, request, count) => {
    const { 'if-none-match': etag, 'if-modified-since': date } = request.headers;
    const fresh = etag ? etag === headers.ETag : date !== undefined;
    const cookie = count === 1 ? { 'Set-Cookie': 'a=1' } : {};
    response.writeHead(fresh ? 304 : 200, { ...headers, ...cookie, 'X-Count': count }).end(page.body);
  });
  const client = new FetchClient().with(conditionalCache({ maxSize }));
  const send = (path = '', own = {}) => client.send(get(url + path, own));
  const asked = () => seen.map((one) => 'if-none-match' in one.headers || 'if-modified-since' in one.headers);
  return { page, send, asked };
}

test.each<Record<string, string>>([{ ETag: '"1"' }, { 'Last-Modified': 'Tue, 05 Mar 2024 10:00:00 GMT' }])(
  'with %j, a 304 gives the kept body under fresh headers',
  async (headers) => {
    const { send, asked } = await cached(headers);
    (await send()).getBody().close();
    await (await send()).getBody().getContents();
    const response = await send();
    expect([response.getStatusCode(), await response.getBody().getContents()]).toEqual([200, 'one']);
    expect([response.getHeaderLine('X-Count'), response.hasHeader('Set-Cookie')]).toEqual(['3', false]);
    expect(asked()).toEqual([false, true, true]);
  },
);

test('a changed resource replaces the kept one', async () => {
  const headers = { ETag: '"1"' };
  const { send, page } = await cached(headers);
  await send();
  [headers.ETag, page.body] = ['"2"', 'two'];
  expect([await (await send()).getBody().text(), await (await send()).getBody().text()]).toEqual([
    'two',
    'two',
  ]);
});

test("one user's response is never another's, and a caller's own condition gets its 304", async () => {
  const { send, asked } = await cached({ ETag: '"1"' });
  await send('', { 'X-Api-Key': 'ann' });
  await send('', { 'X-Api-Key': 'bob' });
  expect(asked()).toEqual([false, false]);
  expect((await send('', { 'X-Api-Key': 'ann', 'If-None-Match': '"1"' })).getStatusCode()).toBe(304);
});

test('no-store is not kept', async () => {
  const { send, asked } = await cached({ ETag: '"1"', 'Cache-Control': 'private, no-store' });
  await send();
  await send();
  expect(asked()).toEqual([false, false]);
});

test('past maxSize, the response that was used longest ago goes', async () => {
  const { send, page, asked } = await cached({ ETag: '"1"' }, 2500);
  page.body = 'x'.repeat(1000);
  for (const path of ['/a', '/b', '/a', '/c', '/a', '/b']) await send(path);
  expect(asked()).toEqual([false, false, true, false, true, false]);
});
