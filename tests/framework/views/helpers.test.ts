import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

async function page(source: string, x?: unknown, options = {}) {
  const served = await serve(
    (r) => r.get('/{id}', (_, context) => context.render('page', { x })).name('page'),
    {
      viewsDir: folderWith({ 'page.eta': source }),
      ...options,
    },
  );
  return { ...served, text: (await served.http.get('/1')).text };
}

test('urlFor, relativeUrlFor and fullUrlFor are there, and their output is escaped', async () => {
  const source = ['urlFor', 'relativeUrlFor', 'fullUrlFor'].map(
    (name) => `<%= ${name}('page', { id: 7 }, it.x) %>`,
  );
  const { text } = await page(source.join(' '), { a: 1, b: 2 }, { url: 'https://example.com/shop' });
  expect(text).toBe('/shop/7?a=1&amp;b=2 /7?a=1&amp;b=2 https://example.com/shop/7?a=1&amp;b=2');
});

describe('links', () => {
  test.each(['javascript:alert(1)', ' JaVa\tScript:alert(1)', '\u0001javascript:x', 'data:text/html,x'])(
    'safeUrl() turns %j into #',
    async (url) => expect((await page('<%= safeUrl(it.x) %>', url)).text).toBe('#'),
  );

  test.each(['https://other.example/a:b', 'mailto:a@example.com', '/a:b', 'a/b:c', '?a=b:c', '#top'])(
    'safeUrl() keeps %j',
    async (url) => expect((await page('<%= safeUrl(it.x) %>', url)).text).toBe(url),
  );

  test.each([
    ['<a href="<%= it.x %>">', '<a href="#">'],
    ["<a\nHREF = '<%= it.x %>'>", "<a\nHREF = '#'>"],
    ['<form action="<%= it.x %>">', '<form action="#">'],
    ['<a <% if (it.x) { %>href="<%= it.x %>"<% } %>>', '<a href="#">'],
    ['<a href="<% if (it.x) { %><%= it.x %><% } %>">', '<a href="#">'],
    ['<a href="<%= it.none %><%= it.x %>">', '<a href="#">'],
    ['<a href="/a/<%= it.x %>" title="<%= it.x %>">', '<a href="/a/javascript:x" title="javascript:x">'],
    ['<a href="<%= "/a/" %><%= it.x %>">', '<a href="/a/javascript:x">'],
    ['<a data-href="<%= it.x %>">', '<a data-href="javascript:x">'],
  ])('%j gives %j unasked', async (source, html) => {
    expect((await page(source, 'javascript:x')).text).toBe(html);
  });

  test('an image may have a data URL', async () => {
    expect((await page('<img src="<%= it.x %>">', 'data:image/png,x')).text).toBe(
      '<img src="data:image/png,x">',
    );
  });
});

test('json() cannot end its script element, and parses back', async () => {
  const value = { text: '</script><!-- \u2028 & \'"' };
  const { text } = await page('<%~ json(it.x) %>', value);
  expect(text).not.toMatch(/[<>\u2028]/);
  expect(JSON.parse(text)).toEqual(value);
});

describe('asset()', () => {
  const withAsset = (content: string) =>
    page("<%= asset('css/a b.css') %>", null, { publicDir: folderWith({ 'css/a b.css': content }) });

  test('has a hash of the content, and only that URL is cached for good', async () => {
    const [one, same, other] = [await withAsset('a'), await withAsset('a'), await withAsset('b')];
    expect(one.text).toMatch(/^\/css\/a%20b\.css\?v=\w+$/);
    expect(same.text).toBe(one.text);
    expect(other.text).not.toBe(one.text);
    await one.http
      .get(one.text)
      .expect(200, 'a')
      .expect('Cache-Control', /immutable/);
    expect((await other.http.get(one.text).expect(200, 'b')).headers['cache-control'] ?? '').not.toMatch(
      /immutable/,
    );
  });

  test.each(['none.css', '.env', '../a.css'])('names the missing file %s and the line', async (name) => {
    const { logs } = await page('\n<%= asset(it.x) %>', name, { publicDir: folderWith({ '.env': '' }) });
    expect(logs[0].err.message).toContain(`page.eta:2: E_UNKNOWN_ASSET: There is no file '${name}'`);
  });
});

describe("the app's own helpers", () => {
  test('are values, or functions with the request as this', async () => {
    const viewHelpers = {
      site: 'Shop',
      path(suffix: string) {
        return this.request.getPath() + suffix;
      },
    };
    expect((await page("<%= site %> <%= path('!') %>", null, { viewHelpers })).text).toBe('Shop /1!');
  });

  test("give way to a view's own variable", async () => {
    expect((await page('<% const asset = 1 %><%= asset %>')).text).toBe('1');
  });

  test.each(['it', 'layout', 'my-helper'])('cannot be named %s', async (name) => {
    await expect(page('<p class="a">', null, { viewHelpers: { [name]: 1 } })).rejects.toThrow(
      `"${name}" cannot be a view helper's name`,
    );
  });
});
