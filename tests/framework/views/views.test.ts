import { join } from 'node:path';
import { NotFoundError, Views } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot, folderWith, serve } from '../harness.js';

async function viewsOf(files, options = {}) {
  const { app } = await boot(() => {}, { viewsDir: folderWith(files), ...options });
  return app.container.resolve(Views);
}
const render = async (source, data = {}, files = {}) =>
  (await viewsOf({ 'page.eta': source, ...files })).render('page', data);

describe('output', () => {
  test.each([
    ['<%= it.x %>', `<a b="c" d='e'>&amp;é`, '&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;amp;é'],
    ['<%= it.x %>', ['<', 1], '&lt;,1'],
    ['<%~ it.x %>', '<b>', '<b>'],
    ['[<%= it.x %><%~ it.x %>]', null, '[]'],
    ['[<%= it.x %><%~ it.x %>]', undefined, '[]'],
    ['<%= it.x %> <%~ it.x %>', 0, '0 0'],
    ['<%= it.x %>', false, 'false'],
    ['<%= it.x %>', '<%= 1 %>', '&lt;%= 1 %&gt;'],
    ['<%= it.x %>\n<%= it.x %>\n', 'a', 'a\na\n'],
    ['<% for (const x of it.x) { -%>\n<%= x %>\n<%- } %>', [1, 2], '12'],
    ["it's \\n `${x}` <% /* note */ %>", 0, "it's \\n `${x}` "],
  ])('%j with %j gives %j', async (source, x, html) => {
    expect(await render(source, { x })).toBe(html);
  });

  test('a file saved with a BOM or as UTF-16 reads the same', async () => {
    expect(await render('\uFEFFé')).toBe('é');
    expect(await render(Buffer.from('\uFEFFé', 'utf16le'))).toBe('é');
  });
});

describe('layouts, partials and sections', () => {
  const files = {
    'outer.eta': "<%= it.title %>|<%~ block('head') %>|<%~ it.body %>",
    'inner.eta': "<% layout('outer') %>(<%~ it.body %>)",
    'fallback.eta': "<%~ block('head', () => { %>default<% }) %>",
    'parts/head.eta': "<% block('head', () => { %>P<% }) %>",
    'parts/row.eta': "<%= it.title %><%= it.n %><%~ include('./cell') %>",
    'parts/cell.eta': '!',
    'parts/card.eta': "<% layout('./frame') %>card",
    'parts/frame.eta': '[<%~ it.body %>]',
  };
  const head = "<% block('head', () => { %>H<% }) %>";

  test.each([
    ['a layout gets the data', "<% layout('outer') %>b", 'T||b'],
    ['and data of its own', "<% layout('inner', { title: '<' }) %>b", '&lt;||(b)'],
    ['a partial gets both, and a relative name', "<%~ include('parts/row', { n: 1 }) %><%= it.n %>", 'T1!'],
    ['a partial can have a layout', "<% layout('outer') %><%~ include('parts/card') %>", 'T||[card]'],
    ['a section reaches the layout', `<% layout('outer') %>${head}b`, 'T|H|b'],
    ['across two layouts', `<% layout('inner') %>${head}b`, 'T|H|(b)'],
    ['from before layout()', `${head}<% layout('outer') %>b`, 'T|H|b'],
    ['from a partial, adding up', `<% layout('inner') %>${head}<%~ include('parts/head') %>`, 'T|HP|()'],
    ["a layout's default shows", "<% layout('fallback') %>", 'default'],
    ['unless the view fills it', `<% layout('fallback') %>${head}`, 'H'],
    [
      'capture() gives markup as a value',
      '<% const x = capture(() => { %><b><% }) %>a<%~ x + x %>',
      'a<b><b>',
    ],
  ])('%s', async (_, source, html) => {
    expect(await render(source, { title: 'T' }, files)).toBe(html);
  });

  test('a section does not outlive its page', async () => {
    const views = await viewsOf({ ...files, 'page.eta': `<% layout('outer') %>${head}` });
    expect([views.render('page'), views.render('page'), views.render('outer')]).toEqual(['|H|', '|H|', '||']);
  });

  test('getters and methods of the data reach layouts and partials', async () => {
    class Model {
      #title = 'T';
      get title() {
        return this.#title;
      }
      shout() {
        return `${this.#title}!`;
      }
    }
    const source = "<% layout('inner') %><%~ include('shout', { n: 1 }) %>";
    expect(await render(source, new Model(), { ...files, 'shout.eta': '<%= it.shout() %>' })).toBe('T||(T!)');
  });
});

