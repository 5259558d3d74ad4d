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
  ['views/articles/show.eta', 'formatDate(it.article.createdAt)', 'formatDate(it.article.id)'],
  ['views/articles/show.eta', "form('articles.destroy'", "form('articles.delete'"],
  ['views/articles/edit.eta', "form('articles.update', it.article", "form('articles.update', { id: 'x' }"],
  ['views/articles/edit.eta', "include('./fields')", "include('./feilds')"],
  ['views/articles/index.eta', "{ title: 'Articles' }", '{ title: 5 }'],
  ['views/home/index.eta', ', { items: it.articles }', ''],
  ['views/search/index.eta', '<%= it.q %>', '<%= urlFro() %>'],
  ['views/search/index.eta', 'Page<Article>', 'Page<Artikel>'],
  ['views/partials/article-list.eta', 'article.body.slice', 'article.cover.slice'],
] as const;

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
