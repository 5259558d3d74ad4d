import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import compression from 'compression';
import express from 'express';
import helmet from 'helmet';
import { HttpResponse, Sessions, type ServerRequest } from 'plinth-mvc';
import { toConnect } from 'plinth-mvc/adapters';
import { describe, expect, onTestFinished, test } from 'vitest';
import { boot, folderWith } from '../harness.js';
import { host } from './host.js';

const old: express.RequestHandler = (req, res) => void res.json({ old: req.url, body: req.body });

async function shop(options = {}) {
  return boot(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/', () => HttpResponse.text('home'));
        r.get('/shop', () => HttpResponse.text('inner shop'));
        r.get('/items/{id:int}', (request, context) => ({
          link: context.urlFor('item', request.params),
          path: request.getUri().getPath(),
          query: request.getQueryParams(),
        })).name('item');
        r.delete('/items/{id:int}', () => HttpResponse.text('deleted'));
        r.post('/parsed', async (request) => HttpResponse.json(await request.getParsedBody()));
        r.post('/raw', async (request) => HttpResponse.text(await request.getBody().text()));
        r.get('/cookies', () =>
          HttpResponse.text('').withCookie('b', '2').withCookie('c', '3').withVary('Accept'),
        );
        r.get('/who', (request: ServerRequest) => [request.getAttributes(), request.getHeaderLine('X-Role')]);
        r.get('/broken', () => Promise.reject(new Error('Broken')));
      }),
    options,
  );
}

describe('routing', () => {
  test('under a mount path, routes match and links carry the path', async () => {
    const { app, logs } = await shop({ url: 'http://localhost/shop' });
    const { http } = await host(express().use('/shop', toConnect(app)));
    const { body } = await http.get('/shop/items/7?tab=a').expect(200);
    expect(body.data).toEqual({ link: '/shop/items/7', path: '/shop/items/7', query: { tab: 'a' } });
    await http.get('/shop').expect(200, 'home');
    await http.get('/shop/shop').expect(200, 'inner shop');
    expect(logs).toEqual([]);
  });

  test('a mount path is found from originalUrl alone, as Connect gives it', async () => {
    const handler = toConnect((await shop({ url: 'http://localhost/shop' })).app);
    const { http } = await host((req, res) => {
      Object.assign(req, { originalUrl: req.url, url: req.url!.replace(/^\/shop\/?/, '/') });
      handler(req, res, () => res.end('missed'));
    });
    await http.get('/shop?x=1').expect('home');
    await http.get('/shop/shop').expect('inner shop');
  });

  test('a mount path that the url lacks gets one warning', async () => {
    const { app, logs } = await shop();
    const { http } = await host(express().use('/new', toConnect(app)));
    await http.get('/new/items/1').expect(200);
    await http.get('/new/').expect(200, 'home');
    expect(logs).toMatchObject([{ mountPath: '/new', msg: expect.stringContaining('APP_URL') }]);
  });

  test('an unknown path, or a verb that has not moved yet, goes on with its body and no headers added', async () => {
    const { http } = await host(express().use(toConnect((await shop()).app), express.json(), old));
    await http
      .post('/other')
      .send({ a: 1 })
      .expect(200, { old: '/other', body: { a: 1 } });
    const response = await http.put('/items/1').send({ a: 2 });
    expect(response.body).toEqual({ old: '/items/1', body: { a: 2 } });
    expect(response.headers['content-security-policy']).toBeUndefined();
    await http.get('/%').expect(200, { old: '/%' });
  });

  test('public files, HEAD, preflights and errors are answered by the app', async () => {
    const { app } = await shop({
      publicDir: folderWith({ 'a.txt': 'file' }),
      corsOrigins: ['https://app.example'],
    });
    const { http } = await host(express().use(toConnect(app), old));
    const preflight = (method: string) =>
      http
        .options('/items/1')
        .set({ Origin: 'https://app.example', 'Access-Control-Request-Method': method });
    await http.get('/a.txt').expect(200, 'file');
    await http.post('/a.txt').expect(200, { old: '/a.txt' });
    await http.head('/').expect('Content-Length', '4');
    await preflight('DELETE').expect(204);
    await preflight('PUT').expect(200, { old: '/items/1' });
    await http.get('/broken').expect(500).expect('X-Request-Id', /./);
  });

  test('a method override decides who answers', async () => {
    const handler = toConnect((await shop()).app);
    const unparsed = (await host(express().use(handler, old))).http;
    await unparsed.post('/items/1').set('X-HTTP-Method-Override', 'delete').expect('deleted');
    await unparsed.post('/items/1').send('_method=DELETE').expect('deleted');
    const parsed = (await host(express().use(express.urlencoded(), handler, old))).http;
    await parsed.post('/items/1').send('_method=DELETE').expect('deleted');
    await parsed
      .post('/items/1')
      .send('a=1')
      .expect({ old: '/items/1', body: { a: '1' } });
  });
});

