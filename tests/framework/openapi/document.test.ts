import {
  Csrf,
  defineRoutes,
  Get,
  headerIs,
  RateLimit,
  Returns,
  Sessions,
  type MiddlewareDescription,
  type Next,
  type ServerRequest,
} from 'plinth-mvc';
import { RequireLogin, RequireToken } from 'plinth-mvc/auth';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { openApiDocument } from '../../../app/framework/openapi/document.js';
import { documentOf } from './support.js';

const ok = () => 'ok';

test('placeholders become parameters, and each optional tail a path', async () => {
  const { paths } = await documentOf((r) => {
    r.get('/news[/{year:int}]', ok).name('news');
    r.map(['PUT', 'PROPFIND'], '/für/{code:en|de}/:name.{ext}/{rest:.*}', ok);
  });
  const long = '/f%C3%BCr/{code}/{name}.{ext}/{rest}';
  expect(Object.keys(paths)).toEqual(['/news', '/news/{year}', long]);
  expect([paths['/news'].get.operationId, paths['/news/{year}'].get.operationId]).toEqual(['news', 'news.2']);
  expect(paths['/news/{year}'].get.parameters).toEqual([
    { name: 'year', in: 'path', required: true, schema: { type: 'integer', minimum: 0 } },
  ]);
  expect(Object.keys(paths[long])).toEqual(['put']);
  expect(paths[long].put.parameters[0].schema.pattern).toBe('^(?:en|de)$');
});

test('routes that differ only in their placeholders share one path', async () => {
  const { paths } = await documentOf((r) => {
    r.get('/a/{id:int}', ok);
    r.get('/a/{slug}', ok);
    r.delete('/a/{slug}', ok);
  });
  expect(Object.keys(paths)).toEqual(['/a/{id}']);
  expect(paths['/a/{id}'].delete.parameters).toMatchObject([{ name: 'id', schema: { type: 'string' } }]);
  expect(paths['/a/{id}'].get.description).toContain('`/a/{slug}`');
});

test('only JSON routers with no parent are described, or those of them that are named', () => {
  const routes = defineRoutes((app) => {
    app.router('web', (r) => r.get('/page', ok));
    app.router('mobile', { parent: 'web', identity: headerIs('X-Client', 'mobile'), renderer: 'json' });
    app.router('api', { prefix: '/api', renderer: 'json' }, (r) => r.get('/', ok));
    app.router('admin', { prefix: '/admin', renderer: 'json' }, (r) => r.get('/', ok));
  });
  const pathsOf = (routers?: string[]) =>
    Object.keys(openApiDocument({ routes, openApi: { routers } }).paths!);
  expect(pathsOf()).toEqual(['/api', '/admin']);
  expect(pathsOf(['api'])).toEqual(['/api']);
  expect(() => pathsOf(['apy'])).toThrow(/openApi.routers has 'apy'.*The nearest: 'api'/);
});

test('the options give the title, the version and the server', async () => {
  const document = await documentOf(ok, {
    url: 'https://example.com/shop/',
    openApi: { title: 'Shop', version: '2' },
  });
  expect(document).toMatchObject({ info: { title: 'Shop', version: '2' }, servers: [{ url: '/shop' }] });
});

test('a controller that a string names is described, and never built', async () => {
  class Reports {
    constructor() {
      throw new Error('Built');
    }
    @Get('/')
    @Returns(null, { summary: 'Ping', headers: { 'X-Load': 'The load.' }, errors: { 503: 'Busy.' } })
    ping() {}
  }
  const { paths } = await documentOf((r) => r.get('/', 'Reports@ping'), { providers: [Reports] });
  expect(paths['/'].get).toMatchObject({
    summary: 'Ping',
    tags: ['Reports'],
    responses: { 503: { description: 'Busy.' } },
  });
  expect(paths['/'].get.responses[204]).toEqual({
    description: 'No Content',
    headers: { 'X-Load': { description: 'The load.', schema: { type: 'string' } } },
  });
});

test('middleware at any level adds its credentials and its errors', async () => {
  class RequireKey {
    static readonly openApi: MiddlewareDescription = {
      security: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
      errors: { 402: 'The key is used up.' },
    };
    process = (request: ServerRequest, next: Next) => next(request);
  }
  const { paths, components } = await documentOf(
    (r) => {
      r.get('/open', ok);
      r.get('/limited', ok).middleware(RateLimit.with({ name: 'a', limit: 1, seconds: 1 }), new RequireKey());
      r.group('/', { middleware: [Sessions, Csrf] }, (group) => {
        group.map(['GET', 'POST'], '/session', ok).middleware(RequireLogin);
        group.post('/token', ok).middleware(RequireToken);
      });
    },
    { middleware: [] },
  );
  const outline = ({ security, responses }) => [security, Object.keys(responses).filter(Number).join(' ')];
  expect(outline(paths['/open'].get)).toEqual([[], '500']);
  expect(outline(paths['/limited'].get)).toEqual([[{ key: [] }], '402 429 500']);
  expect(outline(paths['/session'].get)).toEqual([[{ session: [] }], '401 403 500']);
  expect(outline(paths['/session'].post)).toEqual([[{ session: [], csrf: [] }], '401 403 500']);
  expect(outline(paths['/token'].post)).toEqual([[{ token: [] }], '401 403 500']);
  expect(Object.keys(components.securitySchemes)).toEqual(['key', 'session', 'csrf', 'token']);
});

test('the version header is a parameter once there are versions', async () => {
  const { paths } = await documentOf((r) => r.get('/', ok), { apiVersions: ['1', '2'] });
  expect(paths['/'].get.parameters).toMatchObject([{ name: 'Api-Version', schema: { enum: ['1', '2'] } }]);
  expect(paths['/'].get.responses).toHaveProperty('400');
});

test('an optional last slash adds no path, and a regex with a slash says so', async () => {
  const { paths } = await documentOf((r) => r.get('/on[/{d:\\d+/\\d+}[/]]', ok));
  expect(Object.keys(paths)).toEqual(['/on', '/on/{d}']);
  expect(paths['/on/{d}'].get.description).toBeUndefined();
  expect(paths['/on/{d}'].get.parameters[0].description).toBe('It may hold slashes.');
});

test("a presenter's own shape takes the place of the envelope", async () => {
  class PingController {
    @Get('/declared')
    @Returns(z.string())
    ping() {}
  }
  const wrapped = (result) => ({ type: 'object', properties: { result } });
  const error = { type: 'object', properties: { detail: { type: 'string' } } };
  const { paths, components } = await documentOf(
    (r) => {
      r.controller(PingController);
      r.get('/plain', ok);
    },
    { openApi: { envelope: { success: wrapped, error, errorType: 'application/problem+json' } } },
  );
  const { responses } = paths['/declared'].get;
  expect(responses[200].content).toEqual({ 'application/json': { schema: wrapped({ type: 'string' }) } });
  expect(paths['/plain'].get.responses['2XX'].content['application/json'].schema).toEqual(wrapped({}));
  const problem = { 'application/problem+json': { schema: { $ref: '#/components/schemas/ErrorEnvelope' } } };
  expect([responses[500].content, responses.default.content]).toEqual([problem, problem]);
  expect(components.schemas.ErrorEnvelope).toEqual(error);
});
