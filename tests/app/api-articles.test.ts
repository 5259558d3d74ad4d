import { expect, test } from 'vitest';
import { startApp } from './start-app.js';
import { createUser } from './users.js';

test('the list is a page in the envelope', async () => {
  const { body } = await (await startApp()).visitor().get('/api/articles?page=2&perPage=5');
  expect(body).toMatchObject({ status: 'success', data: { page: 2, perPage: 5, total: 12 }, messages: [] });
  expect(body.data.items.map((article) => article.id)).toEqual([7, 6, 5, 4, 3]);
});

test('a token creates, changes and deletes an article, and unknown fields are dropped', async () => {
  const app = await startApp();
  const user = await createUser(app);
  const client = await app.visitor().useTokenOf(user);
  const created = await client.post('/api/articles').send({ title: 'T', body: 'B', id: 1, authorId: 99 });
  expect(created.status).toBe(201);
  expect(created.body.data).toMatchObject({
    id: 13,
    authorId: user.id,
    cover: null,
    createdAt: expect.stringMatching(/Z$/),
  });

  const path = created.headers.location!;
  expect((await client.patch(path).send({ title: 'New' })).body.data).toMatchObject({
    title: 'New',
    body: 'B',
  });
  expect((await client.delete(path)).status).toBe(204);
  expect((await client.get(path)).status).toBe(404);
  expect((await client.delete('/api/articles/1')).status).toBe(403);
});

test('of two clients that send the same ETag, one changes the article and the other gets a 412', async () => {
  const app = await startApp();
  const client = await app.visitor().useTokenOf(await createUser(app));
  const { headers } = await client.post('/api/articles').send({ title: 'T', body: 'B' });
  const [path, seen] = [headers.location!, { 'If-Match': headers.etag! }];
  const answers = await Promise.all(['A', 'B'].map((title) => client.patch(path).set(seen).send({ title })));
  const [won, lost] = answers.toSorted((a, b) => a.status - b.status);
  expect([won!.status, lost!.status]).toEqual([200, 412]);
  expect(lost!.body).toMatchObject({ status: 'error', messages: [{ code: 'stale' }] });

  const now = await client.get(path);
  expect([now.body.data, now.headers.etag]).toEqual([won!.body.data, won!.headers.etag]);
  expect((await client.delete(path).set(seen)).status).toBe(412);
  expect((await client.delete(path).set('If-Match', now.headers.etag!)).status).toBe(204);
});

test('bad input is a 422 with one message for each field', async () => {
  const app = await startApp();
  const client = await app.visitor().useTokenOf(await createUser(app));
  const response = await client.post('/api/articles').send({ title: '', body: 'x'.repeat(100_001) });
  expect(response.status).toBe(422);
  expect(response.body.messages).toEqual([
    { type: 'error', message: 'Title is required.', code: 'too_small', field: 'title' },
    { type: 'error', message: 'Body must have at most 100,000 characters.', code: 'too_big', field: 'body' },
  ]);
});

test('a session cookie does not open the API', async () => {
  const app = await startApp();
  const visitor = await app.visitor().loginAs(await createUser(app));
  const response = await visitor.post('/api/articles').send({ title: 'T', body: 'B' });
  expect(response.status).toBe(401);
  expect(response.headers['www-authenticate']).toBe('Bearer');
});
