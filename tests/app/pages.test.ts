import { provide } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { ArticleModel } from '../../app/models/article-model.js';
import { startApp } from './start-app.js';

test('the home page lists the newest article, and sets no cookie', async () => {
  const app = await startApp();
  const response = await app.visitor().get('/');
  expect(response.text).toContain('Welcome to Plinth');
  expect(response.headers['set-cookie']).toBeUndefined();
});

test('production gets no sample articles', async () => {
  const app = await startApp({ env: { NODE_ENV: 'production' } });
  expect((await app.visitor().get('/articles')).text).toContain('There are no articles here.');
});

test('the list is paged', async () => {
  const visitor = (await startApp()).visitor();
  expect((await visitor.get('/articles')).text).toContain('href="/articles?page=2"');
  expect((await visitor.get('/articles?page=2')).text).toContain('Page 2 of 2');
  expect((await visitor.get('/articles?page=two')).text).toContain('Page must be a number.');
});

test('an article shows markup as text', async () => {
  const app = await startApp();
  const { id } = await app.resolve(ArticleModel).create({ title: '<b>Bold</b>', body: '<script>1</script>' });
  const { text } = await app.visitor().get(`/articles/${id}`);
  expect(text).toContain('<h1>&lt;b&gt;Bold&lt;/b&gt;</h1>');
  expect(text).not.toContain('<script>');
});

test.each([
  ['100%', ['100% wool']],
  ['a_b', ['a_b']],
  ['ÜBER', ['über']],
  ['\\', []],
])('a search for %s finds %j', async (q, titles) => {
  const app = await startApp({ env: { NODE_ENV: 'production' } });
  for (const title of ['100% wool', '1000 sheep', 'a_b', 'axb', 'über'])
    await app.resolve(ArticleModel).create({ title, body: '-' });
  const { body } = await app.visitor().get('/search').query({ q }).set('X-Client', 'mobile');
  expect(body.data.articles.items.map((article) => article.title)).toEqual(titles);
});

test('a mobile client gets the same page as JSON', async () => {
  const visitor = (await startApp()).visitor();
  const response = await visitor.get('/articles/1').set('X-Client', 'mobile');
  expect(response.body).toMatchObject({ status: 'success', data: { article: { id: 1 }, mayEdit: false } });
  expect(response.headers.vary).toContain('X-Client');
});

test.each(['/articles/999', '/articles/9007199254740991', '/nowhere'])('%s is a 404 page', async (path) => {
  const response = await (await startApp()).visitor().get(path);
  expect(response.status).toBe(404);
  expect(response.text).toContain('Page not found');
});

test('a failure shows an id to report, and no details', async () => {
  const broken = provide(ArticleModel, {
    useValue: { newest: () => Promise.reject(new Error('secret')) } as never,
  });
  const app = await startApp({ providers: [broken], env: { LOG_LEVEL: 'silent' } });
  const response = await app.visitor().get('/');
  expect(response.status).toBe(500);
  expect(response.text).toContain(response.headers['x-request-id']);
  expect(response.text).not.toContain('secret');
});

test('links, redirects and the cookie follow the path of APP_URL', async () => {
  const visitor = (await startApp({ env: { APP_URL: 'https://example.com/blog' } })).visitor();
  expect((await visitor.get('/blog/')).text).toMatch(/href="\/blog\/app\.css\?v=\w+"/);
  const response = await visitor.get('/blog/account');
  expect(response).toRedirectTo('/blog/login');
  expect(response.get('Set-Cookie')![0]).toMatch(/Path=\/blog; HttpOnly; Secure; SameSite=Lax$/);
});
