import fc from 'fast-check';
import { HttpResponse, ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot, folderWith, serve } from '../harness.js';

const PATTERNS = {
  home: '/',
  tag: '/tags/{tag}',
  article: '/articles/{id:int}',
  language: '/in/{code:[a-z]{2}}/{page}',
  file: '/files/{path:.*}',
  image: '/images/{name}.{ext}',
  news: '/news[/{year:int}[/{month:int}]]',
  users: '/users[/{id}[/]]',
  month: '/on/{d:\\d{4}/\\d{2}}/{tag}',
  city: '/städte/{name}',
};

function routes(r) {
  for (const [name, pattern] of Object.entries(PATTERNS)) {
    r.get(pattern, (request) => ({ name, params: request.params, query: request.getQueryParams() })).name(
      name,
    );
  }
}

describe('urlFor', () => {
  test.each([
    ['home', undefined, undefined, '/'],
    ['users', undefined, undefined, '/users'],
    ['users', { id: 7 }, undefined, '/users/7'],
    ['month', { d: '2026/03', tag: 'a/b' }, undefined, '/on/2026/03/a%2Fb'],
    ['tag', { tag: '/%?#{é' }, undefined, '/tags/%2F%25%3F%23%7B%C3%A9'],
    ['article', { id: 7, title: 'ignored' }, { tab: 'a b&c' }, '/articles/7?tab=a%20b%26c'],
    ['article', { id: 0n }, { none: null, gone: undefined }, '/articles/0'],
    ['file', { path: 'a b/c.txt' }, undefined, '/files/a%20b/c.txt'],
    ['file', { path: '../x' }, undefined, '/files/..%2Fx'],
    ['news', {}, undefined, '/news'],
    ['news', { year: 2026, month: null }, undefined, '/news/2026'],
    ['city', { name: 'Köln' }, undefined, '/st%C3%A4dte/K%C3%B6ln'],
  ])('%s with %o and %o is %s', async (name, params, query, url) => {
    const { app } = await boot(routes);
    expect(app.urlFor(name, params, query)).toBe(url);
  });

  test.each([
    ['artcle', {}, "No route is named 'artcle'. The nearest: 'article'"],
    ['article', {}, `Route 'article' (/articles/{id:int}) needs a value for "id"`],
    ['article', null, `Route 'article' (/articles/{id:int}) needs a value for "id"`],
    ['news', { month: 3 }, 'needs a value for "year"'],
    ['article', { id: 'seven' }, `cannot take 'seven' for "id"`],
    ['article', { id: -1 }, `cannot take '-1' for "id"`],
    ['article', { id: 1.5 }, 'cannot take 1.5 for "id"'],
    ['language', { code: 'deu', page: 'x' }, `cannot take 'deu' for "code"`],
    ['tag', { tag: '' }, `cannot take '' for "tag"`],
    ['tag', { tag: '..' }, `cannot take '..' for "tag"`],
    ['tag', { tag: Number.NaN }, 'cannot take NaN for "tag"'],
    ['tag', { tag: { id: 1 } }, 'cannot take { id: 1 } for "tag"'],
    ['tag', { tag: 'x'.repeat(2049) }, 'for "tag"'],
    ['image', { name: 'a', ext: 'tar.gz' }, 'cannot take'],
  ])('refusal %#: %s names what is wrong', async (name, params, message) => {
    const { app } = await boot(routes);
    expect(() => app.urlFor(name, params as object)).toThrow(message);
  });

  test('matching gives back every value, after a browser has read the URL', async () => {
    const { app } = await boot(routes, { url: 'http://localhost/my shop' });
    const awkward = fc.constantFrom(...'/%?#{}é .\\+&=;:*\n\0a'.split(''), '%2F', '%25', '..', '東', '😀');
    const text = fc.oneof(
      fc.string({ unit: awkward, minLength: 1 }),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 40 }),
    );
    const value = text.filter((each) => each !== '.' && each !== '..');
    const int = fc.maxSafeNat();
    const route = (name, shape) => fc.record({ name: fc.constant(name), params: fc.record(shape) });
    const routesWithValues = fc.oneof(
      route('tag', { tag: value }),
      route('article', { id: int }),
      route('language', { code: fc.stringMatching(/^[a-z]{2}$/), page: value }),
      route('file', { path: value }),
      route('image', { name: text, ext: text.filter((each) => !each.includes('.')) }),
      route('news', { year: int }),
      route('news', { year: int, month: int }),
    );
    const query = fc.record({ q: text, list: fc.array(text, { minLength: 1, maxLength: 3 }) });

    await fc.assert(
      fc.asyncProperty(routesWithValues, query, async ({ name, params }, query) => {
        const url = new URL(app.fullUrlFor(name, params, query));
        const response = await app.handle(new ServerRequest('GET', url));
        expect(JSON.parse(await response.getBody().text()).data).toEqual({ name, params, query });
      }),
      { seed: 2026, numRuns: 1500 },
    );
  });
});

describe("the app's url", () => {
  test('links, redirects, assets and cookies carry its path', async () => {
    const { app, http } = await serve(
      (r) => {
        routes(r);
        r.get('/page', (_, context) => context.render('page').withCookie('a', '1'));
        r.get('/by-name', (_, context) => context.redirect('article', { id: 7 }));
        r.get('/by-path', (_, context) => context.redirect('/shopping'));
        r.get('/by-url', (_, context) => context.redirect(context.urlFor('news')));
      },
      {
        url: 'https://example.com/shop/',
        viewsDir: folderWith({ 'page.eta': "<%= urlFor('news') %> <%= asset('a.css') %>" }),
        publicDir: folderWith({ 'a.css': 'body{}' }),
      },
    );
    expect(app.urlFor('article', { id: 7 })).toBe('/shop/articles/7');
    expect(app.relativeUrlFor('article', { id: 7 })).toBe('/articles/7');
    expect(app.fullUrlFor('article', { id: 7 })).toBe('https://example.com/shop/articles/7');

    const page = await http.get('/shop/page').expect('Set-Cookie', /Path=\/shop(;|$)/);
    const [link, asset] = page.text.split(' ');
    expect(link).toBe('/shop/news');
    expect(asset).toMatch(/^\/shop\/a\.css\?v=/);
    await http.get(asset).expect(200, 'body{}');
    await http.get('/shop/by-name').expect('Location', '/shop/articles/7');
    await http.get('/shop/by-path').expect('Location', '/shop/shopping');
    await http.get('/shop/by-url').expect('Location', '/shop/news');
  });

  test('a path matches whether or not a proxy has taken the base path off', async () => {
    const { http } = await serve(routes, { url: 'http://localhost/shop' });
    for (const path of ['/shop', '/shop/', '/shop/news', '/news']) await http.get(path).expect(200);
    await http.get('/shopnews').expect(404);
  });

  test('without one, a full URL has the listening address and never the Host header', async () => {
    const { url, http } = await serve((r) =>
      r.get('/', (_, context) => HttpResponse.text(context.fullUrlFor('home'))).name('home'),
    );
    await http.get('/').set('Host', 'localhost:1').expect(`${url}/`);
  });

  test.each(['example.com', 'localhost:3000', 'https://example.com/?a=1'])(
    '%s stops the boot',
    async (url) => {
      await expect(boot(routes, { url })).rejects.toThrow(
        `url (APP_URL) is "${url}". Give the app's address`,
      );
    },
  );
});
