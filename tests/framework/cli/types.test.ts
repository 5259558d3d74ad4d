import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample, run } from './example-copy.js';

const CONTROLLER = 'app/controllers/article-controller.ts';

const MISTAKES = [
  [CONTROLLER, "redirect('articles.index')", "redirect('articles.indx')"],
  [CONTROLLER, "redirect('articles.show', { id })", "redirect('articles.show')"],
  [CONTROLLER, "redirect('articles.show', { id })", "redirect('articles.show', { id: String(id) })"],
  [CONTROLLER, "render('articles/create')", "render('articles/craete')"],
  [CONTROLLER, "render('articles/show', { article, ", "render('articles/show', { "],
  ['app/controllers/login-controller.ts', "urlFor('home')", "urlFor('hoem')"],
  ['app/controllers/home-controller.ts', '{ articles }', '{ articles: articles.length }'],
  ['views/articles/show.eta', '<h1><%= it.article.title', '<h1><%= it.article.titel'],
  ['views/articles/show.eta', "urlFor('articles.edit', it.article)", "urlFor('articles.edit', {})"],
  ['views/articles/show.eta', 'formatDate(it.article.createdAt)', 'formatDate(it.article)'],
  ['views/articles/show.eta', "form('articles.destroy'", "form('articles.delete'"],
  ['views/articles/edit.eta', "form('articles.update', it.article", "form('articles.update', { id: 'x' }"],
  ['views/articles/edit.eta', "include('./fields')", "include('./feilds')"],
  ['views/articles/index.eta', "{ title: t('articles.title') }", '{ title: 5 }'],
  ['views/home/index.eta', ', { items: it.articles }', ''],
  ['views/search/index.eta', '<%= it.q %>', '<%= urlFro() %>'],
  ['views/search/index.eta', 'Page<AuthoredArticle>', 'Page<Artikel>'],
  ['views/partials/article-list.eta', 'article.body.slice', 'article.cover.slice'],
] as const;

// Each action with a part of its complaint.
const WRONG_ACTIONS = {
  "@Get('/{slug}/comments/{id:int}') a(id: number) { return { id }; }": "gets {slug} for 'id'",
  "@Get('/{from}/to/{to}') b(to: string, from: string) { return [from, to.length]; }": "gets {from} for 'to'",
  "@Get('/{post:int}/c/{id:int}') async c(id: number) { return `#${id}`; }": "gets {post} for 'id'",
  "@Get('/{slug}/d/{id:int}') d(id: number, n: number) { return id + n; }": "gets {slug} for 'id'",
  "@Get('/e/{id}') e(_request: ServerRequest, id: string) { return id; }": "gets nothing for 'id'",
  "@Get('/f') f(request: ServerRequest) { return String(request); }": "gets nothing for 'request'",
  "@Get('/g/{id}') g(args: { id: string }) { return args.id; }": "gets {id} for 'args'",
  "@Get('/h') h({ title }: Input) { return title; }": 'gets nothing for parameter 1',
  'grouped(id: string) { return id; }': "gets {team} for 'id' on /teams/{team}/users/{id}",
  'listed(request: ServerRequest) { return request.id; }': "gets {id} for 'request'",
  "@Post('/i') i(@Body(input) body: { name: string }) { return body; }": 'never gives the type',
  "@Post('/j') j(@Body(input) body: { title: number }) { return body; }": 'differ at title.',
  "@Post('/k') k(@Body(input) body: { tags: { id: string }[] }) { return body; }": 'differ at tags[].id.',
  "@Post('/l') l(@Body(input) body: Input & { n: number }) { return body.n + 1; }": "has no 'n'",
  "@Post('/m') m(@Body(input.partial()) { n }: { n: number }) { return n; }": "has no 'n'",
  "@Post('/mm') mm(@Body(input) body: Input & { all: 1[] }) { for (const n of body.all) { any.n = n; } }":
    "has no 'all'",
  "@Get('/n') n(@Query(z.object({ q: z.string() })) q: string) { return q; }": '@Query on Actions.n never',
  "@Post('/va') va(@Version() version: string) { return version; }": 'Type it as ExpectedVersion',
  "@Post('/vb') vb(@Version() version: ExpectedVersion) { return 1; }": 'checks nothing by itself',
  "@Get('/o') @Returns(output) o() { return 'text'; }": 'returns a type that',
  "@Get('/p') @Returns(output) async p(): Promise<Input | HttpResponse> { return any; }":
    'returns a type that',
  "@Get('/q') @Returns(output) q(): { id: number; at: Date } { return any; }": 'differ at at.',
  "@Get('/r') @Returns(output) r(): { id: number } { return { id: 1 }; }": "returns no 'at'",
  "@Get('/s') @Returns(output) s() { return this.success({ at: '' }); }": "returns no 'id'",
  "@Get('/t') @Returns(pageOf(output)) t(): { id: number; at: string }[] { return any; }":
    'returns a type that',
};

