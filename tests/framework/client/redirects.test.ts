import { Readable } from 'node:stream';
import { HttpRequest } from 'plinth-mvc';
import { FetchClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get, remote } from './remote.js';

const client = new FetchClient();
const redirecting = (status: number, Location: string) =>
  remote((response, { url }) => (url === '/' ? response.writeHead(status, { Location }) : response).end());

test.each([
  [301, 'POST', 'GET', ''],
  [302, 'PUT', 'PUT', 'data'],
  [303, 'PUT', 'GET', ''],
  [307, 'POST', 'POST', 'data'],
  [308, 'POST', 'POST', 'data'],
])('a %i after %s goes on with %s', async (status, first, method, body) => {
  const { url, seen } = await redirecting(status, '/next');
  await client.send(new HttpRequest(first, url, { body: 'data', headers: { 'Content-Type': 'text/csv' } }));
  expect(seen[1]).toMatchObject({ url: '/next', method, body });
  expect(seen[1]!.headers['content-type']).toBe(body ? 'text/csv' : undefined);
});

test('credentials follow a redirect on their own origin only', async () => {
  const headers = { Authorization: 'a', Cookie: 'b=1', 'X-Api-Key': 'c', Accept: 'text/csv' };
  const [same, other] = [await redirecting(302, '/next'), await remote()];
  await client.send(get(same.url, headers));
  await client.send(get((await redirecting(302, other.url)).url, headers));

  expect(same.seen[1]!.headers).toMatchObject({ authorization: 'a', cookie: 'b=1', 'x-api-key': 'c' });
  const { authorization, cookie, 'x-api-key': key, accept } = other.seen[0]!.headers;
  expect([authorization, cookie, key, accept]).toEqual([undefined, undefined, undefined, 'text/csv']);
});

test('a Location in raw UTF-8 is followed', async () => {
  const { url, seen } = await redirecting(302, Buffer.from('/köln').toString('latin1'));
  await client.send(get(url));
  expect(seen[1]!.url).toBe('/k%C3%B6ln');
});

test('onRedirect sees each address and can refuse it', async () => {
  const { url, seen } = await redirecting(302, '/next');
  const onRedirect = (to: unknown) => {
    throw new Error(`Not to ${String(to)}`);
  };
  await expect(client.send(get(url), { onRedirect })).rejects.toThrow(`Not to ${url}/next`);
  expect(seen).toHaveLength(1);
});

test('a loop ends at maxRedirects, and 0 gives the redirect itself', async () => {
  const { url, seen } = await redirecting(302, '/');
  await expect(client.send(get(url), { maxRedirects: 3 })).rejects.toThrow('more than 3 times');
  expect(seen).toHaveLength(4);
  expect((await client.send(get(url), { maxRedirects: 0 })).getStatusCode()).toBe(302);
});

test('a redirect out of HTTP, or of a stream that cannot be sent again, is an error', async () => {
  await expect(client.send(get((await redirecting(302, 'data:,a')).url))).rejects.toThrow('E_BAD_REDIRECT');
  const upload = new HttpRequest('PUT', (await redirecting(307, '/next')).url, {
    body: Readable.from(['a']),
  });
  await expect(client.send(upload)).rejects.toThrow(/E_BAD_REDIRECT.*streamed/);
});

test("an address's credentials follow an absolute redirect on their own origin only", async () => {
  const other = await remote();
  const own = await remote((response, { headers }, count) =>
    response.writeHead(302, { Location: count === 1 ? `http://${headers.host}/next` : other.url }).end(),
  );
  await client.send(get(own.url.replace('//', '//ann:secret@')));
  expect(own.seen[1]!.headers.authorization).toBe(`Basic ${btoa('ann:secret')}`);
  expect(other.seen[0]!.headers.authorization).toBeUndefined();
});

test('redirectCookies sends what a chain sets back to its host, and then forgets it', async () => {
  const { url, seen } = await remote((response, _, count) => {
    const steps = [
      {
        Location: url.replace('127.0.0.1', 'localhost'),
        'Set-Cookie': ['a=%201', 'b=2', 'c=3; Secure', 'd=4'],
      },
      { Location: url, 'Set-Cookie': 'e=5; Domain=127.0.0.1' },
      { Location: '/', 'Set-Cookie': ['a=6', 'b=; Max-Age=0', `d=; Expires=${new Date(0).toUTCString()}`] },
    ];
    response.writeHead(count > 3 ? 200 : 302, steps[count - 1]).end();
  });
  await client.send(get(url), { redirectCookies: true });
  await client.send(get(url), { redirectCookies: true });
  expect(seen.map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    undefined,
    'a=%201; b=2; d=4',
    'a=6',
    undefined,
  ]);
});

test.each([
  [true, 'theme=dark; id=new'],
  [undefined, 'id=old; theme=dark'],
])("with redirectCookies %s, the caller's own cookies become %s", async (redirectCookies, cookie) => {
  const { url, seen } = await remote((response, _, count) =>
    response.writeHead(count > 1 ? 200 : 302, { Location: '/', 'Set-Cookie': 'id=new' }).end(),
  );
  await client.send(get(url, { Cookie: 'id=old; theme=dark' }), { redirectCookies });
  expect(seen[1]!.headers.cookie).toBe(cookie);
});
