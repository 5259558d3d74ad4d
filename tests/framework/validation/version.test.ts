import { Compression, Cors, etagOf, expectedVersion, HttpResponse } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';

async function start() {
  const { http } = await serve(
    (app) =>
      app.router('api', { renderer: 'json' }, (r) => {
        r.get('/', () => HttpResponse.json('x'.repeat(2000)).withHeader('ETag', etagOf(7)));
        r.delete('/', async (request) => ({ version: (await expectedVersion(request)) ?? 'any' }));
      }),
    { middleware: [Cors, Compression], corsOrigins: ['https://app.example.com'] },
  );
  return http;
}

const versionIn = async (sending: PromiseLike<any>) => (await sending).body.data.version;

test('If-Match gives the versions that it names, and a tag of any other kind matches none', async () => {
  const http = await start();
  const cases = {
    '"3"': 3,
    '"0"': 0,
    'W/"3"': 3,
    '"3-gzip"': 3,
    '"3", W/"4",, "a,b"': [3, 4],
    '*': 'any',
    '"*"': [],
    '""': [],
    '"03", "3.0", "-3", "3e0", " 3", "0x3"': [],
    [`"${'9'.repeat(30)}"`]: [],
  };
  for (const [header, version] of Object.entries(cases))
    expect([header, await versionIn(http.delete('/').set('If-Match', header))]).toEqual([header, version]);
});

test.each(['3', '', ',', '"3', '"3" x', '*, "3"', 'undefined'])('If-Match: %s is refused', async (header) => {
  const { status, body } = await (await start()).delete('/').set('If-Match', header);
  expect([status, body.messages[0].code]).toEqual([412, 'invalid_if_match']);
});

test('the field is read from a form, JSON or the query, and only its absence is no condition', async () => {
  const http = await start();
  const form = (text: string) => http.delete('/').type('form').send(text);
  expect(await versionIn(form('_rowVersion=3'))).toBe(3);
  expect(await versionIn(form('_rowVersion=3').set('If-Match', '*'))).toBe(3);
  expect(await versionIn(http.delete('/').field('_rowVersion', '3'))).toBe(3);
  expect(await versionIn(http.delete('/').send({ _rowVersion: 3 }))).toBe(3);
  expect(await versionIn(http.delete('/?_rowVersion=3'))).toBe(3);
  for (const text of ['_rowVersion=', '_rowVersion=x', '_rowVersion[a]=3', '_rowVersion[]=3'])
    expect(await versionIn(form(text))).toEqual([]);
  expect(await versionIn(http.delete('/').send({ _rowVersion: null }))).toEqual([]);
  for (const sending of [http.delete('/'), form('version=3'), http.delete('/').type('text').send('x')])
    expect(await versionIn(sending)).toBe('any');
});

test("another origin's script can read a compressed answer's ETag, and send it back", async () => {
  const http = await start();
  const Origin = 'https://app.example.com';
  const { headers } = await http.get('/').set({ Origin }).expect('Content-Encoding', 'gzip');
  expect(headers['access-control-expose-headers']).toContain('ETag');
  const asked = 'idempotency-key,if-match';
  await http
    .options('/')
    .set({ Origin, 'Access-Control-Request-Method': 'DELETE', 'Access-Control-Request-Headers': asked })
    .expect('Access-Control-Allow-Headers', asked);
  expect(await versionIn(http.delete('/').set('If-Match', headers.etag!))).toBe(7);
});
