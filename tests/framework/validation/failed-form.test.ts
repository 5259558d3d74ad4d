import {
  provide,
  MemorySessionStore,
  Sessions,
  SessionStore,
  validateQuery,
  ValidationError,
} from 'plinth-mvc';
import supertest from 'supertest';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { formsIn } from '../../../app/framework/testing/html-forms.js';
import { folderWith, serve } from '../harness.js';

const VIEWS = {
  'edit.eta': `<%~ form('update', it) %><%~ field('text', { value: 'saved' }) %>
    <%~ field('current', { type: 'password' }) %></form>`,
  'both.eta': `<%~ include('edit', { id: 1 }) %><hr><%~ include('edit', { id: 2 }) %>`,
  'by-hand.eta': `<form method="post" action="/things/1"><input type="hidden" name="_csrf" value="<%= csrfToken() %>">
    <input name="text" value="<%= old('text') %>"><%= errorFor('text') %></form>`,
  'choices.eta': `<%~ form('update', { id: 1 }) %>
    <%~ field('tags[]', { type: 'select', multiple: true, options: ['a', 'b'], value: ['a'] }) %>
    <%~ field('size', { type: 'radio', options: ['s', { value: 'm', label: '<M>' }], value: 's' }) %>
    <%~ field('day', { type: 'date', value: new Date('2030-02-28') }) %>
    <%~ field('at', { type: 'datetime-local', value: '2030-02-28T10:30:00.000Z' }) %></form>`,
};

describe.each([
  ['at the root', '', ''],
  ['under a base path', '/shop', '/shop'],
  ['behind a proxy that strips the base path', '/shop', ''],
])('%s', (_, base, sentBase) => {
  async function start() {
    const store = new MemorySessionStore();
    const { url } = await serve(
      (app) =>
        app.router('web', { middleware: [Sessions.with({ cookieName: '__Host-id' })] }, (r) => {
          r.get('/edit/{id}', ({ params }, context) => context.render('edit', params));
          r.get('/show/{view}', ({ params }, context) => context.render(String(params.view)));
          r.get('/list', (request) => validateQuery(request, z.object({ page: z.int() })));
          r.post('/things/{id}', () => new ValidationError({ text: 'Not that.' })).name('update');
        }),
      {
        url: `http://localhost${base}`,
        viewsDir: folderWith(VIEWS),
        providers: [provide(SessionStore, { useValue: store })],
      },
    );
    const http = supertest(url + sentBase);
    let Cookie = '';
    const hiddenFields = new Map<string, object>();
    const get = async (path: string) => {
      const response = await http.get(path).set({ Cookie });
      for (const { action, fields } of formsIn(response.text))
        hiddenFields.set(
          action!.replace(base, ''),
          Object.fromEntries(fields.filter(([name]) => name[0] === '_')),
        );
      return keepCookie(response).text;
    };
    const keepCookie = (response) => (
      (Cookie = response.get('Set-Cookie')?.[0].split(';')[0] ?? Cookie),
      response
    );
    const post = (path: string, values: object) =>
      http
        .post(path)
        .set({ Cookie })
        .type('form')
        .send({ ...hiddenFields.get(path), ...values })
        .then(keepCookie);
    return { http, store, get, post };
  }

  test('with no referrer, a form goes back to its own page, not to the tab that was opened last', async () => {
    const { get, post } = await start();
    await get('/edit/1');
    await get('/edit/2');
    expect(await post('/things/1', { text: 'typed' })).toRedirectTo(`${base}/edit/1`);
    expect(await get('/edit/1')).toContain('value="typed"');
  });

  test('with no referrer, a form that no page has shown gets a 422 with its messages', async () => {
    const { get, post } = await start();
    await get('/edit/1');
    const response = await post('/things/2', {});
    expect(response.status).toBe(422);
    expect(response.text).toContain('Not that.');
  });

  test("no other form shows a form's values or errors", async () => {
    const { get, post } = await start();
    await get('/show/both');
    await post('/things/2', { text: 'typed' });
    const [first, second] = (await get('/show/both')).split('<hr>');
    expect(first).not.toMatch(/typed|Not that/);
    expect(second).toMatch(/typed.*Not that/);
  });

  test('a form that is written by hand comes back too', async () => {
    const { get, post } = await start();
    await get('/show/by-hand');
    expect(await post('/things/1', { text: 'typed' })).toRedirectTo(`${base}/show/by-hand`);
    expect(await get('/show/by-hand')).toContain('value="typed">Not that.');
  });

  test('a password field is not stored, whatever its name', async () => {
    const { get, post, store } = await start();
    await get('/edit/1');
    const create = vi.spyOn(store, 'create');
    await post('/things/1', { text: 'typed', current: 'hunter2' });
    const stored = JSON.stringify(await store.read(create.mock.calls[0]![0]));
    expect(stored).toContain('typed');
    expect(stored).not.toContain('hunter2');
  });

  test('choices come back as they were left, and dates fit their inputs', async () => {
    const { get, post } = await start();
    const fresh = await get('/show/choices');
    for (const part of ['"a" selected', '"s" checked', 'value="2030-02-28"', 'value="2030-02-28T10:30:00"'])
      expect(fresh).toContain(part);
    await post('/things/1', { size: 'm' });
    const again = await get('/show/choices');
    expect(again).toContain('value="m" checked> &lt;M&gt;</label>');
    expect(again).not.toMatch(/selected|"s" checked/);
  });

  test('a bad query is not sent back to itself', async () => {
    const { http } = await start();
    expect(
      (await http.get('/list?page=a+b').set('Referer', `http://localhost${base}/list?page=a%20b`)).status,
    ).toBe(422);
  });
});
