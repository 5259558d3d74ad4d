import { join } from 'node:path';
import { Readable } from 'node:stream';
import { BaseController, ServerRequest, type Context } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

/** An app that runs `action` at `/act`. */
const acting = (action: (context: Context) => unknown, options = {}) =>
  serve(
    (r) => {
      r.any('/act', (_, context) => action(context));
      r.get('/', () => 'home').name('home');
      r.get('/articles/{id:int}', () => 'article').name('article');
    },
    { viewsDir: folderWith({ 'hi.eta': 'Hi <%= it.name %>' }), ...options },
  );

test('render() gives a page, with a status if asked', async () => {
  const { http } = await acting((c) => c.render('hi', { name: 'Ada' }, { status: 422 }));
  await http.get('/act').expect(422, 'Hi Ada').expect('Content-Type', 'text/html; charset=utf-8');
});

test('a request that is assigned reaches the helpers, the views and the container', async () => {
  class LocaleController extends BaseController {
    index() {
      this.request = this.request.withAttribute('locale', 'de').withMethod('PUT');
      const injected = this.container.resolve(ServerRequest).getAttribute('locale');
      return this.render('page', { injected, status: this.redirect('/').getStatusCode() });
    }
  }
  const { http } = await serve((r) => r.get('/', LocaleController), {
    viewsDir: folderWith({ 'page.eta': '<%= locale() %> <%= it.injected %> <%= it.status %>' }),
    viewHelpers: {
      locale() {
        return this.request.getAttribute('locale');
      },
    },
  });
  await http.get('/').expect(200, 'de de 303');
});

test('only a request can be assigned to request', async () => {
  const { http, logs } = await acting((c) => void (c.request = c.response as never));
  await http.get('/act').expect(500);
  expect(logs[0].err.message).toMatch(/^E_INVALID_REQUEST: .* takes a ServerRequest/);
});

test('the helpers are not for a constructor, and the log says so', async () => {
  class EagerController extends BaseController {
    path = this.request.getPath();
    index() {}
  }
  const { http, logs } = await serve((r) => r.get('/', EagerController));
  await http.get('/').expect(500);
  expect(logs[0].err.message).toMatch(/EagerController has no request yet\. Use its helpers in an action/);
});

describe('the helpers build on the response', () => {
  test.each([
    ['render', (c) => c.render('hi'), 201],
    ['success', (c) => c.success(1), 201],
    ['a plain value', () => 1, 201],
    ['success with a status', (c) => c.success(1, { status: 202 }), 202],
    ['error', (c) => c.error(409, 'No.'), 409],
    ['show404', (c) => c.show404(), 404],
    ['redirect', (c) => c.redirect('home'), 302],
    ['download', (c) => c.download(Buffer.from('a'), { filename: 'a.txt' }), 200],
  ])('%s keeps its headers and cookies', async (_, helper, status) => {
    const { http } = await acting((c) => {
      c.response = c.response.withStatus(201).withHeader('X-Own', '1').withCookie('a', '1');
      return helper(c);
    });
    const response = await http.get('/act').expect(status).expect('X-Own', '1');
    expect(response.headers['set-cookie']).toEqual([expect.stringMatching(/^a=1;/)]);
  });

  test('and store their result there', async () => {
    const { http } = await acting((c) => {
      c.render('hi', { name: 'Ada' });
      c.response = c.response.withHeader('X-Own', '1');
    });
    await http.get('/act').expect(200, 'Hi Ada').expect('X-Own', '1');
  });

  test('a second helper leaves nothing of the first', async () => {
    const { http } = await acting((c) => (c.redirect('home'), c.render('hi')));
    expect((await http.get('/act').expect(200)).headers.location).toBeUndefined();
  });

  test('a content type that is set beforehand holds for a view', async () => {
    const { http } = await acting((c) => {
      c.response = c.response.withHeader('Content-Type', 'text/csv');
      return c.render('hi');
    });
    await http.get('/act').expect('Content-Type', 'text/csv');
  });
});

