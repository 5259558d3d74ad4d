import { readFileSync } from 'node:fs';
import {
  Body,
  BaseController,
  Controller,
  Csrf,
  Get,
  HttpResponse,
  Once,
  Post,
  provide,
  Sessions,
  SessionStore,
} from 'plinth-mvc';
import { Auth, provideAuth, RequireLogin } from 'plinth-mvc/auth';
import { Database } from 'plinth-mvc/database';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { testDb } from '../framework/database/test-db.js';
import { folderWith, serve } from '../framework/harness.js';
import { openBrowser } from './browser.js';

const LIBRARIES = {
  'Turbo 8': '@hotwired/turbo/dist/turbo.es2017-umd.js',
  'htmx 2': 'htmx2/dist/htmx.js',
  'htmx 4': 'htmx4/dist/htmx.js',
};

// Each library ignores the markup of the other.
const VIEWS = {
  'layout.eta': `<!doctype html><html lang="en"><head><title>Notes</title><link rel="icon" href="data:,">
    <meta name="csp-nonce" content="<%= cspNonce() %>"><meta name="htmx-config" content='{"includeIndicatorStyles":false}'>
    <script src="/library.js"></script></head>
    <body><h1>Notes</h1><%= flashes().map(({ message }) => message) %><%~ it.body %></body></html>`,
  'login.eta': `<% layout('layout') %><%~ form('login.store') %><button>Log in</button></form>`,
  'notes.eta': `<% layout('layout') %>
    <turbo-frame id="notes">
      <div id="list"><% block('list', () => { %><% for (const note of it.notes) { %><p>Note: <%= note %></p><% } %><% }) %><%~ block('list') %></div>
      <%~ form('notes.store', {}, { 'hx-post': '/notes', 'hx-target': '#list' }) %><%~ field('text') %><button>Add</button></form>
    </turbo-frame>
    <turbo-frame id="editor"><a href="/editor" hx-get="/editor" hx-swap="outerHTML">Open</a></turbo-frame>
    <%~ form('whole', {}, { 'hx-boost': 'true' }) %><%~ field('text', { id: 'whole', label: 'Whole', value: 'Whole' }) %><button>Whole page</button></form>
    <%~ form('secret', {}, { 'hx-boost': 'true' }) %><button>Create token</button></form>
    <%~ form('away', {}, { 'hx-post': '/away' }) %><button>Pay</button></form>`,
  'editor.eta': `<% layout('layout') %><turbo-frame id="editor">
    <%~ form('editor.store', {}, { 'hx-post': '/editor', 'hx-swap': 'outerHTML' }) %><%~ field('title') %><button>Save</button></form></turbo-frame>`,
  'secret.eta': `<% layout('layout') %><p>opensesame</p>`,
};

