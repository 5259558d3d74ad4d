import { HttpResponse, RequestLog, type MiddlewareEntry } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';

const logging = (entry: MiddlewareEntry) =>
  serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.post('/echo', async (request) =>
          HttpResponse.json(await request.getParsedBody()).withCookie('id', 'hush'),
        );
        r.post('/ignore', () => HttpResponse.html('hush'));
        r.post('/once', async (request) => (await request.getBody().bytes()).length, { stream: true });
      }),
    { middleware: [entry] },
  );
const everything = RequestLog.with({ bodies: true, headers: true, mask: ['IBAN'] });

test('a request is one line, without its query', async () => {
  const { http, logs } = await logging(RequestLog);
  const { headers } = await http.get('/missing?token=hush');
  expect(logs).toMatchObject([
    { method: 'GET', path: '/missing', status: 404, ip: '127.0.0.1', requestId: headers['x-request-id'] },
  ]);
  expect(JSON.stringify(logs)).not.toContain('hush');
});

test('secrets are masked at any depth in the log, and reach the action whole', async () => {
  const { http, logs } = await logging(everything);
  const sent = { name: 'Ann', users: [{ newPassword: 'hush', bank: { iban: 'hush' } }] };
  await http
    .post('/echo?api_key=hush&page=2')
    .set({ Authorization: 'hush', Cookie: 'a=hush' })
    .send(sent)
    .expect(sent);
  const shown = { name: 'Ann', users: [{ newPassword: '[masked]', bank: { iban: '[masked]' } }] };
  expect(logs).toMatchObject([{ query: { page: '2' }, requestBody: shown, responseBody: shown }]);
  expect(JSON.stringify(logs)).not.toContain('hush');
});

test.each([
  ['form', '{"password":"hush"}'],
  ['form', '<password>hush</password>'],
  ['xml', '<user token="hush"><password>hush</password></user>'],
  ['json', '{"password": hush}'],
  ['text', 'password hush'],
])('a secret in a body of type %s stays out of the log: %s', async (type, body) => {
  const { http, logs } = await logging(everything);
  await http.post('/ignore').type(type).send(body).expect(200);
  await http.post('/echo').accept('json').type(type).send(body);
  expect(logs).toHaveLength(2);
  expect(JSON.stringify(logs)).not.toContain('hush');
});

test('a secret in the query of a Referer or a Location stays out of the log', async () => {
  const { http, logs } = await logging(everything);
  await http.post('/ignore').set('Referer', 'http://localhost/reset?token=hush&page=2');
  expect(logs[0]!.requestHeaders.Referer).toEqual(['http://localhost/reset?token=[masked]&page=2']);
});

test('long, one-pass and unwanted bodies are left out', async () => {
  const { http, logs } = await logging(everything);
  await http.post('/echo').send({ text: 'x'.repeat(20_000) });
  await http.post('/once').send({ a: 1 }).expect(200);
  await http.post('/missing').attach('file', Buffer.from('x'), 'a.txt');
  expect(logs.map((line) => line.requestBody)).toEqual(['[too long]', '[not read]', '[not read]']);
});
