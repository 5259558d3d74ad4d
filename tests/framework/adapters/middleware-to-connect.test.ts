import express from 'express';
import {
  Compression,
  defaultMiddleware,
  HttpResponse,
  injectable,
  provide,
  UnauthorizedError,
  type MiddlewareFunction,
  type Next,
  type ServerRequest,
} from 'plinth-mvc';
import { middlewareToConnect } from 'plinth-mvc/adapters';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dial, folderWith } from '../harness.js';
import { flood, gate, get, MEBIBYTE, takenAtRest } from '../server/sources.js';
import { host } from './host.js';

async function expressWith(...given: Parameters<typeof middlewareToConnect>) {
  const handler = await middlewareToConnect(given[0], { viewsDir: folderWith(), ...given[1] });
  onTestFinished(() => handler.close());
  const server = express().use(handler);
  return { server, handler, ...(await host(server)) };
}

const pass: MiddlewareFunction = (request, next) => next(request);

test("middleware sees Express's response, and changes it", async () => {
  const { server, http } = await expressWith(async (request: ServerRequest, next: Next) => {
    const response = await next(request);
    return response
      .withHeader('X-Saw', `${response.getStatusCode()} ${await response.getBody().text()}`)
      .withoutHeader('X-Powered-By')
      .withCookie('b', '2');
  });
  server.get('/', (_, res) => void res.status(201).cookie('a', '1').send('made'));
  const { headers } = await http.get('/').expect(201, 'made').expect('X-Saw', '201 made');
  expect(headers['set-cookie']).toEqual(['a=1; Path=/', 'b=2; Path=/; HttpOnly; SameSite=Lax']);
  expect(headers['x-powered-by']).toBeUndefined();
  await http.head('/').expect(201).expect('Content-Length', '4');
});

test('middleware that answers or throws keeps Express from running', async () => {
  const { server, http } = await expressWith((request: ServerRequest) => {
    if (request.hasHeader('X-Tea')) return HttpResponse.text('tea', { status: 418 });
    throw new UnauthorizedError('Log in.');
  });
  const route = vi.fn();
  server.use(route);
  await http.get('/').set('X-Tea', '1').expect(418, 'tea');
  await http
    .get('/')
    .accept('json')
    .expect(401, /Log in\./);
  expect(route).not.toHaveBeenCalled();
});

test('attributes, headers and a new path reach Express', async () => {
  const { server, http } = await expressWith((request: ServerRequest, next: Next) =>
    next(
      request.withAttribute('user', 'ann').withHeader('X-A', '1').withUri(request.getUri().withPath('/new')),
    ),
  );
  server.get('/new', (req, res) => void res.json([Reflect.get(req, 'user'), req.get('X-A'), req.query]));
  await http.get('/old?q=1').expect(['ann', '1', { q: '1' }]);
});

test('Express gets the body, whether or not the middleware has read it', async () => {
  const { server, http } = await expressWith(async (request: ServerRequest, next: Next) => {
    if (request.hasHeader('X-Read')) await request.getBody().text();
    return next(request);
  });
  server.post('/', express.json(), (req, res) => void res.json(req.body));
  await http.post('/').send({ a: 1 }).expect({ a: 1 });
  await http.post('/').set('X-Read', '1').send({ a: 2 }).expect({ a: 2 });
});

test('a body that Express has parsed stays as it is, unless the middleware replaces it', async () => {
  const handler = await middlewareToConnect((request: ServerRequest, next: Next) =>
    next(request.hasHeader('X-Replace') ? request.withParsedBody({ a: 'new' }) : request),
  );
  onTestFinished(() => handler.close());
  const echo: express.RequestHandler = (req, res) => void res.json(req.body);
  const { http } = await host(express().use(express.urlencoded(), handler, echo));
  await http.post('/').send('a[b]=1').expect({ 'a[b]': '1' });
  await http.post('/').set('X-Replace', '1').send('a=old').expect({ a: 'new' });
});

test("the default stack guards Express's routes and its 404", async () => {
  const { http } = await expressWith(defaultMiddleware(), { corsOrigins: ['https://app.example'] });
  await http.get('/').set('Host', 'other.example').expect(403);
  await http
    .get('/')
    .set('Origin', 'https://app.example')
    .expect(404, /Cannot GET/)
    .expect('Access-Control-Allow-Origin', 'https://app.example');
});

test('a class gets its services, which close() disposes of', async () => {
  class Clock {
    now = 'noon';
    dispose = vi.fn();
  }
  @injectable()
  class Stamp {
    constructor(private readonly clock: Clock) {}
    async process(request: ServerRequest, next: Next) {
      return (await next(request)).withHeader('X-Time', this.clock.now);
    }
  }
  const clock = new Clock();
  const { http, handler } = await expressWith(Stamp, {
    providers: [provide(Clock, { useFactory: () => clock })],
  });
  await http.get('/').expect('X-Time', 'noon');
  await handler.close();
  expect(clock.dispose).toHaveBeenCalledOnce();
});

test('two adapters in a row compress a file that Express streams', async () => {
  const text = 'line\n'.repeat(200_000);
  const { server, http } = await expressWith(Compression);
  server.use(await middlewareToConnect(pass), express.static(folderWith({ 'a.txt': text })));
  const response = await http.get('/a.txt').set('Accept-Encoding', 'gzip').expect('Content-Encoding', 'gzip');
  expect(response.text === text).toBe(true);
});

test('a stream from Express goes no faster than the client reads', async () => {
  const source = flood();
  const { server, url } = await expressWith(pass);
  server.get('/', (_, res) => void source.pipe(res));
  (await dial(url)).socket.pause().write(get('/'));
  expect(await takenAtRest(source)).toBeLessThan(64 * MEBIBYTE);
});

test('next() settles when the client leaves before Express answers', async () => {
  const statuses: number[] = [];
  const reached = gate();
  const { server, url } = await expressWith(async (request: ServerRequest, next: Next) => {
    const response = await next(request);
    statuses.push(response.getStatusCode());
    return response;
  });
  server.use(() => reached.open());
  const { socket } = await dial(url);
  socket.write(get('/'));
  await reached.opened;
  socket.destroy();
  await expect.poll(() => statuses, { timeout: 10_000 }).toEqual([499]);
});
