import { gzipSync } from 'node:zlib';
import express from 'express';
import helmet from 'helmet';
import { defaultMiddleware, HttpResponse, ServerRequest } from 'plinth-mvc';
import { fromConnect, type ConnectHandler } from 'plinth-mvc/adapters';
import { describe, expect, test, vi } from 'vitest';
import { dial, folderWith, serve } from '../harness.js';
import { flood, get, MEBIBYTE, takenAtRest } from '../server/sources.js';

const using = (...handlers: ConnectHandler[]) =>
  serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/', () => HttpResponse.text('home').withCookie('b', '2').withHeader('X-Owner', 'action'));
        r.get('/stream', () => HttpResponse.stream(words()));
        r.any('/echo', async (request) =>
          HttpResponse.json({
            attributes: request.getAttributes(),
            query: request.getQueryParams(),
            role: request.getHeaderLine('X-Role'),
            parsed: await request.getParsedBody(),
            raw: await request.getBody().text(),
          }),
        );
      }),
    {
      middleware: [...defaultMiddleware(), ...handlers.map((each) => fromConnect(each))],
      url: 'https://a.example',
    },
  );

async function* words() {
  yield* ['one ', 'two'];
}

describe('middleware that calls next()', () => {
  test("helmet's headers are on pages and errors, in place of the default ones", async () => {
    const { http, app } = await using(helmet());
    await http.get('/').expect(200, 'home').expect('X-Frame-Options', 'SAMEORIGIN');
    await http.get('/missing').expect(404).expect('Origin-Agent-Cluster', '?1');
    const handled = await app.handle(new ServerRequest('GET', '/'));
    expect(handled.getHeaderLine('Referrer-Policy')).toBe('no-referrer');
  });

  test("cookies add up, and of other headers the action's wins", async () => {
    const { http } = await using((_, res, next) => {
      res.setHeader('Set-Cookie', ['a=1']).setHeader('X-Owner', 'connect');
      setImmediate(next);
    });
    const { headers } = await http.get('/').expect('X-Owner', 'action');
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2; Path=/; HttpOnly; Secure; SameSite=Lax']);
  });

  test('what it does to req reaches the next one and the action', async () => {
    const { http } = await using(
      (req, _, next) => {
        Object.assign(req, { user: 'ann', url: '/echo?from=old' });
        delete req.headers['x-role'];
        next();
      },
      (req, _, next) => {
        Object.assign(req, { seen: `${Reflect.get(req, 'user')} at ${req.socket.remoteAddress}` });
        next();
      },
    );
    const { body } = await http.get('/old').set('X-Role', 'admin');
    expect(body.attributes).toEqual({ user: 'ann', seen: 'ann at 127.0.0.1' });
    expect(body).toMatchObject({ query: { from: 'old' }, role: '' });
  });

  test('a body parser gives the parsed body, and the bytes stay readable', async () => {
    const { url, http } = await using(express.json({ reviver: (_, value) => (value === 1 ? 'one' : value) }));
    const headers = { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip' };
    const response = await fetch(`${url}/echo`, { method: 'POST', headers, body: gzipSync('{ "a": 1 }') });
    expect(await response.json()).toMatchObject({ parsed: { a: 'one' }, raw: '{ "a": 1 }' });
    await http.post('/echo').type('json').send('{"a":').expect(400);
  });

  test('a form that Express parses is nested by its brackets', async () => {
    const { http } = await using(express.urlencoded({ extended: false }));
    const { body } = await http.post('/echo').send('a[b]=1&c[]=2');
    expect(body.parsed).toEqual({ a: { b: '1' }, c: ['2'] });
  });

  test("the app's body limit holds for a parser with a higher one", async () => {
    const { http } = await using(express.json({ limit: '10mb' }));
    await http
      .post('/echo')
      .send({ a: 'x'.repeat(2 * MEBIBYTE) })
      .expect(413, /limits\.body/);
  });

  test('it can wrap writeHead() and end(), as session middleware does', async () => {
    const { http } = await using((_, res, next) => {
      const [writeHead, end] = [res.writeHead.bind(res), res.end.bind(res)];
      Object.assign(res, {
        writeHead: (status: number) => (
          res.appendHeader('Set-Cookie', `status=${status}`),
          writeHead(status)
        ),
        end: (chunk: string) => setImmediate(() => end(chunk)),
      });
      next();
    });
    const { headers } = await http.get('/').expect(200, 'home');
    expect(headers['set-cookie']).toEqual(['b=2; Path=/; HttpOnly; Secure; SameSite=Lax', 'status=200']);
    expect(String((await http.get('/stream').expect('Set-Cookie', 'status=200')).body)).toBe('one two');
    await http.head('/').expect('Content-Length', '4');
  });

  test("a logger hears 'finish', with the status", async () => {
    const statuses: number[] = [];
    const { http } = await using((_, res, next) => {
      res.on('finish', () => statuses.push(res.statusCode));
      next();
    });
    await http.get('/missing');
    await expect.poll(() => statuses, { timeout: 10_000 }).toEqual([404]);
  });
});

describe('middleware that answers', () => {
  test('outer middleware still gets the response', async () => {
    const { http } = await using((_, res) => {
      res.writeHead(429, 'Slow Down', ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2']).end('6869', 'hex');
    });
    const response = await http.get('/').expect(429, 'hi').expect('X-Content-Type-Options', 'nosniff');
    expect(response.headers['set-cookie']).toEqual(['a=1', 'b=2']);
  });

  test('express.static serves files and ranges, and passes the rest on', async () => {
    const text = 'x'.repeat(MEBIBYTE);
    const { http } = await using(express.static(folderWith({ 'a.txt': text })) as ConnectHandler);
    expect((await http.get('/a.txt').expect(200)).text === text).toBe(true);
    await http.get('/a.txt').set('Range', 'bytes=0-2').expect(206, 'xxx');
    await http.get('/').expect(200, 'home');
  });

  test('a whole Express app answers its own routes', async () => {
    const legacy = express().post('/old', express.json(), (req, res) => void res.status(201).json(req.body));
    const { http } = await using(legacy as ConnectHandler);
    await http.post('/old').send({ a: 1 }).expect(201, { a: 1 });
    expect((await http.get('/echo').expect(200)).body.attributes).toEqual({});
  });

  test('a stream goes no faster than the client reads, and hears that it has left', async () => {
    const source = flood();
    const onClose = vi.fn();
    const { url } = await using((_, res) => void source.pipe(res.on('close', onClose)));
    const { socket } = await dial(url);
    socket.pause().write(get('/'));
    expect(await takenAtRest(source)).toBeLessThan(64 * MEBIBYTE);
    socket.destroy();
    await expect.poll(() => onClose, { timeout: 10_000 }).toHaveBeenCalledOnce();
  });
});

describe('middleware that fails', () => {
  const failure = new Error('Secret cause');
  test.each<[string, ConnectHandler]>([
    ['next(error)', (_, __, next) => void setImmediate(next, failure)],
    ['a throw', () => expect.unreachable('Secret cause')],
    ['a rejection', (() => Promise.reject(failure)) as () => void],
  ])('%s is a logged 500', async (_, handler) => {
    const { http, logs } = await using(handler);
    expect((await http.get('/').expect(500)).text).not.toContain('Secret');
    expect(logs[0]!.err.message).toContain('Secret cause');
  });

  test("an error's status, message and headers are kept", async () => {
    const { http } = await using((_, res, next) => {
      res.setHeader('WWW-Authenticate', 'Bearer');
      next(Object.assign(new Error('No token.'), { status: 401 }));
    });
    await http
      .get('/')
      .expect(401, /No token\./)
      .expect('WWW-Authenticate', 'Bearer');
  });

  test('a failure after the first bytes cuts the connection and is logged', async () => {
    let fail!: (error: Error) => void;
    const { url, logs } = await using((_, res, next) => {
      res.write('half');
      fail = next;
    });
    const response = await fetch(url);
    fail(failure);
    await expect(response.text()).rejects.toThrow('terminated');
    expect(JSON.stringify(logs)).toContain('Secret cause');
  });

  test('an error handler is refused', () => {
    const handler = (_error: unknown, _req: unknown, _res: unknown, _next: unknown) => {};
    expect(() => fromConnect(handler as never)).toThrow(/E_INVALID_MIDDLEWARE.*errorsController/);
  });
});
