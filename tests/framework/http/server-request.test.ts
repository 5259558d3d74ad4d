import { HttpResponse, ServerRequest, UploadedFile } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { boot, dial, serve } from '../harness.js';
import { echo, JSON_TYPE } from './sending.js';

/** What `read` finds in the request that these header lines make, or the status that refuses it. */
async function arriving(lines: string[], read: (request: ServerRequest) => unknown) {
  const { url } = await serve((app) => app.any('/{path:.*}', (request) => HttpResponse.json(read(request))), {
    middleware: [],
  });
  const { socket, closed } = await dial(url);
  socket.write([...lines, 'Connection: close', '', ''].join('\r\n'));
  const [top, body] = (await closed).split('\r\n\r\n');
  const status = Number(top!.split(' ')[1]);
  return status === 200 ? JSON.parse(Buffer.from(body!, 'latin1').toString()) : status;
}

test('a request from a socket has its line, headers and connection', async () => {
  const lines = ['PUT /a%2Fb?x=1 HTTP/1.0', 'hOsT: Example.com:81', 'X-Tag: a', 'x-tag: b'];
  const seen = await arriving(lines, (request) => ({
    line: [request.getMethod(), request.getRequestTarget(), request.getProtocolVersion()],
    uri: request.getUri(),
    headers: request.getHeaders(),
    server: request.getServerParams(),
    ip: request.ip,
    sameId: request.id === request.withMethod('GET').id,
  }));
  expect(seen).toMatchObject({
    line: ['PUT', '/a%2Fb?x=1', '1.0'],
    uri: 'http://example.com:81/a%2Fb?x=1',
    headers: { hOsT: ['Example.com:81'], 'X-Tag': ['a', 'b'] },
    server: { REMOTE_ADDR: '127.0.0.1', REQUEST_METHOD: 'PUT', SERVER_PROTOCOL: 'HTTP/1.0' },
    ip: '127.0.0.1',
    sameId: true,
  });
});

test.each([
  ['//other.example/a', 'example.com', 'http://example.com//other.example/a'],
  ['/a?b[]=|', '[::1]:81', 'http://[::1]:81/a?b%5B%5D=%7C'],
  ['http://example.com/a?b', 'example.com', 'http://example.com/a?b'],
  ['/a', 'example.com/b', 400],
  ['/a', 'user@example.com', 400],
  ['/a', 'example.com:99999', 400],
  ['/a', 'two words', 400],
])('the URI of %s at %s is %s', async (target, host, expected) => {
  expect(await arriving([`GET ${target} HTTP/1.1`, `Host: ${host}`], (r) => r.getUri())).toBe(expected);
});

test('attributes are set and removed on copies', () => {
  const request = new ServerRequest('GET', '/').withAttribute('user', null).withAttribute('role', 'editor');
  expect(request.getAttribute('user', 'guest')).toBeNull();
  expect(request.withoutAttribute('user').getAttribute('user', 'guest')).toBe('guest');
  expect(request.getAttribute('constructor')).toBeUndefined();
  expect(request.getAttributes()).toEqual({ user: null, role: 'editor' });
});

test('replacing the query or the cookies leaves the URI and the headers alone', () => {
  const request = new ServerRequest('GET', '/?a=1', { headers: { Cookie: 'id=1' } });
  const copy = request.withQueryParams({ b: ['2'] }).withCookieParams({ id: '2' });
  expect([copy.getQueryParams(), copy.getCookieParams()]).toEqual([{ b: ['2'] }, { id: '2' }]);
  expect([copy.getUri().getQuery(), copy.getHeaderLine('Cookie')]).toEqual(['a=1', 'id=1']);
  expect([request.getQueryParams(), request.getCookieParams()]).toEqual([{ a: '1' }, { id: '1' }]);
  expect(request.withUri('/?c=3').getQueryParams()).toEqual({ c: '3' });
});

test('the parsed body can be replaced, by null too, and follows a new body', async () => {
  const request = new ServerRequest('POST', '/', { headers: { 'Content-Type': JSON_TYPE }, body: '[1]' });
  expect(await request.withParsedBody({ a: 1 }).getParsedBody()).toEqual({ a: 1 });
  expect(await request.withParsedBody(null).getParsedBody()).toBeNull();
  expect(await request.withBody('[2]').getParsedBody()).toEqual([2]);
  expect(await request.getParsedBody()).toEqual([1]);
});

test('uploaded files can be replaced by a tree of files, and by nothing else', async () => {
  const request = new ServerRequest('POST', '/');
  const photo = new UploadedFile({ path: 'photo.png' });
  const files: any = await request.withUploadedFiles({ a: { b: [photo] }, c: undefined }).getUploadedFiles();
  expect(files.a.b[0]).toBe(photo);
  expect(await request.getUploadedFiles()).toEqual({});
  expect(() => request.withUploadedFiles({ a: ['photo.png'] } as any)).toThrow('E_INVALID_UPLOADS');
});

test('changing what a getter gave does not change the request', async () => {
  const photos = [new UploadedFile({ path: 'photo.png' })];
  const request = new ServerRequest('POST', '/', {
    headers: { 'Content-Type': JSON_TYPE },
    body: '[1]',
    serverParams: { REMOTE_ADDR: '203.0.113.9' },
  })
    .withQueryParams({ a: ['1'] })
    .withUploadedFiles({ photos });
  const read = async (): Promise<any[]> => [
    request.getQueryParams().a,
    await request.getParsedBody(),
    (await request.getUploadedFiles()).photos,
  ];
  for (const list of [...(await read()), photos]) list.pop();
  Object.assign(request.getServerParams(), { REMOTE_ADDR: '' });

  expect((await read()).map((list) => list.length)).toEqual([1, 1, 1]);
  expect(request.ip).toBe('203.0.113.9');
});

test('one request can be handled twice, also after its body was read', async () => {
  const { app } = await boot((routes) => routes.post('/', echo));
  const request = new ServerRequest('POST', '/', { headers: { 'Content-Type': JSON_TYPE }, body: '[1]' });
  const answer = async () => JSON.parse(await (await app.handle(request)).getBody().text()).data.body;
  expect([await answer(), await request.getParsedBody(), await answer()]).toEqual([[1], [1], [1]]);
});
