import { Csrf, defineRoutes, HttpResponse, Sessions, type UploadedFile } from 'plinth-mvc';
import { createTestApp } from 'plinth-mvc/testing';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';

const routes = defineRoutes((app) => {
  app.post('/kept', (_, context) => context.redirect('/cookies', 307));
  app.router('web', { middleware: [Sessions, Csrf] }, (r) => {
    r.get('/pages/{name}', (_, context) => context.render('page'));
    r.any('/pages/echo', async (request) => ({
      method: request.getMethod(),
      fields: {
        ...request.getQueryParams(),
        ...((await request.getParsedBody()) as object),
        _csrf: undefined,
      },
      file: await ((await request.getUploadedFiles()).file as UploadedFile | undefined)?.getStream().text(),
    })).name('echo');
    r.get('/pages/moved/{status:int}', ({ params }) =>
      HttpResponse.empty(Number(params.status)).withHeader('Location', '../echo?a=1'),
    );
    r.get('/cookies', (request) => request.getCookieParams());
    r.get('/set', () => HttpResponse.empty().withCookie('a', '1; é').withCookie('b', '2'));
    r.get('/unset', () => HttpResponse.empty().withoutCookie('b'));
    r.get('/hop/{left:int}', ({ params }, context) =>
      params.left ? context.redirect(`/hop/${Number(params.left) - 1}`) : 'arrived',
    );
  });
});

async function visit(page = '', url?: string) {
  const viewsDir = folderWith({ 'page.eta': page });
  const app = await createTestApp(() => ({ routes, url, viewsDir, publicDir: folderWith() }));
  onTestFinished(app.close);
  return { app, visitor: app.visitor() };
}

test('each visitor keeps its own cookies, also Secure ones, until they are removed', async () => {
  const { app, visitor } = await visit('', 'https://example.com');
  await visitor.get('/set');
  await visitor.get('/unset');
  expect((await visitor.get('/cookies')).body.data).toEqual({ a: '1; é' });
  expect((await app.visitor().get('/cookies')).body.data).toEqual({});
});

test('a form is sent as a browser would send it, with the given values on top', async () => {
  const { visitor } = await visit(`<%~ form('echo') %>
    <input name="kept" value="a &amp; b"><input name="typed" value="old"><input name="off" disabled>
    <input type="checkbox" name="ticked" checked><input type="checkbox" name="unticked">
    <input type="radio" name="size" value="s"><input type="radio" name="size" value="m" checked>
    <select name="first"><option>x</option><option>y</option></select><select name="many" multiple></select>
    <textarea name="constructor">\ntext</textarea></form>`);
  const { body } = await visitor.submit('/pages/東京', { typed: 7, many: ['a', 'b'] });
  expect(body.data.method).toBe('POST');
  expect({ ...body.data.fields, constructor: undefined }).toEqual({
    kept: 'a & b',
    typed: '7',
    ticked: 'on',
    size: 'm',
    first: 'x',
    many: ['a', 'b'],
  });
  expect(body.data.fields.constructor).toBe('text');
});

test('a file is uploaded only where the form is multipart', async () => {
  const send = async (options: string) => {
    const { visitor } = await visit(
      `<%~ form('echo', {}, ${options}) %><input type="file" name="file"></form>`,
    );
    return (await visitor.submit('/pages/a', { file: new File(['bytes'], 'a.txt') })).body.data;
  };
  expect(await send('{ multipart: true }')).toMatchObject({ file: 'bytes' });
  expect(await send('{}')).toEqual({ method: 'POST', fields: { file: 'a.txt' } });
});

test('the pressed button is sent, and a relative action is resolved', async () => {
  const { visitor } = await visit(`<form action="echo?dropped=1"><button type="button" name="no">Help</button>
    <button name="as" value="draft">Save
      draft</button><input type="submit" name="as" value="Publish"></form>`);
  const press = async (button?: string) =>
    (await visitor.submit('/pages/a', {}, button ? { button } : {})).body.data;
  expect(await press('Publish')).toEqual({ method: 'GET', fields: { as: 'Publish' } });
  expect((await press('Save draft')).fields).toEqual({ as: 'draft' });
  expect((await press()).fields).toEqual({ as: 'draft' });
});

test('a boolean ticks or clears a checkbox, with the value that the page gives it', async () => {
  const { visitor } = await visit(`<form action="echo"><input type="checkbox" name="on" value="yes">
    <input type="checkbox" name="off" checked>
    <input type="hidden" name="paired" value="0"><input type="checkbox" name="paired" value="1" checked></form>`);
  const { body } = await visitor.submit('/pages/a', { on: true, off: false, paired: false });
  expect(body.data.fields).toEqual({ on: 'yes', paired: '0' });
});

test('controls count as they do in a browser', async () => {
  const { visitor } = await visit(`<form id="f" action="echo"><input type="CHECKBOX" name="unticked">
    <fieldset disabled><input name="off"></fieldset><template><input name="later"></template>
    <input name="elsewhere" form="g"><textarea name="lines">a\nb</textarea>
    <select name="first"><option disabled>Choose</option><option> New\n  York </option></select>
    <select name="none"><option disabled selected>Choose</option><option>x</option></select></form>
    <input name="outside" form="f" value="1">`);
  const { body } = await visitor.submit('/pages/a');
  expect(body.data.fields).toEqual({ lines: 'a\r\nb', first: 'New York', outside: '1' });
});

test('a button can send its form elsewhere, and by another method', async () => {
  const { visitor } = await visit(`<form method="post" action="/nowhere"><input name="a" value="1">
    <button formaction="echo" formmethod="get">Preview</button></form>`);
  const { body } = await visitor.submit('/pages/a', {}, { button: 'Preview' });
  expect(body.data).toEqual({ method: 'GET', fields: { a: '1' } });
});

test('a form that is missing or not the only one is an error', async () => {
  const { visitor } = await visit('<form><input name="a"></form><form><input name="a"></form>');
  await expect(visitor.submit('/pages/a', { b: 1 })).rejects.toThrow('has 0 forms with a field "b"');
  await expect(visitor.submit('/pages/a', { a: 1 })).rejects.toThrow('has 2 forms');
  await expect(visitor.submit('/nowhere')).rejects.toThrow('status 404');
});

test('redirects are followed, but not for ever', async () => {
  const { visitor } = await visit('', 'https://example.com/shop');
  expect((await visitor.follow(visitor.get('/shop/hop/10'))).body.data).toBe('arrived');
  await expect(visitor.follow(visitor.get('/shop/hop/11'))).rejects.toThrow('E_REDIRECT_LOOP');
});

test.each([302, 307])(
  'a relative Location of a %i is resolved against the address that gave it',
  async (status) => {
    const { visitor } = await visit();
    expect((await visitor.follow(visitor.get(`/pages/moved/${status}`))).body.data.fields).toEqual({
      a: '1',
    });
  },
);

test('a redirect that asks for the same POST again is not followed with GET', async () => {
  const { visitor } = await visit();
  await expect(visitor.follow(visitor.post('/kept'))).rejects.toThrow('asks for the same POST at /cookies');
});

test("a full URL of the app is as good as a path, and another site's is an error", async () => {
  const { app, visitor } = await visit('', 'https://example.com');
  for (const origin of [app.url, 'https://example.com'])
    expect((await visitor.get(`${origin}/hop/0`)).body.data).toBe('arrived');
  expect(() => visitor.get('https://other.example/hop/0')).toThrow('E_OTHER_SITE');
});
