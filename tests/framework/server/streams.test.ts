import { createServer } from 'node:http';
import { EventEmitter, on, once } from 'node:events';
import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { HttpResponse, ServerRequest, type AppOptions, type ServerEvent } from 'plinth-mvc';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { boot, dial, folderWith, serve } from '../harness.js';
import { flood, gate, get, MEBIBYTE, takenAtRest } from './sources.js';

const PATIENT = { timeout: 10_000 };

const answering = (respond: (request: ServerRequest) => unknown, options?: Partial<AppOptions>) =>
  serve((app) => app.router('web', {}, (r) => r.any('/', respond)), options);

describe('streams', () => {
  test('a source is read no faster than the client reads, and closed when the client drops', async () => {
    const source = flood();
    const { url, logs } = await answering(() => HttpResponse.stream(source));
    const { socket } = await dial(url);
    socket.pause().write(get('/'));
    expect(await takenAtRest(source)).toBeLessThan(64 * MEBIBYTE);
    socket.destroy();
    await expect.poll(() => source.destroyed, PATIENT).toBe(true);
    expect(logs).toEqual([]);
  });

  describe.each([{ encoding: 'utf8' as const }, { objectMode: true }])(
    'a source with %o is closed',
    (options) => {
      test('if the client has left before the answer is written', async () => {
        const source = new Readable({ ...options, read() {} });
        const { app } = await boot((app) => app.get('/', () => HttpResponse.stream(source)));
        const server = createServer((request, response) => {
          app.listener(request, response);
          request.socket.destroy();
        });
        await expect(supertest(server).get('/')).rejects.toThrow('socket hang up');
        await expect.poll(() => source.destroyed, PATIENT).toBe(true);
      });

      test('if the client drops while it is silent', async () => {
        const source = new Readable({ ...options, read() {} });
        source.push('first');
        const { url } = await serve((app) => app.get('/', () => HttpResponse.stream(source)));
        const { socket, received } = await dial(url);
        socket.write(get('/'));
        await expect.poll(received, PATIENT).toContain('first');
        socket.destroy();
        await expect.poll(() => source.destroyed, PATIENT).toBe(true);
      });
    },
  );

  test('a client that takes nothing is cut off', async () => {
    const source = flood();
    const { url } = await answering(() => HttpResponse.stream(source), { limits: { sendTimeout: 50 } });
    (await dial(url)).socket.pause().write(get('/'));
    await expect.poll(() => source.destroyed, PATIENT).toBe(true);
    expect(source.taken).toBeLessThan(64 * MEBIBYTE);
  });

  test('sources that wait behind each other on one connection are all closed when it drops', async () => {
    const sources: PassThrough[] = [];
    const { url } = await answering(() => HttpResponse.stream(sources[sources.push(new PassThrough()) - 1]!));
    const { socket } = await dial(url);
    socket.write(get('/').repeat(3));
    await expect.poll(() => sources.length, PATIENT).toBe(3);
    socket.destroy();
    await expect.poll(() => sources.map((source) => source.destroyed), PATIENT).toEqual([true, true, true]);
  });

  test('a source that fails mid-body cuts the connection, and is logged', async () => {
    const source = new PassThrough();
    source.write('half');
    const { url, logs } = await answering(() => HttpResponse.stream(source));
    const response = await fetch(url);
    source.destroy(new Error('Disk gone'));
    await expect(response.text()).rejects.toThrow('terminated');
    expect(logs).toMatchObject([{ err: { message: 'Disk gone' } }]);
  });

  test('a source that fails before its first byte is a 500 with CORS headers', async () => {
    const missing = join(folderWith(), 'missing');
    const { http, logs } = await answering(() => HttpResponse.stream(createReadStream(missing)), {
      corsOrigins: ['*'],
    });
    await http.get('/').expect(500).expect('Access-Control-Allow-Origin', '*');
    expect(logs).toMatchObject([{ err: { code: 'ENOENT' } }]);
  });

  const declaring = (length: number) => () =>
    HttpResponse.stream(Readable.from(['é', 'ab']), { headers: { 'Content-Length': length } });

  test('a declared length is sent', async () => {
    await (await answering(declaring(4))).http.get('/').expect(200).expect('Content-Length', '4');
  });

  test.each([3, 5])(
    'a stream of 4 bytes that declares %i is cut, also while a body is arriving',
    async (length) => {
      const { url, logs } = await answering(declaring(length));
      const { socket, closed } = await dial(url);
      socket.write('PUT / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\nx');
      await closed;
      expect(logs).toMatchObject([{ err: { code: 'E_WRONG_LENGTH' } }]);
    },
  );

  test('a web stream and an empty stream are sent', async () => {
    const web = await answering(() => HttpResponse.stream(new Blob(['web']).stream()));
    expect(await (await fetch(web.url)).text()).toBe('web');
    await (
      await answering(() => HttpResponse.stream(Readable.from([]), { status: 202 }))
    ).http
      .get('/')
      .expect(202);
  });

  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 304],
  ])('%s with a %i has no body, and its source is closed unread', async (method, status) => {
    const source = flood();
    const { socket, closed } = await dial(
      (await answering(() => HttpResponse.stream(source, { status }))).url,
    );
    socket.write(get('/', 'Connection: close').replace('GET', method));
    expect((await closed).split('\r\n\r\n')).toEqual([expect.stringContaining(`HTTP/1.1 ${status}`), '']);
    expect([source.destroyed, source.taken]).toEqual([true, 0]);
  });

  test.each([204, 304])('a %i has no envelope, type or length', async (status) => {
    const { url } = await serve((app) =>
      app.router('web', {}, (r) => r.get('/', (_, context) => context.success('x', { status }))),
    );
    const { socket, closed } = await dial(url);
    socket.write(get('/', 'Connection: close'));
    expect(await closed).toMatch(/\r\n\r\n$/);
    expect(await closed).not.toMatch(/^content-(type|length):/im);
  });
});

