import { HttpRequest, ServerRequest, Uri } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';

describe.each(Object.entries({ HttpRequest, ServerRequest }))('%s', (_, Request) => {
  test('is built from a method, an address, headers and a body', async () => {
    const init = { headers: { Accept: 'text/html' }, body: 'ping', protocolVersion: '1.0' };
    const request = new Request('POST', new URL('https://u:p@example.com:8443/hooks'), init);
    expect(Object.entries(request.getHeaders())).toEqual([
      ['Host', ['example.com:8443']],
      ['Accept', ['text/html']],
    ]);
    expect(request.getProtocolVersion()).toBe('1.0');
    expect(await request.getBody().text()).toBe('ping');
  });

  test('keeps the case of its method', () => {
    const request = new Request('get', '/');
    expect(request.withMethod('PropFind').getMethod()).toBe('PropFind');
    expect(request.getMethod()).toBe('get');
  });

  test.each(['', 'GET /', 'GET\n', 7])('refuses the method %j', (method: any) => {
    expect(() => new Request(method, '/')).toThrow('E_INVALID_METHOD');
    expect(() => new Request('GET', '/').withMethod(method)).toThrow('E_INVALID_METHOD');
  });

  test.each([
    ['', '/'],
    ['https://example.com', '/'],
    ['https://example.com?a=1', '/?a=1'],
    ['https://example.com/a b?0#top', '/a%20b?0'],
    ['relative', '/relative'],
  ])('takes the target of %j to be %s', (uri, target) => {
    expect(new Request('GET', uri).getRequestTarget()).toBe(target);
    expect(new Request('GET', '/other').withUri(uri).getRequestTarget()).toBe(target);
  });

  test('keeps a target that was set, apart from its URI', () => {
    const request = new Request('OPTIONS', '/a').withRequestTarget('*');
    expect(request.getUri().getPath()).toBe('/a');
    expect(request.withUri('/b').getRequestTarget()).toBe('*');
    expect(() => request.withRequestTarget('/a b')).toThrow('E_INVALID_TARGET');
  });

  test.each([
    ['old.example', 'http://new.example:81/', false, 'new.example:81'],
    ['old.example', 'http://new.example:80/', false, 'new.example'],
    ['old.example', '/path', false, 'old.example'],
    ['old.example', 'http://new.example/', true, 'old.example'],
    ['', 'http://new.example/', true, 'new.example'],
    [undefined, 'http://new.example/', true, 'new.example'],
    [undefined, '/path', true, ''],
  ])('with Host %j, withUri(%s, %s) has Host %j', (host, address, preserveHost, expected) => {
    const request = new Request('GET', '/', { headers: host === undefined ? {} : { host } });
    const uri = new Uri(address);
    expect(request.withUri(uri, preserveHost).getHeaderLine('Host')).toBe(expected);
    expect(request.withUri(uri, preserveHost).getUri()).toBe(uri);
    expect(String(request.getUri())).toBe('/');
  });
});
