import { getEventListeners } from 'node:events';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Controller, Get, HttpRequest, HttpResponse, MessageBody, provide, ServerRequest } from 'plinth-mvc';
import { FakeClient, FetchClient, HttpClient, throwOnError } from 'plinth-mvc/client';
import { describe, expect, test } from 'vitest';
import { host } from '../adapters/host.js';
import { folderWith, serve } from '../harness.js';
import { flood } from '../server/sources.js';
import { failure, get, remote } from './remote.js';

const client = new FetchClient();

describe('sending', () => {
  test('method, address, headers and body arrive, and the response comes back whole', async () => {
    const { url, seen } = await remote((response) =>
      response.writeHead(201, 'Made', { 'Set-Cookie': ['a=1', 'b=2'] }).end('Köln'),
    );
    const headers = {
      'X-Tag': ['a', 'b'],
      Cookie: ['c=3', 'd=4'],
      'Content-Length': 99,
      Connection: 'upgrade',
    };
    const response = await client.send(new HttpRequest('patch', `${url}/a b?q=東`, { headers, body: 'né' }));

    expect(seen[0]).toMatchObject({
      method: 'PATCH',
      url: '/a%20b?q=%E6%9D%B1',
      headers: { 'x-tag': 'a, b', cookie: 'c=3; d=4', 'content-length': '3' },
      body: 'né',
    });
    expect([response.getStatusCode(), response.getReasonPhrase()]).toEqual([201, 'Made']);
    expect(response.getHeader('Set-Cookie')).toEqual(['a=1', 'b=2']);
    expect([await response.getBody().text(), await response.getBody().text()]).toEqual(['Köln', 'Köln']);
  });

  test('a file goes with its length, and a stream in chunks', async () => {
    const { url, seen } = await remote();
    const file = MessageBody.fromFile(join(folderWith({ 'a.txt': 'on disk' }), 'a.txt'));
    await client.send(new HttpRequest('PUT', url, { body: file }));
    await client.send(new HttpRequest('PUT', url, { body: Readable.from(['in ', 'pieces']) }));
    expect(seen).toMatchObject([
      { body: 'on disk', headers: { 'content-length': '7' } },
      { body: 'in pieces', headers: { 'transfer-encoding': 'chunked' } },
    ]);
  });

  test('text is inflated and read in its charset, and the headers describe what is left', async () => {
    const body = gzipSync(Buffer.from('Köln', 'latin1'));
    const { url } = await remote((response) => {
      response
        .setHeader('Content-Type', 'text/plain; charset=ISO-8859-1')
        .setHeader('Content-Encoding', 'gzip')
        .end(body);
    });
    const response = await client.send(get(url));
    expect(await response.getBody().text()).toBe('Köln');
    expect([response.hasHeader('Content-Encoding'), response.hasHeader('Content-Length')]).toEqual([
      false,
      false,
    ]);
  });

  test('credentials in the address become Basic authentication', async () => {
    const { url, seen } = await remote();
    await client.send(get(url.replace('//', '//ann:p%40ss@')));
    expect(seen[0]!.headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
  });

  test('a compressed request that was received is passed on inflated, and says so', async () => {
    const { url, seen } = await remote();
    const body = gzipSync('text');
    const headers = { 'Content-Encoding': 'gzip', 'Content-Length': body.length };
    await client.send(new ServerRequest('POST', url, { headers, body }));
    expect([seen[0]!.body, seen[0]!.headers['content-encoding']]).toEqual(['text', undefined]);
  });

  test('a body that cannot be read rejects with its own error', async () => {
    const { url } = await remote();
    const cause = new Error('The disk failed.');
    const body = new Readable({ read: () => body.destroy(cause) });
    expect(await failure(client.send(new HttpRequest('PUT', url, { body })))).toBe(cause);
  });

  test('a connection that breaks during an upload is still a failed connection', async () => {
    const { url } = await host((request) => request.once('data', () => request.socket.destroy()));
    const error = await failure(client.send(new HttpRequest('PUT', url, { body: flood() })));
    expect(error.code).toBe('E_CONNECTION_FAILED');
  });

  test('what fetch cannot do is named', async () => {
    const { url } = await remote((response) => response.writeHead(407).end());
    await expect(client.send(new HttpRequest('TRACE', url))).rejects.toThrow(/E_INVALID_REQUEST.*method/);
    await expect(client.send(get(url))).rejects.toThrow('407');
  });

  test('a conditional request does not forbid the 304 that it asks for', async () => {
    const { url } = await serve(() => {}, { publicDir: folderWith({ 'a.txt': 'a' }) });
    const etag = (await client.send(get(`${url}/a.txt`))).getHeaderLine('ETag');
    expect((await client.send(get(`${url}/a.txt`, { 'If-None-Match': etag }))).getStatusCode()).toBe(304);
  });

  test.each(['/users', 'data:text/plain,a'])('%s is no address to send to', async (address) => {
    await expect(client.send(get(address))).rejects.toThrow(/E_INVALID_REQUEST.*baseUrl/);
  });

  test('a GET with a body and a limit that is no number are refused', async () => {
    const { url } = await remote();
    await expect(client.send(get(url).withBody('a'))).rejects.toThrow('cannot have a body');
    expect(() => new FetchClient({ timeout: NaN })).toThrow('timeout is NaN');
  });
});

describe('failing', () => {
  test('a lost connection names its cause, and none of the secrets in the address', async () => {
    const { url } = await remote((response) => response.destroy());
    const error = await failure(client.send(get(`${url.replace('//', '//ann:hunter2@')}/a?key=hunter2`)));
    expect(error.message).toBe(`E_CONNECTION_FAILED: GET ${url}/a failed: other side closed.`);
  });

  test('a body that is cut short is an error', async () => {
    const { url } = await remote((response) =>
      response.writeHead(200, { 'Content-Length': 9 }).write('half', () => response.destroy()),
    );
    await expect(client.send(get(url))).rejects.toThrow('E_CONNECTION_FAILED');
  });

  test.each(['gzip', 'deflate', 'br'])(
    'a body that is not valid %s is no lost connection',
    async (coding) => {
      const { url } = await remote((response) =>
        response.setHeader('Content-Encoding', coding).end('this was never compressed'),
      );
      const problem = /E_INVALID_RESPONSE.*corrupt.*Content-Encoding/;
      await expect(client.send(get(url))).rejects.toThrow(problem);
      await expect(
        buffer((await client.send(get(url), { stream: true })).getBody().stream()),
      ).rejects.toThrow(problem);
    },
  );

  test('a status past 599 is an invalid response', async () => {
    const { url } = await remote((response) => response.writeHead(999).end());
    await expect(client.send(get(url))).rejects.toThrow(/E_INVALID_RESPONSE.*999/);
  });

  test('the timeout ends a silent server, and one that drips for ever', async () => {
    const { url } = await remote((response, request) => {
      if (request.url !== '/drip') return;
      const timer = setInterval(() => response.write('.'), 5);
      response.on('close', () => clearInterval(timer));
    });
    await expect(client.send(get(url), { timeout: 50 })).rejects.toThrow(/E_TIMEOUT.*50 ms/);
    await expect(client.send(get(`${url}/drip`), { timeout: 200 })).rejects.toThrow('E_TIMEOUT');
  });

  test("an abort rejects with the signal's reason and closes the connection", async () => {
    const controller = new AbortController();
    const reason = new Error('No longer needed');
    const { url, seen } = await remote(() => controller.abort(reason));
    await expect(client.send(get(url), { signal: controller.signal })).rejects.toBe(reason);
    await seen[0]!.closed;
    await expect(client.send(get(url), { signal: controller.signal })).rejects.toBe(reason);
    expect(seen).toHaveLength(1);
  });

  test('a long-lived signal gathers no listeners', async () => {
    const { signal } = new AbortController();
    const { url } = await remote((response, _, count) => response.writeHead(count === 1 ? 200 : 204).end());
    await client.send(get(url), { signal, timeout: Infinity });
    await client.send(get(url), { signal });
    await expect.poll(() => getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('maxSize counts inflated bytes, to the byte', async () => {
    const { url } = await remote((response) =>
      response.setHeader('Content-Encoding', 'gzip').end(gzipSync(Buffer.alloc(2048))),
    );
    expect((await client.send(get(url), { maxSize: 2048 })).getBody().getSize()).toBe(2048);
    await expect(client.send(get(url), { maxSize: 2047 })).rejects.toThrow(
      /E_RESPONSE_TOO_LARGE.*2047 bytes/,
    );
  });
});

describe('streaming', () => {
  test('a stream may pass maxSize, but is still not held in memory past it', async () => {
    const { url } = await remote((response) => response.end(Buffer.alloc(300_000)));
    const body = async () => (await client.send(get(url), { stream: true, maxSize: 10 })).getBody();
    expect((await buffer((await body()).stream())).length).toBe(300_000);
    await expect((await body()).bytes()).rejects.toThrow('E_RESPONSE_TOO_LARGE');
  });

  test('closing the body, or leaving a loop over it, closes the connection', async () => {
    const { url, seen } = await remote((response) => response.write('first'));
    (await client.send(get(url), { stream: true })).getBody().close();
    for await (const chunk of (await client.send(get(url), { stream: true })).getBody()) {
      expect(String(chunk)).toBe('first');
      break;
    }
    expect(await Promise.all(seen.map((one) => one.closed))).toHaveLength(2);
  });

  test('a stream that stalls times out', async () => {
    const { url } = await remote((response) => response.write('first'));
    const read = client
      .send(get(url), { stream: true, timeout: 200 })
      .then((response) => buffer(response.getBody().stream()));
    await expect(read).rejects.toThrow('E_TIMEOUT');
  });
});

describe('in an app', () => {
  @Controller()
  class StatusController {
    constructor(private readonly http: HttpClient) {}

    @Get('/status')
    async show() {
      const response = await this.http.with(throwOnError()).send(get(target, { Authorization: 'hunter2' }));
      return response.getBody().text();
    }
  }
  let target = '';
  const routes: Parameters<typeof serve>[0] = (app) =>
    app.router('web', {}, (r) => r.controller(StatusController));

  test('HttpClient is injected with no provider, and a provider replaces it', async () => {
    target = (await remote()).url;
    expect((await (await serve(routes)).http.get('/status')).body.data).toBe('ok');

    const fake = new FakeClient().on('GET', target, HttpResponse.text('faked'));
    const { http } = await serve(routes, { providers: [provide(HttpClient, { useValue: fake })] });
    expect((await http.get('/status')).body.data).toBe('faked');
  });

  test("another server's 404 is this app's 500, logged without the request's credentials", async () => {
    target = (await remote((response) => response.writeHead(404).end())).url;
    const { http, logs } = await serve(routes);
    await http.get('/status').expect(500);
    expect(JSON.stringify(logs)).toContain('404 Not Found');
    expect(JSON.stringify(logs)).not.toContain('hunter2');
  });
});
