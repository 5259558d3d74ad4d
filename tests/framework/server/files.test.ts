import { join } from 'node:path';
import { Readable } from 'node:stream';
import { HttpResponse, type Next, type ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { dial, folderWith, serve } from '../harness.js';
import { get } from './sources.js';

const DIGITS = '0123456789';

async function withFiles(options = {}) {
  const root = folderWith({
    'package.json': 'private',
    'Übersicht 東京 5%.pdf': 'pdf',
    'public/a.txt': DIGITS,
    'public/empty.txt': '',
    'public/é 5%.css': 'css',
    'public/.env': 'private',
    'public/.git/config': 'private',
    'public/.well-known/security.txt': 'contact',
    'views/page.eta': "<%= asset('a.txt') %>",
  });
  const digits = join(root, 'public/a.txt');
  return serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/page', (_, context) => context.render('page'));
        r.get('/file/{name}', ({ params }) => HttpResponse.file(join(root, String(params.name))));
        r.get('/gone', () => HttpResponse.file(digits, { status: 410 }));
        r.get('/tagged', () => HttpResponse.file(digits, { headers: { ETag: '"v1"' } }));
        r.get('/download', (_, context) => context.download(join(root, 'Übersicht 東京 5%.pdf')));
        r.get('/export', (request, context) =>
          context.download(Readable.from(['a,b']), { filename: request.getQueryParams().name as string }),
        );
      }),
    { publicDir: join(root, 'public'), viewsDir: join(root, 'views'), ...options },
  );
}

describe('public files', () => {
  test('a file has its type, length and validators', async () => {
    const { http } = await withFiles();
    const { headers } = await http.get('/a.txt').expect(200, DIGITS);
    expect(headers).toMatchObject({
      'content-type': 'text/plain; charset=utf-8',
      'content-length': '10',
      'accept-ranges': 'bytes',
      'cache-control': 'no-cache',
    });
    await http.head('/a.txt').expect(200).expect('Content-Length', '10').expect('ETag', headers.etag!);
    await http.get('/empty.txt').expect(200, '');
    await http.get(encodeURI('/é 5%.css')).expect(200, 'css');
    await http.post('/a.txt').expect(405).expect('Allow', 'GET, HEAD, OPTIONS');
  });

  test.each([
    ['bytes=-5', 206, '56789', 'bytes 5-9/10'],
    ['bytes=2-3', 206, '23', 'bytes 2-3/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=-99', 206, DIGITS, 'bytes 0-9/10'],
    ['bytes=10-', 416, expect.any(String), 'bytes */10'],
    ['bytes=5-2', 200, DIGITS, undefined],
    ['bytes=x', 200, DIGITS, undefined],
    ['nonsense', 200, DIGITS, undefined],
    ['bytes=0-1,4-5', 200, DIGITS, undefined],
  ])('Range: %s is a %i', async (range, status, text, contentRange) => {
    const response = await (await withFiles()).http.get('/a.txt').set('Range', range);
    expect([response.status, response.text, response.headers['content-range']]).toEqual([
      status,
      text,
      contentRange,
    ]);
  });

  test('a weak tag, a list or a date is a 304, and a stale condition gets the whole file', async () => {
    const { http } = await withFiles();
    const { etag = '', 'last-modified': date = '' } = (await http.get('/a.txt')).headers;
    for (const tags of [etag, etag.replace('W/', ''), `"x", ${etag}`, '*']) {
      await http.get('/a.txt').set('If-None-Match', tags).expect(304, '').expect('ETag', etag);
    }
    await http.get('/a.txt').set('If-Modified-Since', date).expect(304);
    await http.get('/a.txt').set({ 'If-None-Match': '"x"', 'If-Modified-Since': date }).expect(200);
    await http.get('/a.txt').set({ Range: 'bytes=0-1', 'If-Range': '"x"' }).expect(200, DIGITS);
    await http.get('/a.txt').set({ Range: 'bytes=0-1', 'If-Range': date }).expect(206, '01');
    await http.get('/a.txt').set('If-Match', '"x"').expect(412);
  });

  test('only the current hashed URL is cached for good', async () => {
    const { http } = await withFiles();
    const { text: url } = await http.get('/page').expect(200);
    await http.get(url).expect(200, DIGITS).expect('Cache-Control', 'public, max-age=31536000, immutable');
    await http.get('/a.txt?v=old').expect('Cache-Control', 'no-cache');
  });

  test('.well-known is served', async () => {
    await (await withFiles()).http.get('/.well-known/security.txt').expect(200, 'contact');
  });

  test.each([
    '/.env',
    '/%2eenv',
    '/.git/config',
    '/.well-known',
    '/../package.json',
    '/%2e%2e/package.json',
    '/..%2fpackage.json',
    '/..\\package.json',
    '/.well-known/../../package.json',
    '/a.txt%00',
    '/a.txt/b',
    `/${'a'.repeat(300)}`,
  ])('%s is a 404', async (path) => {
    const { socket, closed } = await dial((await withFiles()).url);
    socket.write(get(path, 'Connection: close'));
    expect(await closed).toMatch(/^HTTP\/1.1 404/);
  });

  test('middleware can put a stream of another length in place of a file', async () => {
    const replace = async (request: ServerRequest, next: Next) =>
      (await next(request)).withBody(Readable.from(['new']));
    await (await withFiles({ middleware: [replace] })).http.get('/a.txt').expect(200, 'new');
  });
});

describe('HttpResponse.file', () => {
  test('a missing file and a folder are 404s', async () => {
    const { http } = await withFiles();
    await http.get('/file/none').expect(404);
    await http.get('/file/public').expect(404);
  });

  test('with another status it is sent whole', async () => {
    await (
      await withFiles()
    ).http
      .get('/gone')
      .set({ Range: 'bytes=0-1', 'If-None-Match': '*' })
      .expect(410, DIGITS);
  });

  test("conditions are held against the action's own ETag", async () => {
    const { http } = await withFiles();
    await http.get('/tagged').set('If-None-Match', '"v0", W/"v1"').expect(304).expect('ETag', '"v1"');
    await http.get('/tagged').set('If-None-Match', '"v0"').expect(200);
    await http.get('/tagged').set({ Range: 'bytes=0-1', 'If-Range': '"v1"' }).expect(206, '01');
    await http.get('/tagged').set({ Range: 'bytes=0-1', 'If-Range': '"v0"' }).expect(200);
  });
});

describe('download', () => {
  test("a file's name arrives intact, and the download can be resumed", async () => {
    const { http } = await withFiles();
    const { headers } = await http.get('/download').expect(200).expect('Content-Type', 'application/pdf');
    const [, name] = /^attachment; filename="[ -~]+"; filename\*=UTF-8''(.+)$/.exec(
      headers['content-disposition']!,
    )!;
    expect(decodeURIComponent(name!)).toBe('Übersicht 東京 5%.pdf');
    await http.get('/download').set('Range', 'bytes=1-').expect(206).expect('Content-Length', '2');
  });

  test('a name cannot break out of its header or name a folder', async () => {
    const { http } = await withFiles();
    await http
      .get('/export')
      .query({ name: '../a"\r\nb.csv' })
      .expect(200, 'a,b')
      .expect('Content-Disposition', 'attachment; filename=".._a\\"__b.csv"');
  });

  test('a stream needs a name', async () => {
    const { http, logs } = await withFiles();
    await http.get('/export').expect(500);
    expect(logs[0]!.err.code).toBe('E_MISSING_FILENAME');
  });
});
