import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { HttpResponse, Logger, provide, type AppOptions } from 'plinth-mvc';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { boot, dial, folderWith, serve } from '../harness.js';
import { get } from './sources.js';

const PATIENT = { timeout: 10_000 };

const server = (options: Partial<AppOptions> = {}) =>
  serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.any('/', async (request) => [String(request.getUri()), request.ip, await request.getParsedBody()]);
        r.get('/null', () => Promise.reject(null));
        r.get('/interim', () => HttpResponse.empty(101));
        r.get('/trailer', () => HttpResponse.text('x').withHeader('Trailer', 'X-Sum'));
        r.get('/closed', () => {
          const response = HttpResponse.stream(new Blob(['x']).stream());
          response.getBody().close();
          return response;
        });
      }),
    options,
  );

describe('timeouts', () => {
  test('by default a connection may idle for longer than 65 s, and headers may take 30', async () => {
    const { url, app } = await server();
    const { socket, received } = await dial(url);
    socket.write(get('/'));
    await expect.poll(received, PATIENT).toContain('Keep-Alive: timeout=72\r\n');
    expect(app.parts.limits.headersTimeout).toBe(30_000);
  });

  test('the limit on headers does not close an idle connection', async () => {
    const { socket, received } = await dial((await server({ limits: { headersTimeout: 500 } })).url);
    socket.write(get('/'));
    await sleep(1000);
    socket.write(get('/'));
    await expect
      .poll(() => received().match(/HTTP\/1.1 \d+/g), PATIENT)
      .toEqual(['HTTP/1.1 200', 'HTTP/1.1 200']);
  });

  test('an idle connection is closed after keepAliveTimeout', async () => {
    const { socket, closed } = await dial((await server({ limits: { keepAliveTimeout: 50 } })).url);
    socket.write(get('/'));
    expect(await closed).toMatch(/^HTTP\/1.1 200[^]*Connection: keep-alive/);
  });

  test.each([
    ['headersTimeout', 'GET / HTTP/1.1\r\nHost: loc'],
    ['bodyTimeout', 'PUT / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{'],
  ])('a stalled request gets a 408 that names limits.%s', async (limit, start) => {
    const { socket, closed } = await dial((await server({ limits: { [limit]: 50 } })).url);
    socket.write(start);
    expect(await closed).toMatch(new RegExp(`^HTTP/1.1 408[^]*limits\\.${limit}`));
  });
});

describe('no request stops the server', () => {
  const head = (line: string, ...more: string[]) => [line, ...more, 'Connection: close', '', ''].join('\r\n');

  test.each([
    ['bytes that are not HTTP', '\x16\x03\x01 hello\r\n\r\n', 400],
    ['huge headers', get('/', `X-A: ${'a'.repeat(100_000)}`), 431],
    ['two lengths', get('/', 'Content-Length: 1', 'Transfer-Encoding: chunked'), 400],
    [
      'a broken chunk',
      `${head('PUT / HTTP/1.1', 'Host: localhost', 'Transfer-Encoding: chunked')}zz\r\n`,
      400,
    ],
    ['no Host', head('GET / HTTP/1.1'), 400],
    ['HTTP/1.0 with no Host', head('GET / HTTP/1.0'), 200],
    ['OPTIONS *', head('OPTIONS * HTTP/1.1', 'Host: localhost'), 204],
    ['a target that is no path', get('*null', 'Connection: close'), 400],
    ['an upgrade', get('/', 'Upgrade: websocket', 'Connection: upgrade, close'), 200],
    ['a malformed path', get('/%E0%A4%A', 'Connection: close'), 400],
    ['an action that throws null', get('/null', 'Connection: close'), 500],
    ['an interim status', get('/interim', 'Connection: close'), 500],
    ['a header that Node refuses', get('/trailer', 'Connection: close'), 500],
    ['a closed body', get('/closed', 'Connection: close'), 500],
  ])('%s', async (_, bytes, status) => {
    const { url, http } = await server();
    const { socket, closed } = await dial(url);
    socket.write(bytes, 'latin1');
    expect((await closed).slice(0, 12)).toBe(`HTTP/1.1 ${status}`);
    await http.get('/').expect(200);
  });

  test('odd targets and header values are never a 500', async () => {
    const { url, logs } = await server({
      publicDir: folderWith({ 'a.txt': 'text' }),
      trustedProxies: ['loopback'],
      corsOrigins: ['https://app.example'],
      allowedHosts: ['*'],
    });
    const pieces = [
      ...'/\\%:[]@,;=-"*?#. é09'.split(''),
      '..',
      '%00',
      '%ff',
      'bytes=',
      'http://',
      'W/',
      '9'.repeat(30),
      'json',
    ];
    const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
    const names =
      `Host Origin Range If-Range If-Match If-None-Match If-Modified-Since Accept Cookie Content-Type
      X-Forwarded-For X-Forwarded-Host X-Forwarded-Proto`.split(/\s+/);
    const target = fc.oneof(
      fc.constantFrom('/', '/a.txt'),
      fc.tuple(fc.constantFrom('/', '/', '*', 'http://', 'ftp://'), text).map((parts) => parts.join('')),
    );
    await fc.assert(
      fc.asyncProperty(target, fc.dictionary(fc.constantFrom(...names), text), async (path, headers) => {
        const { socket, closed } = await dial(url);
        const lines = Object.entries({ Host: 'localhost', ...headers }).map((pair) => pair.join(': '));
        socket.write(head(`GET ${path} HTTP/1.1`, ...lines), 'latin1');
        expect(await closed).toMatch(/^HTTP\/1.1 [234]/);
      }),
      { seed: 3, numRuns: 400 },
    );
    expect(logs).toEqual([]);
  });

  test('a log that throws does not leave a request unanswered', async () => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const error = () => expect.unreachable('The disk is full');
    const { http, app } = await server({ providers: [provide(Logger, { useValue: { error } as never })] });
    await http.get('/null').expect(500);
    await http.get('/interim').expect(500);
    await app.close();
    expect(printed).toHaveBeenCalledTimes(2);
  });
});

