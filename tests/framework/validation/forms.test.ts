import { Csrf, Sessions, validateBody, validateQuery } from 'plinth-mvc';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { folderWith, serve } from '../harness.js';

const PAGE = `<%~ form('things.update', { id: 7 }, { class: 'wide' }) %>
<%~ field('address[postCode]', { value: 'first', hint: 'Digits' }) %>
<%~ field('notes', { type: 'textarea' }) %>
<%~ field('size', { type: 'select', options: ['s', { value: 'm', label: 'M & M' }] }) %>
<%~ field('active', { type: 'checkbox', value: true }) %>
<%~ field('code', { type: 'password' }) %>
</form><%~ form('things.edit') %></form><%= flashes().map((f) => f.message) %>`;

async function start() {
  const schema = z.object({ address: z.object({ postCode: z.int() }) });
  const { url } = await serve(
    (app) =>
      app.router('web', { middleware: [Sessions, Csrf] }, (r) => {
        r.get('/edit', (_, context) => context.render('page')).name('things.edit');
        r.put('/things/{id}', (request) => validateBody(request, schema)).name('things.update');
        r.get('/list', (request) => validateQuery(request, z.object({ page: z.int() })));
      }),
    { viewsDir: folderWith({ 'page.eta': PAGE }) },
  );
  const visitor = supertest.agent(url);
  const { text } = await visitor.get('/edit');
  const _csrf = /name="_csrf" value="([^"]+)"/.exec(text)![1];
  const send = (values: object) =>
    visitor
      .post('/things/7')
      .type('form')
      .send({ _csrf, _method: 'PUT', ...values });
  return { url, visitor, text, send };
}

test('a form gets its action, method and token from the route, and a GET form gets no token', async () => {
  const { text } = await start();
  expect(text).toMatch(
    /^<form method="post" action="\/things\/7" class="wide"><input type="hidden" name="_csrf" value="[\w-]+"><input type="hidden" name="_method" value="PUT">/,
  );
  expect(text).toContain('<form action="/edit"></form>');
  expect(text).toContain('<label for="field-address-postCode-">Post code</label>');
  expect(text).toContain('value="true" checked>');
});

test('after a failure each field shows what was typed and its error, once', async () => {
  const { visitor, send } = await start();
  const typed = {
    'address[postCode]': '"><b>',
    notes: '\n</textarea>',
    size: 'm',
    active: 'false',
    code: 'hunter2',
  };
  expect(await send(typed)).toRedirectTo('/edit');

  const { text } = await visitor.get('/edit');
  expect(text).toContain(
    'aria-invalid="true" aria-describedby="field-address-postCode--hint field-address-postCode--error" value="&quot;&gt;&lt;b&gt;">',
  );
  expect(text).toContain(
    '<p class="error" id="field-address-postCode--error">Post code must be a number.</p>',
  );
  expect(text).toContain('>\n\n&lt;/textarea&gt;</textarea>');
  expect(text).toContain('<option value="m" selected>M &amp; M</option>');
  expect(text).not.toMatch(/checked|hunter2/);
  expect((await visitor.get('/edit')).text).toContain('value="first"');
});

test('the way back is the referrer, if that is on this site', async () => {
  const { url, send } = await start();
  expect(await send({}).set('Referer', `${url}/edit?step=2`)).toRedirectTo('/edit?step=2');
  expect(await send({}).set('Referer', 'https://other.example/form')).toRedirectTo('/edit');
});

test('a client that prefers JSON gets the 422', async () => {
  const { send } = await start();
  expect((await send({}).accept('json')).body.messages[0].field).toBe('address.postCode');
});

test('a bad query goes back with its message, and never in a circle', async () => {
  const { url, visitor } = await start();
  expect((await visitor.get('/list?page=x').set('Referer', `${url}/edit`).redirects(1)).text).toContain(
    'Page must be a number.',
  );
  expect((await visitor.get('/list?page=x').set('Referer', `${url}/list?page=x`)).status).toBe(422);
  expect((await visitor.get('/list?page=x')).status).toBe(422);
});
