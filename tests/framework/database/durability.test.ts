import { createTestDatabase } from 'plinth-mvc/testing';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { startExample } from '../example-process.js';
import { folderWith } from '../harness.js';

test('every acknowledged write is there after SIGKILL', async () => {
  const database = await createTestDatabase();
  onTestFinished(database.drop);
  const env = {
    DATA_DIR: folderWith(),
    DATABASE_URL: database.url.startsWith('postgres') ? database.url : '',
  };
  const first = await startExample(env);
  const account = { name: 'Writer', email: 'writer@example.com', password: 'correct horse' };
  await supertest(first.url).post('/api/users').send(account);
  const { token } = (await supertest(first.url).post('/api/tokens').send(account)).body.data;

  const acknowledged = new Map<number, string>();
  const write = async (writer: number) => {
    for (let count = 0; count < 200; count++) {
      const title = `${writer}/${count}`;
      const response = await supertest(first.url)
        .post('/api/articles')
        .auth(token, { type: 'bearer' })
        .send({ title, body: '-' });
      acknowledged.set(response.body.data.id, title);
      if (acknowledged.size === 100) void first.kill();
    }
  };
  const outcomes = await Promise.allSettled([1, 2, 3, 4, 5, 6].map(write));
  expect(outcomes.map(({ status }) => status)).not.toContain('fulfilled');
  expect(acknowledged.size).toBeGreaterThanOrEqual(100);

  const second = await startExample(env);
  for (const [id, title] of acknowledged) {
    expect((await supertest(second.url).get(`/api/articles/${id}`)).body.data?.title).toBe(title);
  }
});
