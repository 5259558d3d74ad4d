import { existsSync } from 'node:fs';
import { BaseController, defineRoutes, HttpResponse, provide, ServerRequest, Sessions } from 'plinth-mvc';
import { Auth, provideAuth, RequireLogin, RequireToken } from 'plinth-mvc/auth';
import { Database, openDatabase } from 'plinth-mvc/database';
import { Mailer, provideMail } from 'plinth-mvc/mail';
import { alone, createTestApp, matchers, type TestAppOptions } from 'plinth-mvc/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createNotes, NoteModel } from '../database/notes.js';
import { folderWith } from '../harness.js';

const routes = defineRoutes((app) => {
  const me = (_, { container }) => container.resolve(Auth).user;
  app.get('/greeting/{id}', (_, { container }) => container.resolve('greeting')).name('greeting');
  app.get('/by-token', me).middleware(RequireToken);
  app.router('web', { middleware: [Sessions, RequireLogin], renderer: 'json' }, (r) => r.get('/me', me));
});

async function start(options?: TestAppOptions) {
  const app = await createTestApp(
    (variables) => ({
      routes,
      viewsDir: folderWith(),
      publicDir: folderWith(),
      providers: [
        provide(Database, {
          useFactory: () => openDatabase({ url: variables.DATABASE_URL!, migrations: { createNotes } }),
        }),
        provide('greeting', { useValue: variables.GREETING ?? 'Hello' }),
        provide('users', { useValue: { find: async (id) => ({ id }) } }),
        ...provideAuth('users'),
        provideMail({ from: 'shop@example.com', directory: `${variables.DATA_DIR}/mail` }),
      ],
    }),
    options,
  );
  onTestFinished(app.close);
  return app;
}

test('each app has a database and a folder of its own, and closing removes the folder', async () => {
  const [one, other] = [await start(), await start()];
  await new NoteModel(one.resolve(Database)).create({ text: 'a' });
  expect(await new NoteModel(other.resolve(Database)).texts()).toEqual([]);
  await one.close();
  expect([existsSync(one.dataDir), existsSync(other.dataDir)]).toEqual([false, true]);
});

test('a boot that fails leaves no folder', async () => {
  let dataDir = '';
  const booting = createTestApp((variables) => {
    dataDir = variables.DATA_DIR!;
    throw new Error('no');
  });
  await expect(booting).rejects.toThrow(/^no$/);
  expect(dataDir).toContain('plinth-test-');
  expect(existsSync(dataDir)).toBe(false);
});

test.each([
  ['a service', { providers: [provide('greeting', { useValue: 'Hi' })] }],
  ['a variable', { env: { GREETING: 'Hi' } }],
])('%s can be replaced', async (_, options) => {
  expect((await (await start(options)).visitor().get('/greeting/1')).body.data).toBe('Hi');
});

test('mail is kept for the test, and goes nowhere else', async () => {
  const app = await start();
  const message = { to: 'reader@example.com', subject: 'Hi', text: 'Text' };
  app.resolve(Mailer).sendLater(message);
  expect(app.mail).toEqual([message]);
  await app.resolve(Mailer).dispose();
  expect(existsSync(`${app.dataDir}/mail`)).toBe(false);
});

test('a visitor logs in by session or by token, and neither stands for the other', async () => {
  const app = await start();
  const [person, script] = [
    await app.visitor().loginAs({ id: 1 } as never),
    await app.visitor().useTokenOf({ id: 2 } as never),
  ];
  expect((await person.get('/me')).body.data).toEqual({ id: '1' });
  expect((await script.get('/by-token')).body.data).toEqual({ id: '2' });
  expect([(await person.get('/by-token')).status, (await script.get('/me')).status]).toEqual([401, 401]);
});

test('a controller alone has a request, a session, routes and the helpers', async () => {
  class Greeter extends BaseController {
    store() {
      this.flash.success(this.request.getMethod());
      return this.redirect('greeting', { id: 7 });
    }
  }
  const controller = alone(new Greeter(), { routes, request: new ServerRequest('POST', '/') });
  expect(controller.store()).toRedirectTo('/greeting/7');
  expect(controller.flash.take()).toEqual([{ type: 'success', message: 'POST' }]);
  expect(controller.show404().getStatusCode()).toBe(404);
  expect(JSON.parse(await controller.render('a', { b: 1 }).getBody().text())).toEqual({
    view: 'a',
    data: { b: 1 },
  });
});

test('toRedirectTo needs both the status and the address, and says what it got', () => {
  const verdict = (status: number, wanted: string | RegExp) =>
    matchers.toRedirectTo(new HttpResponse(status, { headers: { Location: '/a/1' } }), wanted);
  const verdicts = [
    verdict(302, '/a/1'),
    verdict(303, /^\/a\/\d$/),
    verdict(302, '/a'),
    verdict(201, '/a/1'),
  ];
  expect(verdicts.map(({ pass }) => pass)).toEqual([true, true, false, false]);
  expect(verdict(302, '/b').message()).toBe('Expected a redirect to /b, and got 302 to /a/1.');
});

test('toRedirectTo takes a Fetch response, and refuses one that was not awaited', () => {
  const response = new Response(null, { status: 302, headers: { Location: '/a' } });
  expect(response).toRedirectTo('/a');
  expect(() => matchers.toRedirectTo(Promise.resolve(response) as never, '/a')).toThrow('await');
});
