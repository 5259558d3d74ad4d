import { expect, test } from 'vitest';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

const login = { email: 'writer@example.com', password: PASSWORD };

test('a client registers, gets a token and revokes it', async () => {
  const client = (await startApp()).visitor();
  const registered = await client.post('/api/users').send({ name: 'Writer', ...login });
  expect(registered.body.data).toEqual({ id: 1, name: 'Writer', email: login.email });

  const { id, token } = (await client.post('/api/tokens').send(login)).body.data;
  const revoke = () => client.delete(`/api/tokens/${id}`).auth(token, { type: 'bearer' });
  expect((await revoke()).status).toBe(204);
  expect((await revoke()).status).toBe(401);
});

test('a wrong password and an unknown address get the same 401', async () => {
  const app = await startApp();
  await createUser(app);
  const wrong = await app
    .visitor()
    .post('/api/tokens')
    .send({ ...login, password: 'wrong' });
  const unknown = await app
    .visitor()
    .post('/api/tokens')
    .send({ ...login, email: 'nobody@example.com' });
  expect(wrong.status).toBe(401);
  expect(unknown.body).toEqual(wrong.body);
});

test("nobody can revoke someone else's token", async () => {
  const app = await startApp();
  await app.visitor().useTokenOf(await createUser(app));
  const other = await app.visitor().useTokenOf(await createUser(app, 'other'));
  expect((await other.delete('/api/tokens/1')).status).toBe(404);
});

test('an unknown path under /api is an envelope', async () => {
  const response = await (await startApp()).visitor().get('/api/nowhere');
  expect(response.body).toEqual({
    status: 'error',
    data: null,
    messages: [{ type: 'error', message: 'Not Found', code: 'not_found' }],
  });
});
