import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bareApp, plinth, PRODUCT, scratch } from './new-app.js';

test('a mistake gets one line, and changes nothing', { timeout: 300_000 }, async () => {
  const app = await bareApp();
  const before = app.snapshot();
  for (const [line, code, message] of [
    ['resource Product', 2, 'Write it as'],
    ['resource ../Product name', 2, 'cannot be a name'],
    ['resource Product price:float', 2, 'unknown type. Use one of string, text'],
    ['resource Product size:enum', 2, 'Give each value of size once'],
    ['resource Product size:enum:s,s', 2, 'Give each value of size once'],
    ['resource Product name:string:uniq', 2, 'as name:type, name:type:unique'],
    ['resource Product notes:text:unique', 2, 'cannot be indexed'],
    ['resource Product tags:many', 1, 'no model Tag'],
    ['resource Product name --read friends', 2, 'takes one of anyone, users, owner, admins'],
    ['resource Product name --write anyone', 2, 'takes one of users, owner, admins'],
    ['resource Product name --read admins --write users', 2, 'only admins can write'],
    ['resource Product owner:references:User --write owner', 2, 'Leave out the field owner'],
    ['resource Product name --parent Shelf', 1, 'no model Shelf'],
    ['resource Product mayChange:boolean', 2, 'from its policy'],
    ['resource Address street --parent User', 2, 'use --read owner'],
    ['resource Paper scan:file? removeScan:boolean', 2, 'clears a file'],
    ['resource RowImport name', 2, 'import rows'],
    ['resource Product id:int', 2, 'every table gets id'],
    ['resource Product constructor', 2, 'JavaScript'],
    ['resource Product xmin:int', 2, 'PostgreSQL'],
    ['resource Product userName username', 2, 'given twice'],
    ['resource Product maker:references', 1, 'no model Maker'],
    ['resource Node parent:references:Node', 2, 'Put a ? after'],
    ['resource Paging name', 2, 'All resources share'],
    ['resource Doc name', 2, 'The API reference is at /api/docs'],
    ['controller Docs --api', 2, 'The API reference is at /api/docs'],
    ['resource Customer email password', 2, 'shows them to anyone'],
    ['resource Listing article-model:references', 1, 'no model ArticleModel'],
    ['resource Base name', 2, 'BaseModel'],
    ['model Versioned', 2, 'VersionedModel'],
    ['migration add-count-to-articles version:int', 2, 'already has version'],
    ['resource Article title', 1, 'overwrite with --force'],
    ['resource User name', 1, 'already has routes named api.users.*'],
    ['resource Articles title', 1, 'already has the table articles'],
    ['controller Shop render', 2, 'has a render already'],
    ['controller Articles summary', 1, 'already has the path /articles'],
    ['migration create title', 2, 'create-<table>'],
    ['migration add-due-to due:date?', 2, 'create-<table>'],
    ['migration fix title', 2, 'create-<table>'],
    ['migration add-due-to-articles due:date', 2, 'Put a ? after'],
    ['migration add-title-to-articles title', 2, 'already has title'],
    ['migration add-due-to-tasks due:date?', 2, 'No migration creates the table tasks'],
  ] as const) {
    const result = await app.command(`make:${line}`);
    expect({ line, ...result }).toEqual({ line, code, output: expect.stringContaining(message) });
    expect(result.output.trim()).not.toContain('\n');
  }
  expect(app.snapshot()).toEqual(before);
});

test('outside an app, a generator says so', async () => {
  expect(await plinth(scratch(), 'make:model', 'Tag')).toEqual({
    code: 1,
    output: expect.stringContaining('not in a Plinth app'),
  });
});

test('a reference leads to the model that it names', async () => {
  const app = await bareApp('--blank');
  for (const name of ['Car', 'CarModel', 'Faq']) await app.make(`resource ${name} name`);
  const faq = 'app/models/faq-model.ts';
  app.write(faq, app.read(faq).replace('FaqModel', 'FAQModel'));
  await app.make('model Listing car:references carModel:references help:references:FAQ');
  expect(app.read('app/migrations/004-create-listings.ts').match(/\w+\.id/g)).toEqual([
    'cars.id',
    'carModels.id',
    'faqs.id',
  ]);
});

