import { FetchClient, ResponseError, throwOnError } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { failure, get, remote } from '../remote.js';

test.each([false, true])('the error carries a readable response (stream: %s)', async (stream) => {
  const { url } = await remote((response) => response.writeHead(409).end('taken'));
  const error = await failure(new FetchClient().with(throwOnError()).send(get(url), { stream }));
  expect(error).toBeInstanceOf(ResponseError);
  expect(error).toMatchObject({ code: 'E_RESPONSE_STATUS', status: 409, messages: [] });
  expect([error.request.getMethod(), await error.response.getBody().text()]).toEqual(['GET', 'taken']);
});

test('a predicate picks the statuses', async () => {
  const { url } = await remote((response) => response.writeHead(404).end());
  const client = new FetchClient().with(throwOnError((status) => status >= 500));
  expect((await client.send(get(url))).getStatusCode()).toBe(404);
});
