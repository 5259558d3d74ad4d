import { headerIs, RequestWrapper, routeOf, type MiddlewareFunction } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

class OwnRequest extends RequestWrapper {
  route = 'its own';
}

async function watching() {
  const seen: Record<string, unknown> = {};
  const outer: MiddlewareFunction = async (request, next) => {
    seen.before = routeOf(request);
    const response = await next(new OwnRequest(request.withAttribute('a', 1)));
    seen.after = routeOf(request);
    return response;
  };
  const inner: MiddlewareFunction = (request, next) => ((seen.inner = routeOf(request)), next(request));
  const { http } = await serve(
    (app) => {
      app.router('api', { prefix: '/api', middleware: [inner] }, (r) => {
        r.put('/items/{id:int}', (request) => [routeOf(request), request.route]).name('items.update');
        r.get('/broken', () => Promise.reject(new Error('Broken')));
      });
      app.router('mobile', { parent: 'api', identity: headerIs('X-Client', 'mobile') });
    },
    { url: 'http://localhost/shop', middleware: [outer], publicDir: folderWith({ 'a.txt': 'text' }) },
  );
  return { http, seen };
}

const update = { name: 'items.update', pattern: '/api/items/{id:int}' };

test("an action and its middleware see the route at once, and the app's middleware afterwards", async () => {
  const { http, seen } = await watching();
  expect((await http.put('/shop/api/items/7')).body.data).toEqual([update, 'its own']);
  expect(seen).toEqual({ before: undefined, inner: update, after: update });
});

test('each request gets the same frozen object, also through a method override', async () => {
  const { http, seen } = await watching();
  await http.put('/shop/api/items/7');
  const first = seen.after;
  await http.post('/shop/api/items/8').send('_method=PUT');
  expect(seen.after).toBe(first);
  expect(Object.isFrozen(first)).toBe(true);
});

test.each([
  ['/api/broken', 500, { name: undefined, pattern: '/api/broken' }],
  ['/api/items/7', 405, undefined],
  ['/nowhere', 404, undefined],
  ['/a.txt', 200, undefined],
])("a child router's GET %s, a %d, has the route %j", async (path, status, route) => {
  const { http, seen } = await watching();
  await http.get(`/shop${path}`).set('X-Client', 'mobile').expect(status);
  expect(seen.after).toEqual(route);
});
