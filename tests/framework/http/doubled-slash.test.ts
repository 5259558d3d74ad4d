import express from 'express';
import { HttpRequest, HttpResponse, ServerRequest, Uri, type MiddlewareFunction } from 'plinth-mvc';
import { middlewareToConnect } from 'plinth-mvc/adapters';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { dial, serve } from '../harness.js';
import { get } from '../server/sources.js';

const address = 'http://a.test//b///c?d';

test('a path and a target start with one slash, and the whole URI stays as it is', () => {
  expect([new Uri(address).getPath(), String(new Uri(address))]).toEqual(['/b///c', address]);
  expect(new HttpRequest('GET', address).getRequestTarget()).toBe('/b///c?d');
  expect(new ServerRequest('GET', address).getRequestTarget()).toBe('/b///c?d');
  expect(new ServerRequest('GET', '/').withUri(address).getRequestTarget()).toBe('/b///c?d');
});

test.each([
  ['//other.test/a', '/other.test/a'],
  ['/\\other.test', '/%5Cother.test'],
  ['///\\other.test', '/%5Cother.test'],
])('a link back to %s stays on the site', async (target, safe) => {
  const { url } = await serve((app) =>
    app.get('/{rest:.*}', (request) =>
      HttpResponse.text(`${request.getRequestTarget()} ${request.getUri().getPath()}`),
    ),
  );
  const { socket, closed } = await dial(url);
  socket.write(get(target, 'Connection: close'));
  expect((await closed).split('\r\n\r\n')[1]).toBe(`${safe} ${safe}`);
});

const rewriting: MiddlewareFunction = (request, next) =>
  next(request.withUri(request.getUri().withQuery('a')));

test.each([[[]], [[rewriting]]])('a doubled slash is no second way to a route (%#)', async (middleware) => {
  const { app, http } = await serve((r) => r.get('/admin', () => 'secret'), { middleware });
  await http.get('/admin').expect(200);
  await http.get('//admin').expect(404);
  expect((await app.handle(new ServerRequest('GET', 'http://localhost//admin'))).getStatusCode()).toBe(404);
});

test('what a guard takes for an open page does not reach a route for all other paths', async () => {
  const guard: MiddlewareFunction = (request, next) =>
    request.getUri().getPath() === '/login' ? next(request) : HttpResponse.empty(401);
  const { http } = await serve(
    (app) => {
      app.get('/login', () => 'open');
      app.get('/{rest:.*}', () => 'secret');
    },
    { middleware: [guard] },
  );
  await http.get('/login').expect(200);
  await http.get('//login').expect(404);
  await http.get('//other').expect(401);
});

test("Plinth's middleware in Express opens no way around an earlier guard", async () => {
  const handler = await middlewareToConnect(rewriting);
  onTestFinished(() => handler.close());
  const server = express()
    .use('/admin', (_request, response) => response.sendStatus(401))
    .use(handler)
    .get('/admin', (_request, response) => response.send('secret'));
  await supertest(server).get('//admin').expect(404);
});
