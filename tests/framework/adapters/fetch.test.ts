import { gzipSync } from 'node:zlib';
import { Compression, HttpRequest, HttpResponse, ServerRequest } from 'plinth-mvc';
import {
  fromFetchRequest,
  fromFetchResponse,
  toFetchHandler,
  toFetchRequest,
  toFetchResponse,
} from 'plinth-mvc/adapters';
import { describe, expect, test } from 'vitest';
import { boot, folderWith, serve } from '../harness.js';
import { flood, MEBIBYTE, takenAtRest } from '../server/sources.js';
import { host } from './host.js';

describe('requests', () => {
  test('a Fetch request keeps its method, URL, cookies and form', async () => {
    const body = new FormData();
    body.set('a[b]', '1');
    body.set('file', new Blob(['text']), 'Übersicht.txt');
    const init = { method: 'PUT', headers: { Cookie: 'id=7' }, body };
    const { app } = await boot((routes) =>
      routes.router('web', {}, (r) =>
        r.put('/x', async (request) => [
          String(request.getUri()),
          request.getCookieParams(),
          await request.getParsedBody(),
          Object.keys(await request.getUploadedFiles()),
        ]),
      ),
    );
    const response = await app.handle(fromFetchRequest(new Request('https://localhost:8443/x?q=1', init)));
    const { data } = JSON.parse(await response.getBody().text());
    expect(data).toEqual(['https://localhost:8443/x?q=1', { id: '7' }, { a: { b: '1' } }, ['file']]);
  });

  test('a request becomes a Fetch request, with no type made up for it', async () => {
    const request = toFetchRequest(
      new HttpRequest('POST', 'https://a.example/x', { headers: { 'X-A': ['1', '2'] }, body: 'é' }),
    );
    expect([request.method, request.url, await request.text()]).toEqual(['POST', 'https://a.example/x', 'é']);
    expect([request.headers.get('X-A'), request.headers.get('Content-Type')]).toEqual(['1, 2', null]);
  });

  test('a compressed body that was received goes on inflated, and says so', async () => {
    const init = { headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('text') };
    const request = toFetchRequest(new ServerRequest('POST', 'http://localhost/', init));
    expect([request.headers.get('Content-Encoding'), await request.text()]).toEqual([null, 'text']);
  });

  test('credentials in the URI become a header, and the method is in capitals', () => {
    const { url, method, headers } = toFetchRequest(new HttpRequest('patch', 'https://a:b@a.example/'));
    expect([url, method, headers.get('Authorization')]).toEqual([
      'https://a.example/',
      'PATCH',
      'Basic YTpi',
    ]);
  });

  test('a relative URI and a used body are refused', async () => {
    expect(() => toFetchRequest(new HttpRequest('GET', '/x'))).toThrow('E_INVALID_URI');
    const used = new Request('http://localhost/', { method: 'POST', body: 'x' });
    await used.text();
    expect(() => fromFetchRequest(used)).toThrow('E_BODY_CONSUMED');
  });
});

describe('responses', () => {
  test('status, reason, cookies and body survive the way there and back', async () => {
    const original = HttpResponse.text('é').withStatus(201, 'Made').withCookie('a', '1').withoutCookie('b');
    const back = fromFetchResponse(toFetchResponse(original));
    expect([back.getStatusCode(), back.getReasonPhrase(), await back.getBody().text()]).toEqual([
      201,
      'Made',
      'é',
    ]);
    expect(back.getHeader('Set-Cookie')).toEqual(original.getHeader('Set-Cookie'));
  });

  test.each([204, 205, 304])('%i has no body', (status) => {
    expect(toFetchResponse(HttpResponse.text('x', { status })).body).toBeNull();
  });

  test('what fetch() has inflated loses its Content-Encoding, and only that', async () => {
    const text = 'x'.repeat(5000);
    const { url } = await serve(
      (app) => app.router('web', {}, (r) => r.get('/', () => HttpResponse.text(text))),
      {
        middleware: [Compression],
      },
    );
    const fetched = await fetch(url);
    expect(fetched.headers.has('Content-Encoding')).toBe(true);
    const response = fromFetchResponse(fetched);
    expect(
      ['Content-Encoding', 'Content-Length', 'Connection'].filter((name) => response.hasHeader(name)),
    ).toEqual([]);
    expect(await response.getBody().text()).toBe(text);

    const made = new Response(gzipSync(text), { headers: { 'Content-Encoding': 'gzip' } });
    expect(fromFetchResponse(made).getHeaderLine('Content-Encoding')).toBe('gzip');
  });

  test('a response in Latin-1 is readable, whatever its reason phrase', async () => {
    const { url } = await host((_, res) => {
      res.writeHead(200, 'Größe', { 'Content-Type': 'text/plain; charset=latin1' });
      res.end(Buffer.from('Köln', 'latin1'));
    });
    expect(
      await fromFetchResponse(await fetch(url))
        .getBody()
        .text(),
    ).toBe('Köln');
  });

  test('an answer to HEAD keeps the headers that describe the compressed body', async () => {
    const headers = { 'Content-Encoding': 'gzip', 'Content-Length': '24' };
    const { url } = await host((_, res) => res.writeHead(200, headers).end());
    const response = fromFetchResponse(await fetch(url, { method: 'HEAD' }));
    expect(Object.keys(headers).map((name) => response.getHeaderLine(name))).toEqual(['gzip', '24']);
  });

  test('a stream is read on demand, and closed on cancel', async () => {
    const source = flood();
    const reader = toFetchResponse(HttpResponse.stream(source)).body!.getReader();
    await reader.read();
    expect(await takenAtRest(source)).toBeLessThan(MEBIBYTE);
    await reader.cancel();
    expect(source.destroyed).toBe(true);
  });
});

describe('toFetchHandler', () => {
  const booted = () =>
    boot(
      (app) =>
        app.router('web', {}, (r) => {
          r.get('/ip', (request) => HttpResponse.text(request.ip).withCookie('a', '1').withCookie('b', '2'));
          r.post('/', (request) => request.getParsedBody());
        }),
      {
        publicDir: folderWith({ 'a.txt': '0123456789' }),
        trustedProxies: ['loopback'],
        limits: { body: 10 },
      },
    );

  test('it serves routes, files and errors through the stack', async () => {
    const handler = toFetchHandler((await booted()).app);
    const part = await handler(new Request('http://localhost/a.txt', { headers: { Range: 'bytes=2-4' } }));
    expect([part.status, part.headers.get('Content-Length'), await part.text()]).toEqual([206, '3', '234']);
    const head = await handler(new Request('http://localhost/a.txt', { method: 'HEAD' }));
    expect([head.headers.get('Content-Length'), head.body]).toEqual(['10', null]);
    expect((await handler(new Request('http://localhost/ip'))).headers.getSetCookie()).toHaveLength(2);
    expect((await handler(new Request('http://other.example/ip'))).status).toBe(403);
    expect(
      (await handler(new Request('http://localhost/', { method: 'POST', body: 'x'.repeat(11) }))).status,
    ).toBe(413);
  });

  test("the peer's address comes from the runtime, and decides whether proxy headers count", async () => {
    const handler = toFetchHandler((await booted()).app, { remoteAddress: (_, peer: string) => peer });
    const request = new Request('http://localhost/ip', { headers: { 'X-Forwarded-For': '203.0.113.9' } });
    expect(await (await handler(request, '127.0.0.1')).text()).toBe('203.0.113.9');
    expect(await (await handler(request, '192.0.2.1')).text()).toBe('192.0.2.1');
  });
});
