import { ForbiddenError, headerIs, HttpResponse, injectable, UrlGenerator } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

const page = (_, context) => context.render('page', { title: 'Hi' });
const text = (body: string) => () => HttpResponse.text(body);
const client = (name: string) => headerIs('X-Client', name);
const refuse = () => Promise.reject(new ForbiddenError());

describe('a child router', () => {
  test("answers its parent's routes through its own renderer when its identity holds", async () => {
    const { http } = await serve(
      (app) => {
        app.router('mobile', { parent: 'web', identity: client('mobile'), renderer: 'json' });
        app.router('web', (r) => r.get('/', page));
      },
      { viewsDir: folderWith({ 'page.eta': '<h1><%= it.title %></h1>' }) },
    );
    await http.get('/').expect(200, '<h1>Hi</h1>');
    await http.get('/').set('X-Client', 'tv').expect(200, '<h1>Hi</h1>');
    await http
      .get('/')
      .set('x-client', 'Mobile')
      .expect(200, { status: 'success', data: { title: 'Hi' }, messages: [] });
    await http.get('/none').set('X-Client', 'mobile').expect(404).expect('Content-Type', /json/);
  });

  test('overrides and adds routes for its own requests only', async () => {
    const { http } = await serve((app) => {
      app.router('web', { prefix: '/site' }, (r) => r.map(['GET', 'POST'], '/a/{x}', text('web')).name('a'));
      app.router('mobile', { parent: 'web', identity: client('mobile') }, (r) => {
        r.get('/a/{x}', text('mobile')).name('a');
        r.get('/extra', text('extra'));
      });
    });
    await http.get('/site/a/1').expect('web');
    await http.get('/site/a/1').set('X-Client', 'mobile').expect('mobile');
    await http.post('/site/a/1').set('X-Client', 'mobile').expect('web');
    await http.get('/site/extra').set('X-Client', 'mobile').expect('extra');
    await http.get('/site/extra').expect(404);
  });

  test("runs its parent's middleware, then its own", async () => {
    const ran: string[] = [];
    const mark = (name: string) => (request, next) => (ran.push(name), next(request));
    const shared = mark('route');
    const { http } = await serve((app) => {
      app.router('web', { middleware: [mark('web')] }, (r) => r.get('/', text('')).middleware(shared));
      app.router('mobile', { parent: 'web', identity: () => true, middleware: [mark('mobile')] }, (r) =>
        r.get('/', text('')).middleware(shared, mark('override')),
      );
    });
    await http.get('/');
    expect(ran).toEqual(['web', 'mobile', 'route', 'override']);
  });

  test.each([
    ['/admin/{id}', '/admin/{other}'],
    ['/admin/{id}', '/admin/{id:int}'],
    ['/admin/{id:[0-9]+}', '/admin/{id:int}'],
    ['/admin[/{id:int}]', '/admin/{id:int}'],
  ])('keeps the guards of %s when it overrides it with %s', async (parent, child) => {
    const { http } = await serve((app) => {
      app.router('web', (r) => r.group('', { middleware: [refuse] }, (group) => group.get(parent, text(''))));
      app.router('mobile', { parent: 'web', identity: client('mobile') }, (r) =>
        r.get(child, text('secret')),
      );
    });
    await http.get('/admin/7').set('X-Client', 'mobile').expect(403);
  });

  test('takes no guard from a route that it leaves in place', async () => {
    const { http } = await serve((app) => {
      app.router('web', (r) => {
        r.get('/a/{id:int}', text('web'));
        r.get('/a/{slug}', text('web')).middleware(refuse);
      });
      app.router('mobile', { parent: 'web', identity: () => true }, (r) =>
        r.get('/a/{id:int}', text('mobile')),
      );
    });
    await http.get('/a/7').expect(200, 'mobile');
    await http.get('/a/x').expect(403);
  });

  test("looks for each view in its own folder, then its ancestors', then the top", async () => {
    const viewsDir = folderWith({
      'page.eta': "<% layout('frame') %><%~ include('a') %> <%~ include('b') %>",
      'frame.eta': '[<%~ it.body %>]',
      'a.eta': 'top',
      'b.eta': 'top',
      'web/a.eta': 'web',
      'mobile/b.eta': 'mobile',
      'watch/frame.eta': '(<%~ it.body %>)',
    });
    const { http } = await serve(
      (app) => {
        app.router('web', (r) => r.get('/', page));
        app.router('mobile', { parent: 'web', identity: headerIs('X-Client', /mobile|watch/g) });
        app.router('watch', { parent: 'mobile', identity: client('watch') });
      },
      { viewsDir },
    );
    await http.get('/').expect('[web top]');
    await http.get('/').set('X-Client', 'mobile').expect('[web mobile]');
    await http.get('/').set('X-Client', 'mobile').expect('[web mobile]');
    await http.get('/').set('X-Client', 'watch').expect('(web mobile)');
  });
});

describe('identities', () => {
  test.each([
    ['X-Client', client('mobile')],
    ['Save-Data', (request) => request.hasHeader('Save-Data')],
    ['Cookie', (request) => request.getCookieParams().view === 'lite'],
  ])('every response varies by %s if an identity reads it', async (header, identity) => {
    const { http } = await serve((app) => {
      app.router('web', (r) => {
        r.get('/', text(''));
        r.get('/fail', refuse);
      });
      app.router('lite', { parent: 'web', identity });
    });
    for (const path of ['/', '/fail', '/none']) {
      expect((await http.get(path)).headers.vary?.toLowerCase().split(', ')).toContain(header.toLowerCase());
    }
  });

  test('a router with no parent takes its paths only while its identity holds', async () => {
    const { http } = await serve((app) => {
      app.router('web', (r) => ['/', '/about'].forEach((path) => r.get(path, text('web'))));
      app.router('beta', { identity: client('beta') }, (r) => r.get('/', text('beta')));
    });
    await http.get('/').expect('web');
    await http.get('/').set('X-Client', 'beta').expect('beta');
    await http.get('/about').set('X-Client', 'beta').expect('web');
  });

  test('an async identity is an error, not always true', async () => {
    const { http, logs } = await serve((app) => {
      app.router('beta', { identity: (async () => false) as never }, (r) => r.get('/', text('beta')));
    });
    await http.get('/').expect(500);
    expect(logs[0].err.message).toMatch(/router 'beta' .* cannot be async/);
  });
});

test("a renderer of the app's own comes from the container, and can draw errors", async () => {
  @injectable()
  class TextRenderer {
    constructor(private readonly urls: UrlGenerator) {}
    render(view, data) {
      return HttpResponse.text(`${view} ${data.title} ${this.urls.urlFor('page')}`);
    }
    renderError(error) {
      return HttpResponse.text(`failed: ${error.code}`);
    }
  }
  const { http } = await serve((app) =>
    app.router('text', { prefix: '/text', renderer: TextRenderer }, (r) => r.get('/', page).name('page')),
  );
  await http.get('/text').expect(200, 'page Hi /text');
  await http.get('/text/none').expect(404, 'failed: not_found');
});