describe('redirect()', () => {
  test.each([
    ['get', 302],
    ['post', 302],
    ['put', 303],
    ['patch', 303],
    ['delete', 303],
  ])('after %s is a %i', async (verb, status) => {
    const { http } = await acting((c) => c.redirect('article', { id: 7 }, { tab: 'a b' }));
    await http[verb]('/act').expect(status).expect('Location', '/articles/7?tab=a%20b');
  });

  test.each([
    ['/wiki/東京', '/wiki/%E6%9D%B1%E4%BA%AC'],
    ['/a%20b c?q=5%#top', '/a%20b%20c?q=5%25#top'],
    ['/a\r\nX-Own: 1', '/a%0D%0AX-Own:%201'],
  ])('encodes %j once', async (path, location) => {
    const { http } = await acting((c) => c.redirect(path, 301));
    await http.get('/act').expect(301).expect('Location', location);
  });

  test.each([
    '//other.example',
    '/\\other.example',
    '\\\\other.example',
    '/\t/other.example',
    ' //other.example',
    'https://other.example',
  ])('refuses %j, and names redirectAway', async (target) => {
    const { http, logs } = await acting((c) => c.redirect(target));
    await http.get('/act').expect(500);
    expect(logs[0].err.message).toMatch(/^E_UNSAFE_REDIRECT: .*redirectAway\(\)/);
  });
});

test.each([
  ['https://example.com/shop/articles/7?a=1#x', '/shop/articles/7?a=1'],
  ['https://example.com/blog', '/shop/'],
  ['https://other.example/shop/articles/7', '/shop/'],
  ['https://example.com.other.example/shop/a', '/shop/'],
  ['nonsense', '/shop/'],
  ['', '/shop/'],
])('redirectBack() from %j goes to %s', async (referrer, location) => {
  const { http } = await acting((c) => c.redirectBack('home'), { url: 'https://example.com/shop' });
  await http.get('/shop/act').set('Referer', referrer).expect(302).expect('Location', location);
});

test('redirectBack() does not follow a path that a browser reads as another site', async () => {
  const { http, url } = await acting((c) => c.redirectBack('home'));
  await http.get('/act').set('Referer', `${url}/form`).expect('Location', '/form');
  await http.get('/act').set('Referer', `${url}//other.example`).expect('Location', '/');
});

test('redirectAway() takes a full URL, but no script', async () => {
  const { http } = await acting((c) => c.redirectAway(c.request.getQueryParams().to as string, 307));
  const to = (url: string) => http.get('/act').query({ to: url });
  await to('https://other.example/é').expect(307).expect('Location', 'https://other.example/%C3%A9');
  await to('JavaScript:alert(1)').expect(500);
  await to('/local').expect(500);
});

describe('download()', () => {
  test('sends a file under its own name', async () => {
    const folder = folderWith({ 'Übersicht 東京.txt': 'content' });
    const { http } = await acting((c) => c.download(join(folder, 'Übersicht 東京.txt')));
    const { headers } = await http.get('/act').expect(200, 'content').expect('Content-Length', '7');
    expect(headers['content-disposition']).toMatch(/^attachment; /);
    expect(headers['content-disposition']).toContain(`filename*=UTF-8''${encodeURI('Übersicht 東京.txt')}`);
  });

  test('streams a source under a given name', async () => {
    const { http } = await acting((c) => c.download(Readable.from(['a,', 'b']), { filename: 'x/y.csv' }));
    await http
      .get('/act')
      .expect(200, 'a,b')
      .expect('Content-Type', /^text\/csv/)
      .expect('Content-Disposition', 'attachment; filename="x_y.csv"');
  });

  test('of a missing file is a 404 page, not an attachment', async () => {
    const missing = join(folderWith(), 'none.txt');
    const { http } = await acting((c) => c.download(missing));
    expect((await http.get('/act').expect(404)).headers['content-disposition']).toBeUndefined();
  });
});