// Some are oddly written, but each works.
const RIGHT_ACTIONS = [
  "@Get('/{slug}/a/{id:int}') a(_slug: string, id: number) { return id; }",
  "@Get('/{user}/b/{id}') b(id: string, postId: string) { return [id, postId]; }",
  "@Get('/{user}/c/{id}') c(id: string) { return [id, this.request.params.id]; }",
  "@Get('/{user}/cc/{id}') cc(id: string) { const { id: post } = this.request.params; return [id, post]; }",
  "@Get('/d/{id}') d(id: number) { return id * 2; }",
  "@Get('/{slug}/e/{id}') e(id: string) { return { id: this.request.id, text: 'id' }; }",
  "@Get('/f') f(_request: ServerRequest, page?: number, size = 5) { return [page, size]; }",
  "@Get('/g/{id}') @Use(ServerRequest) g(request: ServerRequest, id: string) { return request.id + id; }",
  "@Get('/h') @Get('/h/{page:int}') h(page: number) { return [page]; }",
  "@Get('/i/{a}/{b}/{c}') i(a: Date, b: string & { brand: 1 }, ...c: unknown[]) { return [new Date(a), b, c]; }",
  "@Get('/j') j(page: number, { all }: { all?: boolean } = {}) { return [page ?? 1, all]; }",
  "k(id: string): string; k(id: object): object; @Get('/k/{id}') k(id: unknown) { return id; }",
  'grouped(_team: string, id: string) { return id; }',
  'listed(id: unknown) { return id; }',
  "@Post('/l/{id}') l(@Body(input) body: Readonly<Input>, id: string) { return [body.title, id]; }",
  "@Post('/m') m(@Body(input) body: Input & { id: number; n?: 1 }) { body.id = 1; return [body.id, body.n]; }",
  "@Post('/n') n(@Body(input) body: { title: 'a' | 'b'; tags: Iterable<object> } | null) { return body; }",
  "@Post('/o') o(@Body(input) a: unknown, @Body(input) b: any, @Body(input) c: Record<string, unknown>) { return [a, b.x, c]; }",
  "@Post('/p') p(@Body(input.transform((each) => each.title)) title: string) { return title; }",
  "@Post('/q') q(@Body(input.loose()) body: { more: string }) { return body.more; }",
  "@Post('/r') r(@Body(tree) body: Tree) { return body.children; }",
  "@Post('/va/{id}') va(@Version() version: ExpectedVersion, id: string) { return any.update(id, version); }",
  "@Post('/vb') vb(@Version() version?: number) { return { version }; }",
  "@Get('/s') @Returns(output) s(): Promise<object> { return any; }",
  "@Get('/t') @Returns(output) t(): { id: number | null; secret: string } | Error | undefined { return any; }",
  "@Get('/u') @Returns(output) u() { return { ...any, id: 1 }; }",
  "@Get('/v') @Returns(output) v() { return [{}].map(() => { return { n: 1 }; }) as never; }",
  "@Get('/w') @Returns(z.object({ n: z.coerce.number(), m: z.int().default(1) })) w() { return { n: '1' }; }",
  "@Get('/x') @Returns(z.date().transform(String)) x() { return new Date(); }",
  "@Get('/y') @Returns(output) @Returns(z.string(), { status: 201 }) y() { return { id: 1, at: '' }; }",
  "@Get('/wrapped') @Returns(z.string()) @asText wrapped() { return 1; }",
  "@Get('/z') @Returns(null) z() { return true; }",
  "@Get('/{user}/aa/{id}') aa(id: string) { const { params } = this.request; return [id, params.id]; }",
  "@Post('/ab') ab(@Body(input.pick({ title: true })) body: Record<string, string>) { return [body.more]; }",
  "@Post('/ac') ac(@Body(input.overwrite((each) => ({ ...each, n: 1 }))) body: Input & { n: 1 }) { return body.n; }",
  "@Get('/ad') @Returns(output) ad() { return { at: any.replace(/'/g, ''), id: any.indexOf('-') }; }",
];

/** Adds a controller with these actions, one on a line, to a copy of the example. It gives the first one's line. */
function addActions({ folder, edit }: ReturnType<typeof copyExample>, actions: string[]) {
  const start = `import { BaseController, Body, Controller, Get, pageOf, Post, Query, Returns } from 'plinth-mvc';
    import { ServerRequest, Use, Version, type ExpectedVersion, type HttpResponse } from 'plinth-mvc';
    import { z } from 'zod';
    const input = z.object({ title: z.string(), tags: z.array(z.object({ id: z.int() })) });
    type Input = z.output<typeof input>;
    const output = z.object({ id: z.int(), at: z.iso.datetime() });
    const tree = z.object({ get children() { return z.array(tree); } });
    type Tree = z.output<typeof tree>;
    const any: any = {};
    const asText = (_: object, _name: string, method: PropertyDescriptor) => void (method.value = () => '1');
    @Controller('/actions') export class Actions extends BaseController {`;
  writeFileSync(join(folder, 'app/actions.ts'), [start, ...actions, '}'].join('\n'));
  edit('config/routes.ts', 'export const', "import { Actions } from '../app/actions.js';\nexport const");
  edit(
    'config/routes.ts',
    'app.controller(',
    `app.controller(Actions);
    app.group('/teams/{team}', (r) => r.get('/users/{id}', [Actions, 'grouped']));
    app.get('/listed/{id}', 'Actions@listed');
    app.controller(`,
  );
  return start.split('\n').length + 1;
}

