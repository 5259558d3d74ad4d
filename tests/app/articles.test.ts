import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { alone } from 'plinth-mvc/testing';
import { expect, test } from 'vitest';
import { ArticleController } from '../../app/controllers/article-controller.js';
import { ArticleModel } from '../../app/models/article-model.js';
import { png } from './images.js';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

async function startWriting() {
  const app = await startApp();
  const user = await createUser(app);
  const visitor = await app.visitor().loginAs(user);
  const cover = new File([png], 'cover.png');
  const created = await visitor.submit('/articles/create', { title: 'First', body: 'Text', cover });
  return {
    app,
    user,
    visitor,
    path: created.headers.location!,
    covers: () => readdirSync(join(app.dataDir, 'uploads')),
  };
}

test('a guest who opens the editor is sent to log in', async () => {
  const app = await startApp();
  expect(await app.visitor().get('/articles/create')).toRedirectTo('/login');
});

test('a new article is shown with its cover, and its message once', async () => {
  const { visitor, path } = await startWriting();
  const { text } = await visitor.get(path);
  expect(text).toContain('Article saved.');
  expect((await visitor.get(/\/covers\/[^"]+/.exec(text)![0])).body).toEqual(png);
  expect((await visitor.get(path)).text).not.toContain('Article saved.');
});

test('a failed form comes back with its error and all of its text', async () => {
  const { visitor } = await startWriting();
  const body = '東'.repeat(100_000);
  const response = await visitor.submit('/articles/create', { title: ' ', body });
  expect(response).toRedirectTo('/articles/create');
  const { text } = await visitor.follow(response);
  expect(text).toContain('Title is required.');
  expect(text).toContain(body);
});

test('a cover is judged by its content', async () => {
  const { visitor, covers } = await startWriting();
  const cover = new File(['<script>1</script>'], 'cover.png', { type: 'image/png' });
  const page = await visitor.follow(visitor.submit('/articles/create', { title: 'T', body: 'B', cover }));
  expect(page.text).toContain('The file must be of type');
  expect(covers()).toHaveLength(1);
});

test('editing keeps, replaces or removes the cover, and leaves no file behind', async () => {
  const { visitor, path, covers } = await startWriting();
  const first = covers();
  expect((await visitor.follow(visitor.submit(`${path}/edit`, { title: 'Second' }))).text).toContain(
    '<h1>Second</h1>',
  );
  expect(covers()).toEqual(first);

  await visitor.submit(`${path}/edit`, { cover: new File([png], 'other.png') });
  expect(covers()).toHaveLength(1);
  expect(covers()).not.toEqual(first);

  await visitor.submit(`${path}/edit`, { removeCover: true });
  expect(covers()).toEqual([]);
});

test('covers that are sent at once leave only the one that the article has', async () => {
  const { app, user, path, covers } = await startWriting();
  const client = await app.visitor().useTokenOf(user);
  const send = () => client.patch(`/api${path}`).attach('cover', png, 'other.png').expect(200);
  await Promise.all([1, 2, 3, 4].map(send));
  expect(covers()).toEqual([(await app.resolve(ArticleModel).find(path.split('/')[2]!))!.cover]);
});

test('a form that is out of date comes back with both texts, and changes nothing', async () => {
  const { visitor, path, covers } = await startWriting();
  await visitor.submit(`${path}/edit`, { title: 'Theirs' });
  const before = covers();
  const late = { _rowVersion: 1, title: 'Mine', cover: new File([png], 'other.png') };
  const { text } = await visitor.follow(visitor.submit(`${path}/edit`, late));
  expect(text).toContain('value="Mine"');
  expect(text).toMatch(/class="note"[^<]*Theirs/);

  expect(await visitor.submit(path, { _rowVersion: 1 }, { button: 'Delete' })).toRedirectTo(path);
  expect((await visitor.get(path)).text).toContain('<h1>Theirs</h1>');
  expect(covers()).toEqual(before);
});

test('deleting takes the cover along', async () => {
  const { visitor, path, covers } = await startWriting();
  expect(await visitor.submit(path, {}, { button: 'Delete' })).toRedirectTo('/articles');
  expect((await visitor.get(path)).status).toBe(404);
  expect(covers()).toEqual([]);
});

test("nobody can change someone else's article", async () => {
  const { app, path } = await startWriting();
  const other = await app.visitor().loginAs(await createUser(app, 'other'));
  const { text } = await other.get(path);
  const token = { 'X-CSRF-Token': /name="_csrf" value="([^"]+)"/.exec(text)![1]! };
  expect(text).not.toContain('>Edit<');
  expect((await other.get(`${path}/edit`)).status).toBe(403);
  expect((await other.put(path).set(token).send({ title: 'Mine' })).text).toContain('You may not do that.');
  expect((await other.delete(path).set(token)).text).toContain('You may not do that.');
  expect(await app.resolve(ArticleModel).find(path.split('/')[2]!)).toMatchObject({ title: 'First' });
});

test('the controller can be tested alone', async () => {
  const articles = { find: async (id: number) => ({ id }) };
  const controller = alone(
    new ArticleController(articles as never, { mayEdit: () => true } as never, {} as never),
  );
  const response = await controller.show(7);
  expect(JSON.parse(await response.getBody().text())).toEqual({
    view: 'articles/show',
    data: { article: { id: 7 }, mayEdit: true },
  });
});

test('every list puts the newest article first, also where a later one is backdated', async () => {
  const articles = (await startApp()).resolve(ArticleModel);
  await articles.create({ title: 'Zebra, new', body: '-', createdAt: '2101-01-01T00:00:00.000Z' });
  await articles.create({ title: 'Zebra, old', body: '-', createdAt: '2100-01-01T00:00:00.000Z' });
  const lists = [
    await articles.newest(2),
    (await articles.latest({ perPage: 2 })).items,
    (await articles.search('zebra', {})).items,
  ];
  for (const list of lists) expect(list.map(({ title }) => title)).toEqual(['Zebra, new', 'Zebra, old']);
});

test("deleting an account takes its files, and leaves its articles and other users' covers", async () => {
  const { app, visitor, path, covers } = await startWriting();
  await visitor.submit('/imports', { file: new File(['<a><b><c>1</c></b><b><c>2</c></b></a>'], 'a.xml') });
  const [own] = covers();
  const other = await app.visitor().loginAs(await createUser(app, 'other'));
  await other.submit('/articles/create', { title: 'Second', body: 'Text', cover: new File([png], 'b.png') });
  const others = covers().filter((name) => name !== own);
  expect(readdirSync(join(app.dataDir, 'imports'))).toHaveLength(1);

  await visitor.submit('/account', { currentPassword: PASSWORD }, { button: 'Delete account' });
  await app.jobs.run();
  expect([covers(), readdirSync(join(app.dataDir, 'imports'))]).toEqual([others, []]);
  expect((await visitor.get(`/api${path}`)).body.data).toMatchObject({ title: 'First', authorId: null });
  expect((await visitor.get(path)).text).not.toContain('/covers/');
});

test("pages show an article's author by name, and nothing else of the account", async () => {
  const { app, path } = await startWriting();
  for (const page of ['/', '/articles', '/search?q=First', path]) {
    expect((await app.visitor().get(page)).text).toContain('<bdi>writer</bdi>');
    expect((await app.visitor().get(page).set('X-Client', 'mobile')).text).toContain(
      '"author":{"id":1,"name":"writer"}',
    );
  }
});
