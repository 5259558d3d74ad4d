import { Sessions, StaleError, validateBody, ValidationError } from 'plinth-mvc';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { formsIn } from '../../../app/framework/testing/html-forms.js';
import { folderWith, serve } from '../harness.js';

const VIEWS = {
  'edit.eta': `<%~ form('destroy') %></form><%~ form('update', {}, { version: it.version }) %>
    <%~ field('title', { value: it.title }) %><%~ field('body', { type: 'textarea', value: 'One\\ntwo' }) %>
    <%~ field('size', { type: 'select', options: [{ value: 1, label: 'S' }, { value: 2, label: 'L' }], value: it.size }) %>
    <%~ field('done', { type: 'checkbox', value: it.done }) %>
    <%~ field('price', { type: 'number', value: it.price }) %><%~ field('at', { type: 'datetime-local', value: it.at }) %>
    <%~ field('cover', { type: 'file' }) %></form>
    <%= flashes().map(({ message }) => message) %>`,
  'named.eta': `<%~ form('update') %><%~ field(it.name, { value: 'saved' }) %></form>`,
  'outside.eta': `<%~ form('update', {}, { id: 'x' }) %></form><%~ field('key', { type: 'password', form: 'x' }) %>`,
  'button.eta': `<%~ form('destroy') %><button>Delete</button></form>`,
  'by-hand.eta': `<% layout('frame') %><form hx-put="/thing"><%~ field('title') %></form>`,
  'frame.eta': `<html><%~ it.body %>`,
  'review.eta': `<%~ form(it.to) %><%~ field('title') %></form>`,
};

async function start(errorSummary = true) {
  const state = {
    row: { version: 1, title: 'Old', size: 1, done: false, price: 1.234, at: '2031-03-04T05:06:00.000Z' },
    error: new Error(),
  };
  const fail = () => state.error;
  const { url } = await serve(
    (app) =>
      app.router('web', { middleware: [Sessions] }, (r) => {
        r.get('/edit', (_, context) => context.render('edit', state.row));
        r.get('/named/{name}', ({ params }, context) => context.render('named', params));
        r.get('/show/{view}', ({ params }, context) =>
          context.render(String(params.view), {}, { fragment: true }),
        );
        r.put('/thing', fail).name('update');
        r.delete('/thing', fail).name('destroy');
        r.post('/review', (_, context) => context.render('review', { to: 'update' }));
        r.get('/again', (_, context) => context.render('review', { to: 'again' }));
        r.post('/again', (request, context) =>
          request.hasHeader('X-Fail') ? fail() : context.render('review', { to: 'again' }),
        ).name('again');
      }),
    { viewsDir: folderWith(VIEWS), errorSummary },
  );
  const visitor = supertest.agent(url);
  /** Sends a page's last form, and follows the answer. */
  const send = (page: supertest.Response, values: object, error: Error, at = -1) => {
    const { action, fields } = formsIn(page.text).at(at)!;
    state.error = error;
    const request = visitor.post(action!).set('Referer', page.request.url).redirects(1);
    return request
      .type('form')
      .send(
        String(
          new URLSearchParams([...fields.filter(([name]) => !(name in values)), ...Object.entries(values)]),
        ),
      );
  };
  return { url, state, visitor, send };
}

const notesIn = ({ text }) =>
  [...text.matchAll(/class="note" id="field-(\w+)-note">(.*?)<\/p>/gs)].map(
    ([, name, note]) => `${name}: ${note}`,
  );
const versionIn = ({ text }) => /"_rowVersion" value="(.*?)"/.exec(text)![1];

test("the summary opens the form that failed, and links to its fields in the page's order", async () => {
  const { visitor, send } = await start();
  const errors = { unseen: 'No <control>.', body: 'Too short.', title: 'Taken $&.' };
  const { text } = await send(await visitor.get('/edit'), {}, new ValidationError(errors));
  const [destroy, update] = text.split('</form>');
  expect(destroy).not.toContain('error-summary');
  expect(update).toContain(
    '<ul><li><a href="#field-title">Taken $&amp;.</a></li><li><a href="#field-body">Too short.</a></li><li>No &lt;control&gt;.</li></ul>',
  );
  expect(text).not.toContain('<!--');
});

