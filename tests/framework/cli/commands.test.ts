import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../../app/framework/cli/commands.js';
import { startApp } from '../../app/start-app.js';
import { proxyVariables } from '../client/proxy-server.js';
import { folderWith } from '../harness.js';
import { CLI, copyExample, run } from './example-copy.js';

test('every command is listed, and has help of its own', async () => {
  const folder = folderWith();
  const overview = await run(folder, CLI, []);
  for (const name of Object.keys(COMMANDS)) {
    expect(overview.out).toContain(`  ${name} `);
    expect(await run(folder, CLI, [...name.split(' '), '--help'])).toMatchObject({
      code: 0,
      out: expect.stringContaining(`Usage: plinth ${name}`),
    });
  }
});

test.each([
  [['rutes'], 2, "The nearest: 'routes'"],
  [['routes', '--jsno'], 2, "Unknown option '--jsno'"],
  [['migrate', 'sideways'], 2, 'status or rollback'],
  [['xml', 'fields'], 2, 'plinth xml fields <file|url>'],
  [['xml', 'fields', 'missing.xml'], 1, 'missing.xml'],
  [['routes'], 1, 'not in a Plinth app'],
])('plinth %j fails with code %i and one line', async (args, code, text) => {
  const result = await run(folderWith(), CLI, args);
  expect(result).toMatchObject({ code, out: '', err: expect.stringContaining(text) });
  expect(result.err.trim()).not.toContain('\n');
});

test('routes gives a table or JSON, from any folder of the app', async () => {
  const { folder, plinth } = copyExample();
  expect((await run(join(folder, 'views'), CLI, ['routes'])).out).toMatch(
    /GET +\/articles\/\{id:int\} +articles\.show +ArticleController@show/,
  );
  expect(JSON.parse((await plinth('routes', '--json')).out)).toContainEqual({
    methods: ['GET'],
    path: '/account',
    name: 'account',
    handler: 'AccountController@show',
    router: 'web',
    middleware: ['Sessions', 'LoadUser', 'Csrf', 'RequireLogin', 'Once'],
  });
});

test('routes lists the middleware that runs: none that is replaced, and the guards that an override inherits', async () => {
  const { folder, plinth } = copyExample();
  writeFileSync(
    join(folder, 'config/routes.ts'),
    `import { Csrf, defineRoutes, headerIs, Sessions } from 'plinth-mvc';
    import { RequireLogin, RequireToken } from 'plinth-mvc/auth';
    export const routes = defineRoutes((app) => {
      app.router('web', { middleware: [Sessions, Csrf] }, (r) => {
        r.post('/hook', () => 1).middleware(RequireToken);
        r.get('/own', () => 1).middleware(RequireLogin);
        r.get('/error', 'ErrorsController@show');
      });
      app.router('tv', { parent: 'web', identity: headerIs('X-Client', 'tv') }, (r) => r.get('/own', () => 2));
    });`,
  );
  const listed = JSON.parse((await plinth('routes', '--json')).out);
  expect(listed.map(({ router, path, middleware }) => [router, path, ...middleware].join(' '))).toEqual([
    'web /hook Sessions RequireToken',
    'web /own Sessions Csrf RequireLogin',
    'web /error Sessions Csrf',
    'tv /own Sessions Csrf RequireLogin',
  ]);
});

test('a command ends, with all of its output, though a module of the app has a timer', async () => {
  const { edit, plinth } = copyExample();
  edit('config/routes.ts', 'export const routes', 'setInterval(() => {}, 1000);\nexport const routes');
  edit('config/app.ts', 'openApi: {', "openApi: { description: 'x'.repeat(500_000),");
  expect(JSON.parse((await plinth('openapi')).out).info.description).toHaveLength(500_000);
});

test('migrate applies, lists and rolls back, and seed refuses production', async () => {
  const { folder, plinth } = copyExample();
  expect((await plinth('migrate', 'status')).out).toMatch(/^001-create-users +pending/);
  const last = (await plinth('migrate')).out.trim().split(' ').at(-1);
  expect((await plinth('migrate', 'rollback')).out).toBe(`Rolled back ${last}\n`);
  expect((await plinth('migrate', 'status')).out).toMatch(/^001-create-users +applied [^]* pending\n$/);
  expect(await plinth('seed')).toMatchObject({ code: 0, out: 'Seeded.\n' });
  expect(await run(folder, CLI, ['seed'], { NODE_ENV: 'production' })).toMatchObject({
    code: 1,
    err: expect.stringContaining('E_NO_SEED'),
  });
});

test('xml lists fields and prints records', async () => {
  const folder = folderWith({
    'jobs.gz': gzipSync('<jobs><job id="1"><title>A</title></job><job id="2"><title>B</title></job></jobs>'),
  });
  expect((await run(folder, CLI, ['xml', 'fields', 'jobs.gz'])).out).toMatch(
    /Record: job[^]*title +2 +A \| B/,
  );
  expect((await run(folder, CLI, ['xml', 'records', 'jobs.gz'])).out).toBe(
    '{"@id":"1","title":"A"}\n{"@id":"2","title":"B"}\n',
  );
  expect((await run(folder, CLI, ['xml', 'records', 'jobs.gz', '--count', '1'])).out.trim()).not.toContain(
    '\n',
  );
});

test('feed reads a URL or a file, and discovers the feeds of a page', async () => {
  const { url } = await startApp();
  const folder = folderWith({
    'saved.xml': await (await fetch(`${url}/feed.rss`)).text(),
    'page.html': '<html></html>',
  });
  expect((await run(folder, CLI, ['feed', 'discover', url], proxyVariables())).out).toContain(
    `atom  ${url}/feed.atom`,
  );
  for (const source of [`${url}/feed.atom`, 'saved.xml']) {
    const { out } = await run(folder, CLI, ['feed', 'read', source, '--count', '1'], proxyVariables());
    expect(out).toMatch(/^Articles \(\w+, 12 items\)\n\nWelcome to Plinth\n.*\/articles\/12\n$/);
  }
  for (const source of ['page.html', `${url}/nowhere`]) {
    expect(await run(folder, CLI, ['feed', 'read', source], proxyVariables())).toMatchObject({
      code: 1,
      err: expect.stringMatching(/^.+\n$/),
    });
  }
});

test('openapi prints the document that the app serves', async () => {
  const served = await (await startApp()).visitor().get('/api/openapi.json');
  expect(JSON.parse((await copyExample().plinth('openapi')).out)).toEqual(served.body);
});
