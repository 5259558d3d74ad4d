import { HttpRequest, HttpResponse, ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';

describe.each([
  ['an outbound request', () => new HttpRequest('GET', '/')],
  ['a server request', () => new ServerRequest('GET', '/')],
  ['a response', () => new HttpResponse()],
])('%s', (_, make) => {
  test('finds a header in any case, and keeps its first spelling', () => {
    const message = make().withHeader('X-TaG', 'a').withAddedHeader('x-tag', ['b', 'c']);
    expect(message.hasHeader('X-TAG')).toBe(true);
    expect(message.getHeader('x-tag')).toEqual(['a', 'b', 'c']);
    expect(message.getHeaderLine('x-tag')).toBe('a, b, c');
    expect(message.getHeaders()).toEqual({ 'X-TaG': ['a', 'b', 'c'] });
  });

  test('replaces or removes every value of a header', () => {
    const message = make().withHeader('X-Tag', ['a', 'b']);
    expect(message.withHeader('x-tag', 7).getHeaders()).toEqual({ 'x-tag': ['7'] });
    expect(message.withoutHeader('X-TAG').getHeaders()).toEqual({});
  });

  test('tells a missing header from an empty one', () => {
    const message = make().withHeader('Empty', '');
    expect([message.hasHeader('Empty'), message.getHeader('Empty')]).toEqual([true, ['']]);
    expect([message.hasHeader('None'), message.getHeader('None')]).toEqual([false, []]);
    expect(message.getHeaderLine('None')).toBe('');
  });

  test('trims blanks around a value, and nothing else', () => {
    expect(make().withHeader('A', ' \t\xa0a  b\xa0\t ').getHeaderLine('A')).toBe('\xa0a  b\xa0');
    expect(make().withHeader('A', ' \t ').getHeaderLine('A')).toBe('');
    expect(
      make()
        .withHeader('A', `a${' '.repeat(1e6)}b `)
        .getHeaderLine('A'),
    ).toHaveLength(1e6 + 2);
  });

  test.each([
    ['a\r\nB: c'],
    ['a\n'],
    ['\ra'],
    ['a\0'],
    ['東京'],
    [[]],
    [null],
    [undefined],
    [{}],
    [['a', '\n']],
  ])('refuses the header value %j', (value: any) => {
    expect(() => make().withHeader('A', value)).toThrow('E_INVALID_HEADER');
    expect(() => make().withAddedHeader('A', value)).toThrow('E_INVALID_HEADER');
  });

  test.each(['', 'A B', 'A:', 'A\n', 'é', undefined])('refuses the header name %j', (name: any) => {
    const message = make().withHeader('B', 'b');
    expect(() => message.withHeader(name, 'a')).toThrow('E_INVALID_HEADER');
    expect(() => message.withAddedHeader(name, 'a')).toThrow('E_INVALID_HEADER');
  });

  test('takes the names of object members as plain header names', () => {
    expect(make().hasHeader('constructor')).toBe(false);
    expect(Object.entries(make().withHeader('__proto__', 'a').getHeaders())).toEqual([['__proto__', ['a']]]);
  });

  test('has a protocol version', () => {
    expect(make().getProtocolVersion()).toBe('1.1');
    expect(make().withProtocolVersion('2').getProtocolVersion()).toBe('2');
    expect(() => make().withProtocolVersion('HTTP/1.1')).toThrow('E_INVALID_PROTOCOL');
  });

  test('gives its media type in lower case, without parameters', () => {
    expect(make().withHeader('Content-Type', 'Text/HTML ; charset=utf-8').getMediaType()).toBe('text/html');
    expect(make().getMediaType()).toBe('');
  });

  test('never changes, through its methods or through what they give', async () => {
    const values = ['a'];
    const message = make().withHeader('A', values).withBody('first');
    const copy = message.withAddedHeader('A', 'b').withProtocolVersion('1.0').withBody('second');
    expect(message.withoutHeader('A').hasHeader('A')).toBe(false);
    for (const list of [values, message.getHeader('A'), message.getHeaders().A!]) list.push('x');

    expect(copy.constructor).toBe(message.constructor);
    expect(await copy.getBody().text()).toBe('second');
    expect(message.getHeaders()).toEqual({ A: ['a'] });
    expect(message.getProtocolVersion()).toBe('1.1');
    expect(await message.getBody().text()).toBe('first');
  });
});