describe('server-sent events', () => {
  const sending = (...events: ServerEvent[]) => answering(() => HttpResponse.events(Readable.from(events)));

  test('events go out in the wire format, and a line break stays data', async () => {
    const { url } = await sending(
      { data: 'a\r\nevent: b' },
      { event: 'done', id: 0, retry: 500, data: { n: 1 } },
    );
    const response = await fetch(url);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
    });
    expect(await response.text()).toBe(
      'data: a\ndata: event: b\n\nevent: done\nid: 0\nretry: 500\ndata: {"n":1}\n\n',
    );
  });

  test("a line break in an event's name is an error", async () => {
    const { url, logs } = await sending({ event: 'a\ndata: b', data: '' });
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow(/terminated|fetch failed/);
    expect(logs).toMatchObject([{ err: { code: 'E_INVALID_EVENT' } }]);
  });

  test('the head comes before any event, and the signal aborts when the client leaves', async () => {
    const left = gate();
    const { url, logs } = await answering(() =>
      HttpResponse.events(async function* (signal) {
        signal.addEventListener('abort', left.open);
        for await (const [data] of on(new EventEmitter(), 'news', { signal })) yield { data };
      }),
    );
    await (await fetch(url)).body!.cancel();
    await left.opened;
    expect(logs).toEqual([]);
  });

  test.each(['GET', 'HEAD'])('after %s, a subscription is let go with no further event', async (method) => {
    const news = new EventEmitter();
    const { url } = await answering(() => HttpResponse.events(on(news, 'news') as AsyncIterable<never>));
    await (await fetch(url, { method })).body?.cancel();
    await expect.poll(() => news.listenerCount('news'), PATIENT).toBe(0);
  });

  test.each(['a socket', 'handle()'])('streams that were open together on %s are all freed', async (way) => {
    setFlagsFromString('--expose-gc');
    const collect = () => setImmediate().then(runInNewContext('gc'));
    const sources: WeakRef<object>[] = [];
    const { app, url } = await answering(() => {
      const source = new PassThrough({ objectMode: true });
      sources.push(new WeakRef(source));
      return HttpResponse.events(source);
    });
    const open = async () => {
      if (way === 'handle()') return (await app.handle(new ServerRequest('GET', '/'))).getBody().stream();
      const socket = connect(Number(new URL(url).port), '127.0.0.1');
      socket.write(get('/'));
      await once(socket, 'data');
      return socket;
    };
    const streams = [await open(), await open(), await open()];
    await collect();
    while (streams.length > 0) streams.pop()!.destroy();
    const alive = () => collect().then(() => sources.map((source) => source.deref() !== undefined));
    await expect.poll(alive, PATIENT).toEqual([false, false, false]);
  });

  test('a silent stream gets a comment every 15 s', async () => {
    const { url } = await answering(() => HttpResponse.events(new PassThrough({ objectMode: true })));
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const reader = (await fetch(url)).body!.getReader();
    vi.advanceTimersByTime(15_000);
    expect(Buffer.from((await reader.read()).value).toString()).toBe(':\n\n');
    await reader.cancel();
  });

  test('events are asked for no faster than the client reads', async () => {
    const source = flood();
    const { url } = await answering(() =>
      HttpResponse.events(source.map((chunk) => ({ data: String(chunk) }))),
    );
    (await dial(url)).socket.pause().write(get('/'));
    expect(await takenAtRest(source)).toBeLessThan(64 * MEBIBYTE);
  });
});
