import assert from 'node:assert/strict';
import createClient from 'openapi-fetch';
import type { paths } from './var/api.js';

/** Uses the example's API, and gives the operations that it called. */
export async function journey(baseUrl: string, image: Blob): Promise<Set<string>> {
  const called = new Set<string>();
  const api = createClient<paths>({ baseUrl });
  api.use({ onRequest: ({ request, schemaPath }) => void called.add(`${request.method} ${schemaPath}`) });

  assert.equal((await api.GET('/health')).data?.status, 'success');
  const login = { email: 'writer@example.com', password: 'correct horse' };
  const user = (await api.POST('/api/users', { body: { name: 'Writer', ...login } })).data!.data;
  assert.deepEqual(user, { id: user.id, name: 'Writer', email: login.email });
  // @ts-expect-error The hash is in neither the type nor the answer.
  assert.equal(user.passwordHash, undefined);

  const token = (await api.POST('/api/tokens', { body: login })).data!.data;
  const headers = { Authorization: `Bearer ${token.token}` };

  // @ts-expect-error An article needs a body.
  const invalid = await api.POST('/api/articles', { headers, body: { title: 'Only a title' } });
  assert.equal(invalid.error?.messages[0]?.field, 'body');

  const created = await api.POST('/api/articles', { headers, body: { title: 'Typed', body: 'Text' } });
  const params = { path: { id: created.data!.data.id } };
  assert.equal(created.response.status, 201);
  assert.equal(created.response.headers.get('Location'), `/api/articles/${params.path.id}`);

  const changed = await api.PATCH('/api/articles/{id}', {
    headers,
    params,
    body: { title: 'With a cover', cover: image },
    bodySerializer: toForm,
  });
  assert.match(changed.data!.data.cover ?? '', /\.png$/);
  assert.equal((await api.GET('/api/articles/{id}', { params })).data?.data.title, 'With a cover');

  const page = (await api.GET('/api/articles', { params: { query: { perPage: 1 } } })).data!.data;
  assert.deepEqual(page.items, [changed.data!.data]);
  assert.equal(page.total, 13);

  // @ts-expect-error An id is a number.
  const missing = await api.GET('/api/articles/{id}', { params: { path: { id: 'first' } } });
  assert.equal(missing.error?.messages[0]?.code, 'not_found');

  assert.equal((await api.DELETE('/api/articles/{id}', { headers, params })).response.status, 204);
  const revocation = { headers, params: { path: { id: token.id } } };
  assert.equal((await api.DELETE('/api/tokens/{id}', revocation)).response.status, 204);
  assert.equal((await api.DELETE('/api/tokens/{id}', revocation)).error?.messages[0]?.code, 'invalid_token');
  return called;
}

function toForm(fields: object = {}): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}