test('each action that does not fit its route or its schema fails a strict build at its line, and else is a warning', async () => {
  const copy = copyExample();
  const first = addActions(copy, Object.keys(WRONG_ACTIONS));
  const { code, err } = await copy.plinth('build', '--strict');
  expect(code).toBe(1);
  const reportedAt = (line: number) =>
    err
      .split('\n')
      .filter((each) => each.startsWith(`app/actions.ts:${line}: `))
      .join();
  expect(Object.values(WRONG_ACTIONS).map((_, at) => reportedAt(first + at))).toEqual(
    Object.values(WRONG_ACTIONS).map((part) => expect.stringContaining(part)),
  );
  const warnings = err.replace(/.*\n/, '').replaceAll(/^(?=.)/gm, 'Warning: ');
  expect(await copy.plinth('build')).toEqual({ code: 0, out: '', err: warnings });
});

test('no action that works fails the build, or the compiler on its own', async () => {
  const copy = copyExample();
  addActions(copy, RIGHT_ACTIONS);
  const passed = { code: 0, out: '', err: '' };
  expect(await copy.plinth('build', '--strict')).toEqual(passed);
  expect(await run(copy.folder, resolve('node_modules/typescript/bin/tsc'), [])).toEqual(passed);
});

test("the answers of a controller with its own success() are not judged by what's given to that", async () => {
  const copy = copyExample();
  addActions(copy, [
    'override success(data: unknown) { return super.success({ result: data }); }',
    "@Get('/a') @Returns(z.object({ result: output })) a() { return { id: 1, at: '' }; }",
  ]);
  expect(await copy.plinth('build')).toEqual({ code: 0, out: '', err: '' });
});

test('each kind of mistake fails the build at its file and line', async () => {
  const { edit, plinth } = copyExample();
  const places = MISTAKES.map(([file, from, to]) => `${file}:${edit(file, from, to)}`);
  const { code, err } = await plinth('build');
  expect(code).toBe(1);
  const reported = [...err.matchAll(/^(\S+?)[:(](\d+)/gm)].map(([, file, line]) => `${file}:${line}`);
  expect(new Set(reported)).toEqual(new Set(places));
});

test('stale types block nothing, a view may declare nothing, and no database or setting is needed', async () => {
  const { folder, edit, plinth } = copyExample();
  mkdirSync(join(folder, 'var/types/views'), { recursive: true });
  for (const file of ['names.ts', 'views/gone.eta.ts'])
    writeFileSync(join(folder, 'var/types', file), 'broken {');
  writeFileSync(join(folder, '.env'), 'PORT=nonsense');
  writeFileSync(join(folder, 'views/loose.eta'), '<%= it.anything.goes %>');
  edit(
    'config/routes.ts',
    "r.get('/search'",
    "r.get('/new/{n:int}', (_, c) => c.render('loose', { any: c.urlFor('new', { n: 1 }) })).name('new');\nr.get('/search'",
  );

  expect(await plinth('build')).toEqual({ code: 0, out: '', err: '' });
  expect(existsSync(join(folder, 'var/app.sqlite'))).toBe(false);
});

test('a template that does not compile fails the build at its line', async () => {
  const { edit, plinth } = copyExample();
  const line = edit('views/articles/show.eta', '<%= it.article.body %>', '<%= it.article.body) %>');
  expect((await plinth('build')).err).toContain(`views/articles/show.eta:${line} does not compile`);
});

test('the linter finds each discarded with...() result, and nothing else', async () => {
  const { folder } = copyExample();
  const lines = [
    'export async function lose(response, lock) {',
    "  response.withHeader('A', 'lost');",
    "  (await response)?.withStatus(201).withoutCookie('lost');",
    "  if (lock) response.withLocale('lost');",
    '  await lock.withLock(() => 1);',
    "  return response.withHeader('A', 'kept');",
    '}',
  ];
  writeFileSync(join(folder, 'lose.ts'), lines.join('\n'));
  const { code, out } = await run(folder, resolve('node_modules/oxlint/bin/oxlint'), [
    '-f',
    'unix',
    'lose.ts',
  ]);
  expect(code).toBe(1);
  expect(
    [...out.matchAll(/lose\.ts:(\d+):.*no-discarded-with/g)]
      .map(([, line]) => Number(line))
      .toSorted((a, b) => a - b),
  ).toEqual([2, 3, 4]);
});