test('a migration finds its table, whichever side of its name has another "to"', async () => {
  const app = await bareApp('--blank');
  for (const name of ['Message', 'ToDo']) await app.make(`model ${name}`);
  await app.make('migration add-reply-to-to-messages replyTo?');
  await app.make('migration add-due-to-to-dos-table due:date?');
  expect(app.read('app/migrations/003-add-reply-to-to-messages.ts')).toContain("alterTable('messages')");
  expect(app.read('app/migrations/004-add-due-to-to-dos-table.ts')).toContain("alterTable('toDos')");
});

test('--dry-run lists what the real run does, and writes nothing', async () => {
  const app = await bareApp('--blank');
  const before = app.snapshot();
  const listed = await app.make(`resource ${PRODUCT} --dry-run`);
  expect(app.snapshot()).toEqual(before);
  expect(listed).toBe(`${await app.make(`resource ${PRODUCT}`)}\nNothing was written.\n`);
});

test('--force writes the files again, and registers nothing twice', async () => {
  const app = await bareApp('--blank');
  await app.make(`resource ${PRODUCT}`);
  app.write('app/schemas/paging.ts', '// Mine\n');
  const first = app.snapshot();
  app.write('views/products/show.eta', 'Mine');
  expect((await app.command(`make:resource ${PRODUCT}`)).code).toBe(1);
  expect(app.read('views/products/show.eta')).toBe('Mine');
  await app.make(`resource ${PRODUCT} --force`);
  expect(app.snapshot()).toEqual(first);
});

test('a write that fails undoes those before it', async () => {
  const app = await bareApp();
  app.write('views/products', 'A file where a folder must go');
  const before = app.snapshot();
  expect(await app.command(`make:resource ${PRODUCT}`)).toEqual({
    code: 1,
    output: expect.stringContaining('Nothing was changed'),
  });
  expect(app.snapshot()).toEqual(before);
});

test('a file that has no safe place stays as it is, and the lines to add are printed', async () => {
  const app = await bareApp('--blank');
  const routes = `// app.router('web', (r) => {\n// });\nexport const routes = defineRoutes(mine);\n`;
  app.write('config/routes.ts', routes);
  const output = await app.make('controller Report');
  expect(app.read('config/routes.ts')).toBe(routes);
  expect(output).toContain("import { ReportController } from '../app/controllers/report-controller.js';");
  expect(output).toContain('r.controller(ReportController);');
});

test("an edit keeps the file's names and line ends, and stays out of a group", async () => {
  const app = await bareApp('--blank');
  const lines = ['app.router("web", (web) => {', '  web.group("/a", (a) => {', '  });', '});', ''];
  app.write('config/routes.ts', lines.join('\r\n'));
  await app.make('controller Report');
  expect(app.read('config/routes.ts').split('\r\n').slice(1)).toEqual(
    lines.toSpliced(3, 0, '  web.controller(ReportController);'),
  );
});

test("the app's own template is used, and a mistake in it is named", async () => {
  const app = await bareApp('--blank');
  app.write('config/templates/middleware.eta', 'export class [%= name.pascal %] {}\n');
  await app.make('middleware request-id');
  expect(app.read('app/middleware/request-id.ts')).toBe('export class RequestId {}\n');

  rmSync(join(app.folder, 'app/middleware'), { recursive: true });
  app.write('config/templates/middleware.eta', '[%= nobody %]');
  expect((await app.command('make:middleware Other')).output).toMatch(
    /config\/templates\/middleware\.eta: .*nobody/,
  );
  expect(existsSync(join(app.folder, 'app/middleware'))).toBe(false);
});

test('a unique value is so for each owner, if nobody else may read it', async () => {
  const app = await bareApp('--accounts');
  await app.make('resource Customer email:email:unique --read owner');
  await app.make('resource Post slug:string:unique --write owner');
  expect(app.read('app/migrations/003-create-customers.ts')).toContain(
    ".columns(['ownerId', 'email']).unique()",
  );
  expect(app.read('app/migrations/004-create-posts.ts')).toContain(".columns(['slug']).unique()");
});