test('a client that stops sending after its request still gets an answer that needs no waiting', async () => {
  const { url } = await serve((app) => app.get('/', () => 'here'));
  const { socket, closed } = await dial(url);
  socket.end(get('/'));
  expect(await closed).toMatch(/^HTTP\/1.1 200[^]*"here"/);
});

test.each([
  ['bytes that are not HTTP', get('/') + get('/later') + 'hello\r\n\r\n', [200, 200, 400]],
  ['huge headers', get('/later') + get('/', `X-A: ${'a'.repeat(200_000)}`), [200, 431]],
  ['a request after the last', get('/', 'Connection: close') + get('/'), [200]],
])('%s cannot take the place of the answer to an earlier request', async (_, bytes, statuses) => {
  const { url } = await serve((app) => {
    app.get('/', () => 'here');
    app.get('/later', () => sleep(20, 'here'));
  });
  const { socket, closed } = await dial(url);
  socket.write(bytes);
  expect((await closed).match(/(?<=HTTP\/1.1 )\d+/g)!.map(Number)).toEqual(statuses);
});

test("an app's tests get their answers under fake timers", async () => {
  const { http } = await serve((app) => app.get('/', () => 'here'));
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect((await http.get('/')).body.data).toBe('here');
});

test('with no middleware around the router, a target that is no path is still a 400', async () => {
  const { socket, closed } = await dial((await server({ middleware: [] })).url);
  socket.write(get('*x', 'Connection: close'));
  expect(await closed).toMatch(/^HTTP\/1.1 400/);
});

test.each(['', 'plain', '東京', Buffer.from('bytes')])(
  'a Latin-1 header is the same beside the body "%s"',
  async (body) => {
    const response = HttpResponse.text('').withBody(body).withHeader('X-City', 'Köln');
    const { url } = await serve((app) => app.router('web', {}, (r) => r.get('/', () => response)));
    const received = await fetch(url);
    expect([received.headers.get('X-City'), await received.text()]).toEqual(['Köln', String(body)]);
  },
);

describe('listen', () => {
  test('a port in use is named, with the setting', async () => {
    const port = Number(new URL((await server()).url).port);
    const { app } = await boot(() => {});
    await expect(app.listen({ port, manageProcess: false })).rejects.toThrow(
      new RegExp(`${port}.*in use.*PORT`),
    );
  });

  test('an app that is closed, even while it starts to listen, refuses', async () => {
    const { app } = await boot(() => {});
    const listening = app.listen({ port: 0, manageProcess: false });
    await Promise.all([app.close(), expect(listening).rejects.toThrow('E_APP_CLOSED')]);
    await expect(app.listen({ port: 0 })).rejects.toThrow('E_APP_CLOSED');
  });
});