async function start(library: string) {
  const notes: string[] = [];
  const elsewhere = await serve((r) => r.get('/', () => HttpResponse.text('The bank')));
  const title = z.object({ title: z.string().min(5) });

  @Controller('/', { middleware: [RequireLogin] })
  class NoteController extends BaseController {
    @Get('/notes')
    index() {
      return this.render('notes', { notes }, { fragment: this.request.hasHeader('HX-Request') && 'list' });
    }

    @Post('/notes', { name: 'notes.store' })
    @Post('/whole', { name: 'whole' })
    store(@Body(z.object({ text: z.string().min(5) })) { text }) {
      notes.push(text);
      return this.redirect('/notes');
    }

    @Get('/editor')
    edit() {
      return this.render('editor', {}, { fragment: true });
    }

    @Post('/editor', { name: 'editor.store' })
    update(@Body(title) _input) {
      return this.redirect('/editor');
    }
  }

  const { url, app } = await serve(
    (routes) =>
      routes.router('web', { middleware: [Sessions, Csrf, Once] }, (r) => {
        r.controller(NoteController);
        r.post('/secret', (_, context) => context.render('secret')).name('secret');
        r.post('/away', (_, context) => context.redirectAway(elsewhere.url)).name('away');
        r.get('/login', (_, context) => context.render('login')).name('login');
        r.post('/login', (_, context) => {
          const auth = context.container.resolve(Auth);
          auth.login({ id: 1 } as never);
          return context.redirect(auth.intendedPage() ?? '/nowhere');
        }).name('login.store');
      }),
    {
      viewsDir: folderWith(VIEWS),
      errorSummary: true,
      publicDir: folderWith({ 'library.js': readFileSync(`node_modules/${library}`) }),
      providers: [provide(Database, { useValue: await testDb() }), ...provideAuth(Users)],
    },
  );
  const { page, problems } = await openBrowser(url);
  await page.unrouteAll();
  const press = (name: string) => page.getByRole('button', { name }).click();
  await page.goto('/notes');
  await press('Log in');
  await page.waitForURL('/notes');
  await page.reload();
  await page.evaluate('window.isSamePage = true');
  const expectInPlace = async () => {
    expect(await page.evaluate('window.isSamePage')).toBe(true);
    expect(await page.getByRole('heading').count()).toBe(1);
    expect(problems).toEqual([]);
  };
  const endLogin = () => app.container.resolve(SessionStore).deleteAllOf('1');
  return { page, notes, press, expectInPlace, endLogin };
}

class Users {
  async find(id) {
    return { id };
  }
}

describe.each(Object.entries(LIBRARIES))('%s', (_, library) => {
  test("a page's form fails in place, with the focus on its summary, and then succeeds", async () => {
    const { page, press, expectInPlace } = await start(library);
    await page.getByLabel('Text').fill('Tea');
    await press('Add');
    await page.locator('#notes form .error-summary:focus').waitFor();
    expect(await page.getByLabel('Text').inputValue()).toBe('Tea');
    await page.getByLabel('Text').fill('Tea at five');
    await press('Add');
    await page.locator('#list').getByText('Note: Tea at five').waitFor();
    await expectInPlace();
  });

  test('a form that was loaded into the page fails in place', async () => {
    const { page, press, expectInPlace } = await start(library);
    await page.getByText('Open').click();
    await page.getByLabel('Title').fill('Tea');
    await press('Save');
    await page.locator('#editor #field-title-error').waitFor();
    expect(await page.getByLabel('Title').inputValue()).toBe('Tea');
    await expectInPlace();
  });

  test('a whole page shows its errors, follows a redirect, and shows the answer to a form', async () => {
    const { page, press, expectInPlace } = await start(library);
    await page.getByLabel('Whole').fill('Bad');
    await press('Whole page');
    await page.locator('.error-summary:focus').waitFor();
    await page.getByLabel('Whole').fill('Whole');
    await press('Whole page');
    await page.getByText('Note: Whole').waitFor();
    await press('Create token');
    await page.getByText('opensesame').waitFor();
    await expectInPlace();
  });

  test('a redirect to another site takes the window there', async () => {
    const { page, press } = await start(library);
    await press('Pay');
    await page.getByText('The bank').waitFor();
    expect(await page.locator('body').textContent()).toBe('The bank');
  });

  test('after the login has ended, a fragment leads to the login page, and that back to the page', async () => {
    const { page, press, endLogin } = await start(library);
    await endLogin();
    await page.getByText('Open').click();
    await page.waitForURL(/\/login/);
    await press('Log in');
    await page.waitForURL('/notes');
    expect(await page.evaluate('window.isSamePage')).toBeUndefined();
  });

  test('after the login has ended, a form is found filled', async () => {
    const { page, notes, press, endLogin } = await start(library);
    await page.getByLabel('Text').fill('Tea at five');
    await endLogin();
    await press('Add');
    await page.waitForURL('/login');
    await page.getByText('the form has not been sent').waitFor();
    await press('Log in');
    await page.getByText('This has not been sent yet').waitFor();
    expect([await page.getByLabel('Text').inputValue(), notes]).toEqual(['Tea at five', []]);
  });
});
