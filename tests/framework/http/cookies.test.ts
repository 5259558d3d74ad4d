import { HttpResponse, ServerRequest } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';

const lineOf = (response: HttpResponse) => response.getHeaderLine('Set-Cookie');

test.each([
  ['ui:theme=dark; deal=5%; id=1; id=2', { 'ui:theme': 'dark', deal: '5%', id: '1' }],
  ['a="b c";d=e=f; flag; blank=', { a: 'b c', d: 'e=f', blank: '' }],
  ['city=K%C3%B6ln; sum=1+1', { city: 'Köln', sum: '1+1' }],
  [Buffer.from('city=Köln').toString('latin1'), { city: 'Köln' }],
  ['city=K\xf6ln', { city: 'Köln' }],
])('Cookie: %s is readable', async (header, cookies) => {
  const { url } = await serve((app) =>
    app.get('/', (request) => HttpResponse.json(request.getCookieParams())),
  );
  expect(await (await fetch(url, { headers: { Cookie: header } })).json()).toEqual(cookies);
});

test('several Cookie lines are read as one', () => {
  const request = new ServerRequest('GET', '/', { headers: { Cookie: ['a=1', 'b=2'] } });
  expect(request.getCookieParams()).toEqual({ a: '1', b: '2' });
});

test('middleware and action each set a cookie', async () => {
  const { http } = await serve((app) =>
    app
      .get('/', () => HttpResponse.empty().withCookie('inner', '1'))
      .middleware(async (request, next) => (await next(request)).withCookie('outer', '2')),
  );
  expect((await http.get('/')).headers['set-cookie']).toEqual([
    'inner=1; Path=/; HttpOnly; SameSite=Lax',
    'outer=2; Path=/; HttpOnly; SameSite=Lax',
  ]);
});

test.each(['a; Path=/x', '東京', '"quoted"', '5%20', ' \r\n'])(
  'the value %j comes back as it was set',
  (value) => {
    const [pair] = lineOf(new HttpResponse().withCookie('a', value)).split(';');
    expect(new ServerRequest('GET', '/', { headers: { Cookie: pair! } }).getCookieParams()).toEqual({
      a: value,
    });
  },
);

test('withoutCookie() expires a cookie', () => {
  expect(lineOf(new HttpResponse().withoutCookie('a', { path: '/x' }))).toMatch(/^a=; Max-Age=0; Path=\/x;/);
});

test('a cookie that a browser would drop is made Secure, or refused', () => {
  expect(lineOf(new HttpResponse().withCookie('a', '1', { sameSite: 'none' }))).toContain('Secure');
  expect(lineOf(new HttpResponse().withCookie('__Host-a', '1'))).toContain('Secure');
  expect(() => new HttpResponse().withCookie('a', 'x'.repeat(4096))).toThrow('4096 bytes');
  expect(() => new HttpResponse().withCookie('a;b', '1')).toThrow('E_INVALID_COOKIE');
});
