import { HttpResponse } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';

const trusting = (trustedProxies: string[]) =>
  serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/ip', (request) => HttpResponse.text(request.ip));
        r.get('/uri', (request) => HttpResponse.text(String(request.getUri())));
      }),
    { trustedProxies, allowedHosts: ['a.example'] },
  );

const forwarded = {
  'X-Forwarded-For': '203.0.113.9',
  'X-Forwarded-Proto': 'https',
  'X-Forwarded-Host': 'a.example',
};

test.each([[[]], [['10.0.0.0/8']]])(
  'with %j trusted, X-Forwarded-* from this peer is ignored',
  async (proxies) => {
    const { http, url } = await trusting(proxies);
    await http.get('/ip').set(forwarded).expect('127.0.0.1');
    await http.get('/uri').set(forwarded).expect(`${url}/uri`);
  },
);

test.each([
  ['203.0.113.9:4711', '203.0.113.9'],
  ['[2001:db8::1]:4711', '2001:db8::1'],
  ['2001:db8::1', '2001:db8::1'],
  ['::ffff:203.0.113.9', '203.0.113.9'],
  ['198.51.100.1, 203.0.113.9, 10.0.0.2', '203.0.113.9'],
  ['198.51.100.1, unknown', '127.0.0.1'],
  ['', '127.0.0.1'],
])('X-Forwarded-For: %s from a trusted peer gives %s', async (header, ip) => {
  await (
    await trusting(['loopback', '10.0.0.0/8'])
  ).http
    .get('/ip')
    .set('X-Forwarded-For', header)
    .expect(ip);
});

test("a trusted proxy gives the scheme and the host, and the client's own values do not count", async () => {
  const { http } = await trusting(['127.0.0.1']);
  await http.get('/uri').set(forwarded).expect('https://a.example/uri');
  await http
    .get('/uri')
    .set({ ...forwarded, 'X-Forwarded-Proto': 'https, http', 'X-Forwarded-Host': 'other.example, a.example' })
    .expect('http://a.example/uri');
});

test('a malformed entry stops the boot', async () => {
  await expect(trusting(['proxy.example'])).rejects.toThrow(/TRUSTED_PROXIES.*proxy\.example/);
});
