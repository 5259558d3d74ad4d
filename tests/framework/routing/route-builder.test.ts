import { Controller, Get, HttpResponse, injectable, requestScoped, ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { serve } from '../harness.js';

const mark = (name: string) => (request, next) =>
  next(request.withAttribute('way', [...(request.getAttribute('way') ?? []), name]));
const way = (request) => request.getAttribute('way');

describe('handlers', () => {
  class HomeController {
    index() {
      return 'index';
    }
    legal(part: string) {
      return `legal ${part}`;
    }
  }
  class PingController {
    handle(request: ServerRequest, id: number) {
      return [request.getPath(), id];
    }
  }

  test('a class, a pair, a string and a closure each name one', async () => {
    const { http } = await serve((r) => {
      r.get('/string/{part}', 'HomeController@legal');
      r.get('/', HomeController);
      r.get('/ping/{id:int}', PingController);
      r.get('/pair/{part}', [HomeController, 'legal']);
      r.get('/hi/{name}', (request, context) => context.success(request.params));
    });
    const paths = ['/', '/ping/3', '/pair/a', '/string/b', '/hi/ada'];
    const answers = await Promise.all(paths.map(async (path) => (await http.get(path)).body.data));
    expect(answers).toEqual(['index', ['/ping/3', 3], 'legal a', 'legal b', { name: 'ada' }]);
  });

  test('a string can name a controller from the providers', async () => {
    const { http } = await serve((r) => r.get('/', 'HomeController@index'), { providers: [HomeController] });
    expect((await http.get('/')).body.data).toBe('index');
  });
});

describe('groups and middleware', () => {
  test('prefixes add up, and middleware runs from the outside in', async () => {
    @Controller('/posts', { middleware: [mark('controller')] })
    class PostController {
      @Get('/{id:int}', { name: 'post', middleware: [mark('route 1'), mark('route 2')] })
      show(team: string, id: number) {
        return { team, id };
      }
    }
    const { app, http } = await serve(
      (routes) =>
        routes.router('web', { prefix: '/v1/', middleware: [mark('router')] }, (r) =>
          r.group('teams', { middleware: [mark('outer')] }, (outer) =>
            outer.group('/{team}', { middleware: [mark('inner')] }, (inner) => {
              inner.controller(PostController);
              inner
                .get('/way', way)
                .middleware(mark('a'), [mark('b')])
                .middleware(mark('c'));
            }),
          ),
        ),
      { middleware: [mark('app')] },
    );
    expect((await http.get(app.urlFor('post', { team: 'x', id: 1 }))).body.data).toEqual({
      team: 'x',
      id: 1,
    });
    expect((await http.get('/v1/teams/x/way')).body.data.join()).toBe('app,router,outer,inner,a,b,c');
  });

  test("a controller's middleware runs before its route's, however the route is declared", async () => {
    @Controller('', { middleware: [mark('controller')] })
    class WayController {
      @Get('/decorated', { middleware: [mark('route')] })
      handle(request: ServerRequest) {
        return way(request);
      }
    }
    const { http } = await serve((r) => {
      r.controller(WayController);
      r.get('/listed', WayController).middleware(mark('route'));
    });
    expect((await http.get('/decorated')).body.data).toEqual(['controller', 'route']);
    expect((await http.get('/listed')).body.data).toEqual(['controller', 'route']);
  });

  test("a group's middleware stays within the group", async () => {
    const { http } = await serve((r) => {
      r.group('/a', { middleware: [() => HttpResponse.empty(403)] }, (group) => group.get('/in', () => 1));
      r.get('/a/out', () => 1);
    });
    await http.get('/a/in').expect(403);
    await http.get('/a/out').expect(200);
    await http.get('/a/none').expect(404);
  });

  test('a middleware class is built once, unless it needs something request-scoped', async () => {
    const built: string[] = [];
    @requestScoped()
    class Visitor {}
    class Shared {
      readonly at = built.push('shared');
      process(request, next) {
        return next(request);
      }
    }
    @injectable()
    class Personal {
      constructor(readonly visitor: Visitor) {
        built.push('personal');
      }
      process(request, next) {
        return next(request);
      }
    }
    const { http } = await serve((r) => {
      for (const path of ['/a', '/b']) r.get(path, () => 1).middleware(Shared, Personal);
    });
    await http.get('/a').expect(200);
    await http.get('/b').expect(200);
    expect(built).toEqual(['shared', 'personal', 'personal']);
  });

  test('a middleware that returns nothing is named in the log', async () => {
    const forgetful = (request, next) => void next(request);
    const { http, logs } = await serve((r) => r.get('/', () => 1).middleware(forgetful as never));
    await http.get('/').expect(500);
    expect(logs[0].err.message).toMatch(/forgetful \(.*route-builder.test.ts:\d+\) gave no response/);
  });
});

describe('redirect routes', () => {
  test.each([
    ['/to-path?a=1', 302, '/shop/new?a=1'],
    ['/to-query?a=1', 302, '/shop/new?b=2&a=1#top'],
    ['/to-name/a%2Fb', 301, '/shop/tags/a%2Fb'],
    ['/to-site?a=1', 308, 'https://other.example/docs?a=1'],
  ])('%s gets %i to %s', async (path, status, location) => {
    const { http } = await serve(
      (r) => {
        r.redirect('/to-path', '/new');
        r.redirect('/to-query', '/new?b=2#top');
        r.redirect('/to-name/{tag}', 'tag', 301);
        r.redirect('/to-site', 'https://other.example/docs', 308);
        r.get('/tags/{tag}[/{page:int}]', () => 1).name('tag');
      },
      { url: 'http://localhost/shop' },
    );
    await http.get(`/shop${path}`).expect(status).expect('Location', location);
  });
});
