import fc from 'fast-check';
import { Uri } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { SEED } from './sending.js';

const partsOf = (uri: Uri) => [
  uri.getScheme(),
  uri.getUserInfo(),
  uri.getHost(),
  uri.getPort(),
  uri.getPath(),
  uri.getQuery(),
  uri.getFragment(),
];

test('a URI has its parts, and a missing part is empty', () => {
  const uri = new Uri('HTTPS://Ann:pw@Example.COM:8443/A?b=C#D');
  expect(partsOf(uri)).toEqual(['https', 'Ann:pw', 'example.com', 8443, '/A', 'b=C', 'D']);
  expect(uri.getAuthority()).toBe('Ann:pw@example.com:8443');
  expect(partsOf(new Uri())).toEqual(['', '', '', null, '', '', '']);
});

test.each([
  ['http://example.com:80/', 'http://example.com/'],
  ['https://example.com:80', 'https://example.com:80'],
  ['http://example.com:/a', 'http://example.com/a'],
  ['http://[2001:DB8::1]:81/', 'http://[2001:db8::1]:81/'],
  ['http://Bücher.example/', 'http://xn--bcher-kva.example/'],
  ['http://a@b:c@example.com/', 'http://a%40b:c@example.com/'],
  ['/a b/%2F/5%/é?q=a b&c=%26#x y', '/a%20b/%2F/5%25/%C3%A9?q=a%20b&c=%26#x%20y'],
  ['/a\r\nb\\', '/a%0D%0Ab%5C'],
  ['/\ud800', '/%EF%BF%BD'],
])('%j is written %s', (given, written) => {
  expect(String(new Uri(given))).toBe(written);
});

test.each([
  'mailto:a@example.com',
  'urn:isbn:1',
  'file:///etc/hosts',
  '//example.com',
  '../a/./b',
  '?0#0',
  '0',
])('%s stays as it is', (uri) => expect(JSON.stringify(new Uri(uri))).toBe(`"${uri}"`));

test.each(['http://', 'http:///a', '//:80', '//a:65536', '//a:b', '//a b', '//[::g]', '//a\\b', '1a://b'])(
  '%s is refused',
  (uri) => expect(() => new Uri(uri)).toThrow('E_INVALID_URI'),
);

test('a long authority is refused without backtracking', () => {
  expect(() => new Uri(`//${'@['.repeat(500_000)}:x`)).toThrow('E_INVALID_URI');
});

test('each part can be replaced or removed, on a copy', () => {
  const uri = new Uri('http://u:p@a.example:81/a?b#c');
  const changed = uri.withScheme('WSS').withUserInfo('a@b', 'c:/').withHost('::1').withPort(0);
  expect(String(changed.withPath('/?').withQuery('#').withFragment('#'))).toBe(
    'wss://a%40b:c:%2F@[::1]:0/%3F?%23#%23',
  );
  const bare = uri.withScheme('').withUserInfo('', 'p').withPort(null).withPath('').withQuery('');
  expect(String(bare.withFragment(''))).toBe('//a.example');
  expect(uri.withHost('').getAuthority()).toBe('');
  expect(String(uri)).toBe('http://u:p@a.example:81/a?b#c');
});

test('a default port is hidden only while the scheme makes it one', () => {
  const uri = new Uri('http://example.com:443');
  expect([uri.getPort(), uri.withScheme('https').getPort()]).toEqual([443, null]);
});

test('a part cannot pass for another', () => {
  expect(String(new Uri('//example.com').withPath('a'))).toBe('//example.com/a');
  expect(String(new Uri().withPath('//other.example'))).toBe('/other.example');
  expect(String(new Uri().withPath('javascript:a'))).toBe('./javascript:a');
  expect(() => new Uri().withHost('a.example/b')).toThrow('E_INVALID_URI');
  expect(() => new Uri().withScheme('http://')).toThrow('E_INVALID_URI');
  expect(() => new Uri().withPort(-1)).toThrow('E_INVALID_URI');
});

const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...':/?#[]@%\\ 2F'.split('')), fc.string({ unit: 'binary', maxLength: 1 })),
});
const runs = { seed: SEED, numRuns: 1000 };

test('any parts survive being written and read again, encoded once', () => {
  const property = fc.property(
    fc.domain(),
    fc.nat(65_535),
    fc.tuple(text, text, text, text, text),
    (host, port, texts) => {
      const [user, password, path, query, fragment] = texts;
      const site = new Uri('https:').withHost(host).withPort(port).withUserInfo(user, password);
      const uri = site.withPath(`/${path}`).withQuery(query).withFragment(fragment);
      expect(String(uri)).toMatch(/^[!-~]+$/);
      expect(partsOf(new Uri(String(uri)))).toEqual(partsOf(uri));
      const again = uri.withPath(uri.getPath()).withQuery(uri.getQuery());
      expect(String(again)).toBe(String(uri).replace(/(?<=^https:\/\/[^/]+)\/+/, '/'));
      expect(new URL(String(uri)).hostname).toBe(host);
    },
  );
  fc.assert(property, runs);
});

test('encoding loses nothing of a text that has no escapes', () => {
  const plain = text.filter((value) => !/%[\da-f]{2}/i.test(value));
  const property = fc.property(plain, (value) => {
    const uri = new Uri().withPath(value).withQuery(value).withFragment(value);
    const parts = [uri.getPath(), uri.getQuery(), uri.getFragment()];
    expect(parts.map(decodeURIComponent)).toEqual([value.replace(/^\/+/, '/'), value, value]);
  });
  fc.assert(property, runs);
});

test('any text is refused by name, or has a normal form that is stable', () => {
  const property = fc.property(fc.constantFrom('', '//', 'http://', 'a:'), text, (start, rest) => {
    let written;
    try {
      written = String(new Uri(start + rest));
    } catch (error: any) {
      return error.code === 'E_INVALID_URI';
    }
    return String(new Uri(written)) === written;
  });
  fc.assert(property, runs);
});
