import { Csrf, defineRoutes, HttpResponse, Sessions, type UploadedFile } from 'plinth-mvc';
import { createTestApp } from 'plinth-mvc/testing';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../harness.js';

const routes = defineRoutes((app) =>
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
    r.get('/cookies', (request) => request.getCookieParams());
    r.get('/set', () => HttpResponse.empty().withCookie('a', '1; é').withCookie('b', '2'));
    r.get('/unset', () => HttpResponse.empty().withoutCookie('b'));
    r.get('/hop/{left:int}', ({ params }, context) =>
      params.left ? context.redirect(`/hop/${Number(params.left) - 1}`) : 'arrived',
    );
  }),
);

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

test("a full URL of the app is as good as a path, and another site's is an error", async () => {
  const { app, visitor } = await visit('', 'https://example.com');
  for (const origin of [app.url, 'https://example.com'])
    expect((await visitor.get(`${origin}/hop/0`)).body.data).toBe('arrived');
  expect(() => visitor.get('https://other.example/hop/0')).toThrow('E_OTHER_SITE');
});
