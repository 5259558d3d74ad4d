// The claims of docs/coming-from-slim.md that the tests of each subject do not already make.
import { BaseController, headerIs, HttpResponse, NotFoundError, Route, routeOf } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot, serve } from './harness.js';

const params = (request) => request.params;

describe('from Slim', () => {
  test('placeholders are in params, and are no attributes', async () => {
    const { http } = await serve((r) =>
      r.get('/books/{id:[0-9]+}', (request) => [request.params, request.getAttributes()]),
    );
    expect((await http.get('/books/7')).body.data).toEqual([{ id: '7' }, {}]);
  });

  test('handle() gets the request, and then the placeholders', async () => {
    class BookAction {
      handle(request, shelf, id) {
        return [request.getMethod(), shelf, id];
      }
    }
    const { http } = await serve((r) => r.put('/{shelf}/{id:int}', BookAction));
    expect((await http.put('/poems/7')).body.data).toEqual(['PUT', 'poems', 7]);
  });

  test('a body is replaced, and never written to', async () => {
    const { http, logs } = await serve((r) => {
      r.get('/write', (_, { response }) => response.getBody().write('<p>Hi'));
      r.get('/html', () => HttpResponse.html('<p>Hi'));
      r.get('/replace', (_, { response }) => response.withBody('Hi'));
    });
    await http.get('/write').expect(500);
    expect(logs[0].err.message).toContain('Use withBody()');
    await http
      .get('/html')
      .expect(200, '<p>Hi')
      .expect('Content-Type', /^text\/html/);
    expect(String((await http.get('/replace').responseType('blob')).body)).toBe('Hi');
  });

  test('the rest of a path is never empty, unless it is optional', async () => {
    const { http } = await serve((r) => {
      r.get('/old/{params:.*}', params);
      r.get('/news[/{params:.*}]', params);
    });
    await http.get('/old/').expect(404);
    expect((await http.get('/news/')).body.data).toEqual({});
    expect((await http.get('/news/2026/03')).body.data).toEqual({ params: '2026/03' });
  });

  test("the app's middleware runs first to last, and gets a thrown error as the route's response", async () => {
    const seen: unknown[] = [];
    const watch = (label) => async (request, next) => {
      seen.push(label, routeOf(request));
      const response = await next(request).catch(() => seen.push('caught'));
      seen.push(response.getStatusCode(), routeOf(request)?.name);
      return response;
    };
    const { http } = await serve((r) => r.get('/', () => Promise.reject(new NotFoundError())).name('home'), {
      middleware: [watch('first'), watch('second')],
    });
    await http.get('/').expect(404);
    expect(seen).toEqual(['first', undefined, 'second', undefined, 404, 'home', 404, 'home']);
  });

  test("Slim's method override needs no middleware", async () => {
    const { http } = await serve((r) => r.delete('/', () => 'deleted'));
    await http.post('/').set('X-Http-Method-Override', 'DELETE').expect(200);
    await http.post('/').type('form').send('_METHOD=DELETE').expect(200);
  });
});

describe('the same code, another answer', () => {
  const echo = async (request) => [request.getQueryParams(), await request.getParsedBody()];

  test('a returned string is JSON', async () => {
    const { http } = await serve((r) => r.get('/', () => '<p>Hi'));
    await http.get('/').accept('html').expect(200, { status: 'success', data: '<p>Hi', messages: [] });
  });

  test.each([
    ['json', '{"a":'],
    ['xml', '<a><b></a>'],
  ])('malformed %s is a 400', async (type, body) => {
    const { http } = await serve((r) => r.post('/', echo));
    expect((await http.post('/').type(type).send(body)).status).toBe(400);
  });

  test('a repeated field is a list, in a query and in a form', async () => {
    const { http } = await serve((r) => r.post('/', echo));
    const { body } = await http.post('/?t=1&t=2').type('form').send('t=3&t=4');
    expect(body.data).toEqual([{ t: ['1', '2'] }, { t: ['3', '4'] }]);
  });

  test('a last slash makes no second route', async () => {
    const booting = boot((r) => ['/foo', '/foo/'].map((path) => r.get(path, params)));
    await expect(booting).rejects.toThrow('E_DUPLICATE_ROUTE');
  });

  test.each([
    ['Host', 'shop.example'],
    ['Origin', 'https://shop.example'],
  ])('a foreign %s is a 403, until the url names it', async (header, value) => {
    const statusWith = async (options) => {
      const { http } = await serve((r) => r.get('/', params), options);
      return (await http.get('/').set(header, value)).status;
    };
    expect([await statusWith({}), await statusWith({ url: 'https://shop.example' })]).toEqual([403, 200]);
  });
});

describe('from Briz', () => {
  test('headerIs() compares the whole header, and a regex finds an item of a list', async () => {
    const { http } = await serve((app) => {
      const identities = { whole: headerIs('X-Client', 'mobile'), item: headerIs('X-Client', /\bmobile\b/) };
      for (const [name, identity] of Object.entries(identities))
        app.router(name, { identity }, (r) => r.get(`/${name}`, params));
    });
    await http.get('/whole').set('X-Client', 'beta, mobile').expect(404);
    await http.get('/item').set('X-Client', 'beta, mobile').expect(200);
  });

  test('a closure may assign its response, and return nothing', async () => {
    const { http } = await serve((r) =>
      r.get('/', (_, context) => void (context.response = context.response.withBody('Hi'))),
    );
    expect(String((await http.get('/').responseType('blob').expect(200)).body)).toBe('Hi');
  });

  test('a router of one controller derives its paths, in kebab case', async () => {
    class ProfileController extends BaseController {
      @Route(['GET', 'POST'])
      showAll(name: string) {
        return this.render('hello', { name });
      }
    }
    const { http } = await serve((app) =>
      app.router('profile', { renderer: 'json' }, (r) => r.controller(ProfileController)),
    );
    expect((await http.post('/profile/show-all/ada')).body.data).toEqual({ name: 'ada' });
    await http.get('/profile/showAll/ada').expect(404);
  });
});

test('a closure that returns its second argument answers with the response so far', async () => {
  const { url } = await serve((r) =>
    r.get('/', (_, context) => ((context.response = context.response.withBody('Hello')), context)),
  );
  expect(await (await fetch(url)).text()).toBe('Hello');
});
