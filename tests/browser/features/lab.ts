import type { appAt } from '../../framework/cli/new-app.js';

export type App = ReturnType<typeof appAt>;

const ROUTER = `  app.router('lab', { prefix: '/lab', middleware: [plinth.Sessions, plinth.Csrf] }, (r) => {
    r.get('/{page:int}', (_, context) => context.render('lab/page')).name('lab');
    r.get('/part', (_, context) => context.render('lab/part')).name('part');
    r.post('/part', (_, context) => context.render('lab/part')).name('part.store');
    r.post('/save', (_, context) => context.redirect('lab', { page: 3 })).name('save');
  });
`;

const FILES = {
  // Each library ignores the markup of the other.
  'views/lab/page.eta': `<% layout('layouts/main') %>
    <% block('head', () => { %><%~ assetTags('lab.ts') %><% }) %>
    <h1 class="text-7xl">Lab</h1><h2>Plain</h2><p class="lab">Text</p>
    <section class="hero"><h1 id="utility" class="text-xs underline">Utility</h1></section>
    <a href="<%= urlFor('lab', { page: 2 }) %>">Next</a>
    <a href="<%= urlFor('save') %>" data-turbo-method="post">Save by link</a>
    <%~ form('save') %><button>Save by form</button></form>
    <turbo-frame id="part"><a href="<%= urlFor('part') %>">Open frame</a></turbo-frame>
    <button hx-post="<%= urlFor('part.store') %>" hx-target="#target">Post by htmx</button><div id="target"></div>
    <style nonce="<%= cspNonce() %>">h2 { font-style: italic }</style>
    <script nonce="<%= cspNonce() %>">(window.ran ??= []).push('page')</script>
    <% if (injected()) { %><script>window.ran.push('injected')</script><% } %>`,
  'views/lab/part.eta': `<turbo-frame id="part">The part
    <script nonce="<%= cspNonce() %>">window.ran.push('part')</script>
    <% if (injected()) { %><script>window.ran.push('injected')</script><% } %></turbo-frame>`,
  'app/assets/lab.ts': `import './lab/lab.css';
import { mark } from './lab/shared.js';

mark('entry');
void import('./lab/lazy.js');
`,
  'app/assets/other.ts': "import { mark } from './lab/shared.js';\n\nmark('other');\n",
  'app/assets/lab/shared.ts': `export function mark(name: string): void {
  document.documentElement.classList.add(name);
}
`,
  'app/assets/lab/lazy.ts': "import './lazy.css';\nimport { mark } from './shared.js';\n\nmark('lazy');\n",
  'app/assets/lab/lazy.css': '.lab {\n  letter-spacing: 3px;\n}\n',
  'app/assets/lab/lab.css': `@font-face {
  font-family: Lab;
  src: url('./tiny.woff2');
}

.lab {
  background: url('./dot.svg');
  font-family: Lab;
}
`,
  // Vite would put files as small as these into data: URLs.
  'app/assets/lab/tiny.woff2': 'wOF2',
  'app/assets/lab/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>',
};

/** Gives an app pages below `/lab` that use all four features. A cookie has them hold a script with no nonce. */
export function addLab(app: App) {
  for (const [path, text] of Object.entries(FILES)) app.write(path, text);
  const routes = app.read('config/routes.ts').replace(/\}\);\n$/, `${ROUTER}$&`);
  app.write('config/routes.ts', `import * as plinth from 'plinth-mvc';\n${routes}`);
  const helper = `  injected(this: import('plinth-mvc').ViewContext): boolean {
    return 'inject' in this.request.getCookieParams();
  },\n`;
  app.write('config/views.ts', app.read('config/views.ts').replace(/^\} satisfies/m, `${helper}$&`));
}