describe('names', () => {
  test('a dotted name is found, and only .eta files inside the folder are views', async () => {
    const root = folderWith({
      'views/mail.text.eta': 'ok',
      'views/notes.txt': 'x',
      'views/._a.eta': '<%',
      'out.eta': 'x',
    });
    const views = await viewsOf({}, { viewsDir: join(root, 'views') });
    expect(views.render('mail.text')).toBe('ok');
    for (const name of ['notes.txt', '../out', join(root, 'out.eta')]) {
      expect(() => views.render(name)).toThrow('E_UNKNOWN_VIEW');
    }
  });

  test('an unknown one names the file to create, and the nearest', async () => {
    const views = await viewsOf({ 'articles/show.eta': '' });
    expect(() => views.render('article/show')).toThrow(
      /Create .*article.show\.eta\. The nearest: 'articles\/show'/,
    );
  });
});

describe('mistakes', () => {
  const above = 'one\r\n<% const a = [\r\n1] %> <%= a %>\r\n';

  test.each([
    ['<%= it.a b %>\nlast', 4],
    ['<%\nconst b = 1;\nconst = 2;\n%>', 6],
    ['<%= it.a', 4],
    ["<%= 'open %>", 4],
    ['<% if (a) { %>', 4],
  ])('%j stops the boot at line %i', async (source, line) => {
    await expect(viewsOf({ 'deep/bad.eta': above + source })).rejects.toThrow(
      new RegExp(`^E_INVALID_VIEW: .*deep.bad\\.eta:${line} does not compile: .*\\nFix the tag`),
    );
  });

  test.each(['it.body', "include('a')", 'row.html', 'it.rows[0]?.html', 'json(it.a)', "block('head')"])(
    '%s in a trimming tag, which would print nothing, stops the boot',
    async (code) => {
      await expect(render(`\n<%- ${code} %>`)).rejects.toThrow(
        /page\.eta:2 .* Write <%= for text or <%~ for HTML/,
      );
    },
  );

  test('<%- before a statement only trims', async () => {
    const source =
      "<%- layout('a') %><%- block('b', () => { %>B<%- }) %><% for (;;) { %>\n<%- break %><% } %>";
    expect(await render(source, {}, { 'a.eta': "<%~ block('b') %>" })).toBe('B');
  });

  test('a legacy encoding stops the boot', async () => {
    await expect(render(Buffer.from('Köln', 'latin1'))).rejects.toThrow(
      /page\.eta is not UTF-8 text\. Save it/,
    );
  });

  test('a failure while rendering names the innermost file and line', async () => {
    const failing = render("<%~ include('part') %>", {}, { 'part.eta': `${above}<%= it.no.such %>\nlast` });
    await expect(failing).rejects.toThrow(/^E_VIEW_FAILED: [^:]*part\.eta:4: Cannot read/);
    await expect(failing).rejects.toHaveProperty('cause', expect.any(TypeError));
    await expect(render("\n<% layout('none') %>")).rejects.toThrow(/page\.eta:2: .*no view 'none'/);
    await expect(render("<%~ include('page') %>")).rejects.toThrow(/page\.eta includes itself/);
  });

  test('an HttpError from a view keeps its status', async () => {
    const find = () => {
      throw new NotFoundError();
    };
    const { http } = await serve((r) => r.get('/', (_, context) => context.render('page', { find })), {
      viewsDir: folderWith({ 'page.eta': '<%= it.find() %>' }),
    });
    await http.get('/').expect(404);
  });
});
