import supertest from 'supertest';
import { expect, test } from 'vitest';
import { startExample } from '../example-process.js';
import { folderWith } from '../harness.js';
import { relayTo } from './relay.js';
import { newDatabase } from './test-db.js';

const account = { name: 'Writer', email: 'writer@example.com', password: 'correct horse' };
const cookieOf = (response) => response.get('Set-Cookie')[0].split(';')[0];

test('instances that start together migrate once, and share a login and a rate limit', async () => {
  const env = { DATABASE_URL: await newDatabase(), DATA_DIR: folderWith() };
  const [a, b] = (await Promise.all([startExample(env), startExample(env)])).map(({ url }) => supertest(url));
  expect((await a!.get('/api/articles')).body.data.total).toBe(12);

  const form = await a!.get('/register');
  const _csrf = /name="_csrf" value="([^"]+)"/.exec(form.text)![1];
  const cookie = cookieOf(
    await b!
      .post('/register')
      .set('Cookie', cookieOf(form))
      .type('form')
      .send({ ...account, _csrf }),
  );
  expect((await a!.get('/account').set('Cookie', cookie)).text).toContain(account.email);

  const guesses = Array.from({ length: 14 }, (_, at) =>
    (at % 2 ? a! : b!).post('/api/tokens').send({ email: account.email }),
  );
  expect((await Promise.all(guesses)).filter(({ status }) => status === 429)).toHaveLength(4);
});

test('while the database is away requests that need it get 503, and the app recovers by itself', async () => {
  const relay = await relayTo(await newDatabase());
  const http = supertest((await startExample({ DATABASE_URL: relay.url, DATA_DIR: folderWith() })).url);
  const cookie = cookieOf(await http.get('/login'));
  const statuses = async () => {
    const paths = ['/health', '/articles', '/api/articles', '/login', '/app.css'];
    return (await Promise.all(paths.map((path) => http.get(path).set('Cookie', cookie)))).map(
      ({ status }) => status,
    );
  };
  expect(await statuses()).toEqual([200, 200, 200, 200, 200]);
  relay.setUp(false);
  expect(await statuses()).toEqual([503, 503, 503, 503, 200]);
  relay.setUp(true);
  expect(await statuses()).toEqual([200, 200, 200, 200, 200]);
});

test('a database that is away at the start gets a one-line explanation', async () => {
  const relay = await relayTo(await newDatabase());
  relay.setUp(false);
  await expect(startExample({ DATABASE_URL: relay.url })).rejects.toThrow(/^E_DATABASE: .*DATABASE_URL.*\n$/);
});
