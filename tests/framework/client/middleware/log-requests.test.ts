import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createLogger, HttpRequest } from 'plinth-mvc';
import { FetchClient, logRequests, throwOnError, type LogRequestsOptions } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get, remote } from '../remote.js';

function logging(options?: LogRequestsOptions) {
  const logs: any[] = [];
  const logger = createLogger({ destination: { write: (line) => logs.push(JSON.parse(line)) } });
  return { logs, client: new FetchClient().with(logRequests(logger, options), throwOnError()) };
}

test('secrets are masked everywhere, and both bodies arrive untouched', async () => {
  const answer = '{"access_token":"hunter2","id":7}';
  const { url, seen } = await remote((response) =>
    response
      .writeHead(201, {
        'Content-Type': 'application/json',
        'Set-Cookie': 'hunter2',
        Location: '/7?t=hunter2',
      })
      .end(answer),
  );
  const { logs, client } = logging({ headers: true, bodies: true, mask: ['iban'] });
  const body = 'user%5Bpassword%5D=hunter2&iban=hunter2&code=hunter2&city=K%C3%B6ln';
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded', 'X-Subscription-Key': 'hunter2' };
  const address = `${url.replace('//', '//ann:hunter2@')}/a?key=hunter2&page=2`;
  const response = await client.send(new HttpRequest('POST', address, { headers, body }));

  expect(JSON.stringify(logs)).not.toContain('hunter2');
  expect(logs).toMatchObject([
    {
      method: 'POST',
      url: `${url}/a`,
      status: 201,
      query: { key: '[masked]', page: '2' },
      requestBody: { city: 'Köln' },
      responseHeaders: { location: '/7' },
      responseBody: { access_token: '[masked]', id: 7 },
    },
  ]);
  expect([seen[0]!.body, await response.getBody().getContents()]).toEqual([body, answer]);
});

test('streams are left to their readers', async () => {
  const { url, seen } = await remote();
  const { logs, client } = logging({ bodies: true });
  const response = await client.send(new HttpRequest('PUT', url, { body: Readable.from(['up']) }), {
    stream: true,
  });
  expect([seen[0]!.body, await text(response.getBody().stream())]).toEqual(['up', 'ok']);
  expect(logs).toMatchObject([{ requestBody: '[not read]', responseBody: '[not read]' }]);
});

test('a failure is logged as a warning, and still thrown', async () => {
  const { url } = await remote((response) => response.writeHead(500).end());
  const { logs, client } = logging();
  await expect(client.send(get(url, { Authorization: 'hunter2' }))).rejects.toThrow('500');
  expect(logs).toMatchObject([{ level: 40, status: 500, err: { code: 'E_RESPONSE_STATUS' } }]);
  expect(JSON.stringify(logs)).not.toContain('hunter2');
});