describe('bodies', () => {
  const behind = async (...parsers: express.RequestHandler[]) => {
    const { app, logs } = await shop();
    return { logs, ...(await host(express().use(...parsers, toConnect(app)))) };
  };

  test('one that no parser took is read by the app', async () => {
    const { http } = await behind(express.json());
    await http
      .post('/parsed')
      .field('a[b]', '1')
      .expect({ a: { b: '1' } });
  });

  test('JSON that Express has parsed is the parsed body, and none is null', async () => {
    const { http } = await behind(express.json());
    await http
      .post('/parsed')
      .send({ a: [1] })
      .expect({ a: [1] });
    await http.post('/parsed').type('json').expect('null');
  });

  test.each([true, false])('a form nests the same with extended: %s', async (extended) => {
    const { http } = await behind(express.urlencoded({ extended }));
    await http
      .post('/parsed')
      .send('a[b]=1&one[]=x&two[]=x&two[]=&t=1&t=2')
      .expect({ a: { b: '1' }, one: ['x'], two: ['x', ''], t: ['1', '2'] });
  });

  test('bytes from express.raw() are parsed and readable, and not inflated twice', async () => {
    const { url } = await behind(express.raw({ type: '*/*' }));
    const headers = { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip' };
    const post = async (path: string) =>
      (await fetch(url + path, { method: 'POST', headers, body: gzipSync('{ "a": 1 }') })).text();
    expect([await post('/parsed'), await post('/raw')]).toEqual(['{"a":1}', '{ "a": 1 }']);
  });

  test('text from express.text() is not decoded twice', async () => {
    const { http } = await behind(express.text());
    await http
      .post('/raw')
      .type('text/plain; charset=latin1')
      .send(Buffer.from('Köln', 'latin1'))
      .expect('Köln');
  });

  test('bytes that Express has thrown away are an error that names the fix, and the fix works', async () => {
    const lossy = await behind(express.json());
    await lossy.http.post('/raw').send({ a: 1 }).expect(500);
    expect(lossy.logs[0]!.err.message).toMatch(/E_BODY_CONSUMED.*rawBody/);

    const { http } = await behind(
      express.json({ verify: (req, _, rawBody) => Object.assign(req, { rawBody }) }),
    );
    await http.post('/raw').type('json').send('{ "a":  1 }').expect('{ "a":  1 }');
  });
});

describe('what Express has done so far', () => {
  const early: express.RequestHandler = (req, res, next) => {
    Object.assign(req, { user: { id: 7 } }).headers['x-role'] = 'guest';
    res.cookie('a', '1', { sameSite: 'strict' }).vary('Cookie');
    next();
  };

  test.each(['toConnect', 'listener'])('cookies, Vary and helmet headers stay, through %s', async (way) => {
    const { app } = await shop();
    const { http } = await host(
      express().use(helmet(), early, way === 'listener' ? app.listener : toConnect(app)),
    );
    const { headers } = await http.get('/cookies');
    expect(headers['set-cookie']).toEqual([
      'a=1; Path=/; SameSite=Strict',
      'b=2; Path=/; HttpOnly; SameSite=Lax',
      'c=3; Path=/; HttpOnly; SameSite=Lax',
    ]);
    expect(headers).toMatchObject({
      vary: 'Cookie, Accept',
      'origin-agent-cluster': '?1',
      'x-frame-options': 'DENY',
    });
  });

  test('properties of req are attributes, and changed headers count', async () => {
    const { http } = await host(express().use(early, toConnect((await shop()).app)));
    const { body } = await http.get('/who').set('X-Role', 'admin');
    expect(body.data).toEqual([{ user: { id: 7 } }, 'guest']);
  });
});

test("Express's req.session is an attribute, and Plinth keeps a session of its own", async () => {
  const { app } = await boot((routes) =>
    routes.router('web', { middleware: [Sessions] }, (r) =>
      r.get('/', (request, context) => {
        context.session.set('seen', true);
        return request.getAttribute('session');
      }),
    ),
  );
  const theirs: express.RequestHandler = (req, _, next) => {
    Object.assign(req, { session: { cart: 1 } });
    next();
  };
  const { http } = await host(express().use(theirs, toConnect(app)));
  const { body, headers } = await http.get('/');
  expect([body.data, headers['set-cookie']]).toEqual([{ cart: 1 }, [expect.stringMatching(/^session=/)]]);
});

test('a long stream behind the compression package arrives whole, and leaks no listeners', async () => {
  const warnings: Error[] = [];
  const keep = (warning: Error) => warnings.push(warning);
  process.on('warning', keep);
  onTestFinished(() => void process.off('warning', keep));
  const pieces = Array.from({ length: 40 }, () => 'x'.repeat(100_000));
  const headers = { 'Content-Type': 'text/plain' };
  const { app } = await boot((routes) =>
    routes.get('/', () => HttpResponse.stream(Readable.from(pieces), { headers })),
  );

  const { http } = await host(express().use(compression(), toConnect(app)));
  const { text } = await http.get('/').expect('Content-Encoding', 'gzip');
  expect([text.length, warnings]).toEqual([4_000_000, []]);
});
