import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { HttpRequest } from 'plinth-mvc';
import { FetchClient } from 'plinth-mvc/client';
import { afterEach, expect, test, vi } from 'vitest';
import { proxyFor } from '../../../app/framework/client/proxy.js';
import { proxyServer, proxyVariables } from './proxy-server.js';
import { failure, get, remote } from './remote.js';

const client = new FetchClient({ proxyFromEnv: true });

function setVariables(given: Record<string, string>) {
  for (const [name, value] of Object.entries(proxyVariables(given))) vi.stubEnv(name, value);
}
afterEach(() => void vi.unstubAllEnvs());

test.each(['http_proxy', 'HTTP_PROXY', 'all_proxy', 'ALL_PROXY'])('%s is honoured', async (name) => {
  const [proxy, { url }] = [await proxyServer(), await remote()];
  setVariables({ [name]: proxy.url.replace('http://', '') });
  expect(await (await client.send(get(`${url}/a?b`))).getBody().text()).toBe('ok');
  expect(proxy.seen).toEqual([{ line: `GET ${url}/a?b` }]);
});

test('a client goes straight unless it opts in, and HTTPS_PROXY is for HTTPS alone', async () => {
  const [proxy, { url, seen }] = [await proxyServer(), await remote()];
  setVariables({ HTTP_PROXY: proxy.url });
  await new FetchClient().send(get(url));
  setVariables({ HTTPS_PROXY: proxy.url });
  await client.send(get(url));
  expect([seen.length, proxy.seen.length]).toEqual([2, 0]);
});

test.each(['https_proxy', 'HTTPS_PROXY'])('%s gets a tunnel, and never sees the request', async (name) => {
  const [proxy, { url, seen }] = [await proxyServer(), await remote()];
  setVariables({ [name]: proxy.url });
  // The target speaks no TLS, so the handshake that comes through the tunnel fails.
  await expect(client.send(get(`${url.replace('http', 'https')}/a?key=1`))).rejects.toThrow('SSL');
  expect([proxy.seen, seen]).toEqual([[{ line: `CONNECT ${new URL(url).host}` }], []]);
});

test.each([
  ['*', 'https://a.example', true],
  ['b.example, A.example', 'https://a.example', true],
  ['a.example', 'https://www.a.example', true],
  ['.a.example', 'https://a.example', true],
  ['*.a.example', 'https://www.a.example', true],
  ['a.example,', 'https://sea.example', false],
  ['a.example:443', 'https://a.example', true],
  ['a.example:443', 'https://a.example:8443', false],
  ['127.0.0.0/8', 'https://127.1.2.3', true],
  ['127.0.0.0/24,0.1,127.0.0.0/99,::1', 'https://127.1.0.1', false],
  ['::1', 'https://[::1]:8443', true],
  ['[::1]:8443', 'https://[::1]:8443', true],
])('no_proxy=%s exempts %s: %s', (no_proxy, address, isExempt) => {
  setVariables({ https_proxy: 'http://127.0.0.1:3128', no_proxy });
  expect(proxyFor(new URL(address))?.variable).toBe(isExempt ? undefined : 'https_proxy');
});

test("each redirect finds its own way, and takes no one's credentials along", async () => {
  const [proxy, exempt] = [await proxyServer(), await remote()];
  const first = await remote((response) => response.writeHead(302, { Location: exempt.url }).end());
  setVariables({ HTTP_PROXY: proxy.url.replace('//', '//ann:p%40ss@'), NO_PROXY: new URL(exempt.url).host });
  await client.send(get(first.url, { 'X-Api-Key': 'a' }));

  expect(proxy.seen).toEqual([{ line: `GET ${first.url}/`, credentials: `Basic ${btoa('ann:p@ss')}` }]);
  expect(first.seen[0]!.headers['x-api-key']).toBe('a');
  expect(JSON.stringify(exempt.seen[0]!.headers)).not.toMatch(/authorization|api-key/);
});

test('uploads and limits hold through a proxy', async () => {
  const { url, seen } = await remote((response, request) => {
    if (request.url === '/large')
      response.setHeader('Content-Encoding', 'gzip').end(gzipSync('a'.repeat(9999)));
    if (request.url === '/loop') response.writeHead(302, { Location: '/loop' }).end();
    if (request.url === '/upload') response.end();
  });
  const proxy = await proxyServer();
  setVariables({ HTTP_PROXY: proxy.url });
  const refuse = () => {
    throw new Error('Not there');
  };
  await client.send(new HttpRequest('PUT', `${url}/upload`, { body: Readable.from(['in ', 'pieces']) }));
  expect(seen[0]!.body).toBe('in pieces');
  await expect(client.send(get(`${url}/large`), { maxSize: 999 })).rejects.toThrow('E_RESPONSE_TOO_LARGE');
  await expect(client.send(get(`${url}/loop`), { maxRedirects: 1 })).rejects.toThrow('E_BAD_REDIRECT');
  await expect(client.send(get(`${url}/loop`), { onRedirect: refuse })).rejects.toThrow('Not there');
  expect(proxy.seen).toHaveLength(5);
  await expect(client.send(get(`${url}/silent`), { timeout: 30 })).rejects.toThrow('E_TIMEOUT');
});

test.each(['http', 'https'])(
  "a proxy's refusal of %s names its variable, never its password",
  async (scheme) => {
    const [proxy, { url }] = [await proxyServer(407), await remote()];
    setVariables({ ALL_PROXY: proxy.url.replace('//', '//ann:hunter2@') });
    const error = await failure(client.send(get(url.replace('http', scheme))));
    expect(error.message).toMatch(/E_CONNECTION_FAILED.*through the proxy in ALL_PROXY.*407/);
    expect(inspect(error, { depth: 9, showHidden: true })).not.toMatch(
      new RegExp(`hunter2|${btoa('ann:hunter2')}`),
    );
  },
);

test.each([
  'socks5://ann:hunter2@127.0.0.1:1080',
  'http://ann:hunter2/@127.0.0.1',
  'http://ann:12#hunter2@127.0.0.1',
])('%s is refused, and not shown', async (address) => {
  setVariables({ HTTP_PROXY: address });
  const error = await failure(client.send(get((await remote()).url)));
  expect(error.message).toContain('HTTP_PROXY is no http:// or https:// proxy');
  expect(inspect(error)).not.toContain('hunter2');
});
