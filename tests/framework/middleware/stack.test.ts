import {
  ApiVersion,
  Cors,
  defaultMiddleware,
  ForbiddenError,
  HostGuard,
  HttpResponse,
  SecurityHeaders,
  type MiddlewareFunction,
  type Next,
  type ServerRequest,
} from 'plinth-mvc';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';
import { site } from './site.js';

const mark =
  (name: string): MiddlewareFunction =>
  async (request, next) =>
    (await next(request.withAddedHeader('X-In', name))).withAddedHeader('X-Out', name);

test('the default stack can be filtered, with no warning', async () => {
  expect(defaultMiddleware()).toEqual([SecurityHeaders, Cors, HostGuard, ApiVersion]);
  const { http, logs } = await site({
    middleware: defaultMiddleware().filter((entry) => entry !== HostGuard),
  });
  await http.get('/').set('Host', 'other.example').expect(200).expect('X-Frame-Options', 'DENY');
  expect(logs).toEqual([]);
});

test('turning it off logs one warning', async () => {
  const { http, logs } = await site({ middleware: [] });
  const { headers } = await http.get('/').set('Host', 'other.example').expect(200);
  expect(headers['x-frame-options']).toBeUndefined();
  expect(logs).toMatchObject([{ level: 40, msg: expect.stringContaining('default middleware is off') }]);
});

test('functions, classes and objects run from the app to the route, and back', async () => {
  class Marker {
    process(request: ServerRequest, next: Next) {
      return mark('class')(request, next);
    }
  }
  const { http } = await serve(
    (app) =>
      app.router('web', { middleware: [mark('router')] }, (r) =>
        r.group('/a', { middleware: [mark('group')] }, (group) =>
          group.get('/b', (request) => HttpResponse.text(request.getHeaderLine('X-In')), {
            middleware: [mark('route')],
          }),
        ),
      ),
    { middleware: [mark('function'), Marker, { process: mark('object') }] },
  );
  await http
    .get('/a/b')
    .expect('function, class, object, router, group, route')
    .expect('X-Out', 'route, group, router, object, class, function');
  await http.get('/missing').expect(404).expect('X-Out', 'object, class, function');
});

test('outer middleware sees an error as a response', async () => {
  const { http } = await site({
    middleware: [mark('outer'), () => Promise.reject(new ForbiddenError()), mark('inner')],
  });
  await http.get('/').expect(403).expect('X-Out', 'outer');
});

test('middleware that returns nothing is named in the log', async () => {
  const { http, logs } = await site({ middleware: [function forgetful() {} as never] });
  await http.get('/').expect(500);
  expect(logs[0]!.err.message).toMatch(/E_NO_RESPONSE.*forgetful/);
});

test('Express middleware stops the boot, and the adapter is named', async () => {
  const handler = (_req: unknown, _res: unknown, _next: unknown) => {};
  await expect(site({ middleware: [handler as never] })).rejects.toThrow('fromConnect()');
});
