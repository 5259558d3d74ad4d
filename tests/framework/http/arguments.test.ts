import {
  HttpRequest,
  HttpResponse,
  PlinthError,
  RequestWrapper,
  ResponseWrapper,
  ServerRequest,
  Uri,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot } from '../harness.js';

const expectFix = (make: () => unknown, fix: string) => {
  expect(make).toThrow(PlinthError);
  expect(make).toThrow(fix);
};

describe.each([ServerRequest, HttpRequest])('$name names the fix', (Kind) => {
  test.each([
    [['GET', 5], 'address as text, but got a value of type number'],
    [['GET', null], 'address as text, but got null'],
    [['GET', { path: '/' }], 'address as text'],
    [[{ method: 'GET', uri: '/' }], 'the method first'],
    [[new Request('http://a.test')], 'the method first'],
    [[null, '/'], 'the method first'],
    [['POST', '/', 'text'], '{ headers, body }'],
    [['POST', '/', Buffer.from('bytes')], '{ headers, body }'],
    [['GET', '/', { headers: new Headers({ A: 'b' }) }], 'Object.fromEntries()'],
    [['GET', '/', { headers: 'A: b' }], 'names and values'],
    [['GET', '/', { headers: { A: undefined } }], 'Give A text or a number'],
  ])('for %j', (given, fix) => expectFix(() => new Kind(...given), fix));
});

test.each([
  [() => new HttpResponse({ status: 200 }), 'status as a number'],
  [() => new HttpResponse(null), 'status as a number'],
  [() => new HttpResponse(200, 'text'), '{ headers, body }'],
  [() => HttpResponse.json({}, 201), '{ status: 201 }'],
  [() => HttpResponse.empty().withStatus(200, {}), 'reason phrase'],
  [() => HttpResponse.empty().withCookie('a', 'b', 3600), '{ maxAge: 3600 }'],
  [() => HttpResponse.file(undefined), 'path as text'],
  [() => HttpResponse.events([{ data: 1 }]), 'async iterable'],
  [() => new ServerRequest('GET', '/').withQueryParams('a=1'), 'names and values'],
  [() => new ServerRequest('GET', '/').withCookieParams('a=1'), 'names and values'],
  [() => new ServerRequest('GET', '/').withUri(5), 'address as text'],
  [() => new ServerRequest('GET', '/').withRequestTarget(undefined), 'no request target'],
  [() => new RequestWrapper(new HttpRequest('GET', '/')), 'the ServerRequest to wrap'],
  [() => new ResponseWrapper(undefined), 'the HttpResponse to wrap'],
])('%s names the fix', expectFix);

test.each(['Scheme', 'UserInfo', 'Host', 'Path', 'Query', 'Fragment'])(
  'with%s() takes text alone',
  (part) => {
    for (const value of [undefined, 5, { a: 1 }]) expectFix(() => new Uri()[`with${part}`](value), 'as text');
  },
);

test('an address may be a URL or a Uri', () => {
  for (const address of [new URL('http://a.test/b'), new Uri('http://a.test/b')])
    expect(String(new Uri(address))).toBe('http://a.test/b');
});

test('handle() names the way to convert a Fetch request', async () => {
  const { app } = await boot(() => {});
  expectFix(() => app.handle(new Request('http://localhost')), 'fromFetchRequest()');
});