test('an app that has not asked for a summary gets none', async () => {
  const { visitor, send } = await start(false);
  const { text } = await send(await visitor.get('/edit'), {}, new ValidationError({ title: 'Taken.' }));
  expect(text.match(/Taken|summary|<!--/g)).toEqual(['Taken']);
});

const THEIRS = {
  version: 2,
  title: 'Theirs <b>',
  size: 2,
  done: true,
  price: 99.125,
  at: '2032-01-01T10:00:00.000Z',
};

test('where both have changed a field, a stale form shows what was typed beside what is saved', async () => {
  const { state, visitor, send } = await start(false);
  const page = await visitor.get('/edit');
  state.row = THEIRS;
  const mine = {
    title: 'Mine',
    body: 'Mine too',
    size: '3',
    done: 'true',
    price: '1.234',
    at: '2033-01-01T10:00',
  };
  const again = await send(page, mine, new StaleError());
  expect(again.text).toMatch(/changed since you opened it.*value="Mine".*Mine too/s);
  expect(notesIn(again)).toEqual([
    'title: Now saved: Theirs &lt;b&gt;',
    'size: Now saved: L',
    'price: Now saved: 99.1250',
    'at: Now saved: 2032-01-01 10:00:00',
    'cover: If you had chosen a file, choose it again.',
  ]);
  expect(again.text.match(/(?<=href="#field-)\w+/g)).toEqual(['title', 'size', 'price', 'at']);
  expect(versionIn(again)).toBe('2');
});

test("a field that was left alone takes the other's change, also after a failed attempt in between", async () => {
  const { state, visitor, send } = await start();
  const page = await visitor.get('/edit');
  state.row = THEIRS;
  const failed = await send(page, { body: 'Mine' }, new ValidationError({ body: 'Too short.' }));
  const again = await send(failed, { body: 'Mine, at length', at: '2031-03-04T05:06' }, new StaleError());
  expect(Object.fromEntries(formsIn(again.text).at(-1)!.fields)).toMatchObject({
    title: 'Theirs <b>',
    body: 'Mine, at length',
    size: '2',
    done: 'true',
    price: '99.1250',
    at: '2032-01-01T10:00:00',
  });
  expect(notesIn(again)[0]).toBe('title: This was changed meanwhile, and now shows that change.');
});

test('the summary counts the rows as they are on the page', async () => {
  const { visitor, send } = await start();
  const rows = { 'rows[0][day]': '1', 'rows[7][day]': '' };
  const { text } = await send(
    await visitor.get('/edit'),
    rows,
    new ValidationError({ 'rows.7.day': 'Day is required.' }),
  );
  expect(text).toContain('<li>Row 2: Day is required.</li>');
});

test('a form that fails for another reason keeps the version that it was typed over', async () => {
  const { state, visitor, send } = await start();
  const page = await visitor.get('/edit');
  state.row.version = 2;
  expect(versionIn(await send(page, {}, new ValidationError({ title: 'Taken.' })))).toBe('1');
});

test('a stale deletion says so', async () => {
  const { visitor, send } = await start();
  expect((await send(await visitor.get('/edit'), {}, new StaleError(), 0)).text).toContain(
    'so it was not deleted',
  );
});

test.each(['maxTokens', 'token_count', 'tokenName', 'tokenizer', 'minPasswordLength', 'secretary'])(
  '%s is kept',
  async (name) => {
    const { visitor, send } = await start();
    const again = await send(
      await visitor.get(`/named/${name}`),
      { [name]: 'typed' },
      new ValidationError({ x: 'No.' }),
    );
    expect(again.text).toContain('value="typed"');
  },
);

test.each([
  'apiToken',
  'access_tokens',
  'tokenValue',
  'clientSecret',
  'password2',
  'password_confirmation',
  'PIN',
])('%s is not kept, and its field says so', async (name) => {
  const { visitor, send } = await start();
  const again = await send(
    await visitor.get(`/named/${name}`),
    { [name]: 'typed' },
    new ValidationError({ x: 'No.' }),
  );
  expect(again.text).not.toContain('typed');
  expect(notesIn(again)).toEqual([`${name}: For safety, what you entered here was not kept.`]);
});

test('a form that a POST has drawn gets the 422 page, as no address shows it', async () => {
  const { url, visitor, send } = await start();
  const review = await visitor.post('/review').set('Referer', `${url}/review`);
  const response = await send(review, {}, new ValidationError({ title: 'Taken.' }));
  expect([response.status, response.text]).toEqual([422, expect.stringContaining('Taken.')]);
});

test("a page's own form that its POST has drawn again goes back to that page", async () => {
  const { url, visitor, send } = await start();
  const again = await visitor.post('/again').set('Referer', `${url}/again`);
  const response = await send(again, { title: 'Typed' }, new ValidationError({ title: 'Taken.' })).set(
    'X-Fail',
    '1',
  );
  expect([response.status, response.text]).toEqual([200, expect.stringContaining('value="Typed"')]);
});

test('a page that is fetched ahead leaves a failed form for the page that is seen', async () => {
  const { visitor, send } = await start();
  await send(
    await visitor.get('/edit'),
    { title: 'Typed' },
    new ValidationError({ title: 'Taken.' }),
  ).redirects(0);
  await visitor.get('/named/other').set('X-Sec-Purpose', 'prefetch');
  expect((await visitor.get('/edit')).text).toContain('value="Typed"');
});

test('a note that leads off the site is not followed', async () => {
  const { visitor, state } = await start();
  state.error = new ValidationError({ title: 'Taken.' });
  const _csrf = 'x'.repeat(59) + Buffer.from('\n//other.example/\n').toString('base64url');
  expect((await visitor.put('/thing').type('form').send({ _csrf })).status).toBe(422);
});

test('a page that shows other forms leaves a failed one waiting', async () => {
  const { visitor, send } = await start();
  await send(
    await visitor.get('/edit'),
    { title: 'Typed' },
    new ValidationError({ title: 'Taken.' }),
  ).redirects(0);
  await visitor.get('/show/button');
  expect((await visitor.get('/edit')).text).toContain('value="Typed"');
});

test('a password field outside its form is marked as one too', async () => {
  const { visitor } = await start();
  expect(formsIn((await visitor.get('/show/outside')).text)[0]!.fields).toContainEqual(['_secret', 'key']);
});

test('a form that is written by hand comes back to htmx as its fragment', async () => {
  const { url, state, visitor } = await start();
  state.error = new ValidationError({ title: 'Taken.' });
  const headers = { 'HX-Request': 'true', Referer: `${url}/show/by-hand` };
  const { text } = await visitor
    .put('/thing')
    .set(headers)
    .type('form')
    .send({ title: 'Typed' })
    .redirects(1);
  expect(text).toMatch(/^<form.*Typed.*Taken/);
});

test('a button named _redraw brings the form back as typed, and the action does not run', async () => {
  const saved: unknown[] = [];
  const { url } = await serve(
    (app) =>
      app.router('web', { middleware: [Sessions] }, (r) => {
        r.get('/edit', (_, context) => context.render('named', { name: 'title' }));
        r.put('/thing', async (request) => saved.push(await validateBody(request, z.object({})))).name(
          'update',
        );
      }),
    { viewsDir: folderWith(VIEWS), errorSummary: true },
  );
  const visitor = supertest.agent(url);
  const { fields } = formsIn((await visitor.get('/edit')).text)[0]!;
  const values = { ...Object.fromEntries(fields), title: 'Typed', _redraw: '' };
  const { text } = await visitor
    .post('/thing')
    .set('Referer', `${url}/edit`)
    .redirects(1)
    .type('form')
    .send(values);
  expect(text).toContain('value="Typed"');
  expect(text).not.toContain('error-summary');
  expect(saved).toEqual([]);
});
