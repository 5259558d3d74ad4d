import { expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

const VIEWS = {
  'layout.eta': '[<%~ it.body %>]',
  'list.eta': `<% layout('layout') %>title <% block('rows', () => { %>rows<% }) %><%~ block('rows') %>`,
};
const HTMX = { 'HX-Request': 'true' };

async function render(options: object, headers = {}) {
  const { http, logs } = await serve((r) => r.get('/', (_, context) => context.render('list', {}, options)), {
    viewsDir: folderWith(VIEWS),
  });
  return Object.assign(await http.get('/').set(headers), { logs });
}

test.each([
  [{}, HTMX, '[title rows]'],
  [{ layout: false }, {}, 'title rows'],
  [{ block: 'rows' }, {}, 'rows'],
  [{ fragment: 'rows' }, {}, '[title rows]'],
  [{ fragment: 'rows' }, HTMX, 'rows'],
  [{ fragment: true }, HTMX, 'title rows'],
  [{ fragment: true }, { 'Turbo-Frame': 'list' }, 'title rows'],
  [{ fragment: true }, { 'X-Turbo-Request-Id': '1' }, '[title rows]'],
  [{ fragment: true }, { ...HTMX, 'HX-Boosted': 'true' }, '[title rows]'],
  [{ fragment: true }, { ...HTMX, 'HX-History-Restore-Request': 'true' }, '[title rows]'],
  [{ fragment: true }, { ...HTMX, 'HX-Request-Type': 'full' }, '[title rows]'],
])('%j with %j gives "%s"', async (options, headers, text) => {
  expect((await render(options, headers)).text).toBe(text);
});

test('the page varies as its fragment does, and other pages do not', async () => {
  expect((await render({ fragment: true })).headers.vary).toMatch(/HX-Request.*Turbo-Frame/);
  expect((await render({ status: 200 })).headers.vary ?? '').not.toContain('HX-');
});

test('a block that the view does not fill is named', async () => {
  expect((await render({ block: 'row' })).logs[0]!.err.message).toMatch(/fills no block 'row'.*rows/s);
});
