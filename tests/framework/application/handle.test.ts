import { PassThrough, Readable } from 'node:stream';
import { HttpResponse, provide, ServerRequest, type AppOptions } from 'plinth-mvc';
import { expect, test, vi } from 'vitest';
import { boot, folderWith } from '../harness.js';

async function booted(options: Partial<AppOptions> = {}) {
  const dispose = vi.fn();
  const { app, logs } = await boot(
    (routes) =>
      routes.router('web', {}, (r) => {
        r.post('/echo', async (request) =>
          HttpResponse.json(await request.getParsedBody()).withCookie('a', '1'),
        );
        r.get('/events', () => HttpResponse.events(new PassThrough({ objectMode: true })));
        r.get('/lease', (request, { container }) => {
          container.resolve('lease');
          const response = HttpResponse.stream(Readable.from(['rows']));
          if (request.hasHeader('X-Spoil')) response.getBody().close();
          return response;
        });
      }),
    {
      publicDir: folderWith({ 'a.txt': 'text' }),
      providers: [provide('lease', { useFactory: () => ({ dispose }), lifetime: 'request' })],
      ...options,
    },
  );
  return { app, logs, dispose };
}

test('one request can be handled twice, through the whole stack', async () => {
  const { app } = await booted({ url: 'https://a.example/shop' });
  const request = new ServerRequest('POST', '/shop/echo', {
    headers: { 'Content-Type': 'application/json' },
    body: '[1]',
  });
  for (const response of [await app.handle(request), await app.handle(request)]) {
    expect(await response.getBody().text()).toBe('[1]');
    expect(response.getHeaderLine('Set-Cookie')).toBe('a=1; Path=/shop; HttpOnly; Secure; SameSite=Lax');
    expect(response.getHeaderLine('X-Frame-Options')).toBe('DENY');
  }
});

test('an error is a response, and HEAD has a length but no body', async () => {
  const { app } = await booted();
  expect((await app.handle(new ServerRequest('GET', '/missing'))).getStatusCode()).toBe(404);
  const head = await app.handle(new ServerRequest('HEAD', '/a.txt'));
  expect([head.getHeaderLine('Content-Length'), await head.getBody().text()]).toEqual(['4', '']);
});

test.each(['text', 'close'] as const)("a request's services live until its stream's %s()", async (method) => {
  const { app, dispose } = await booted();
  const response = await app.handle(new ServerRequest('GET', '/lease'));
  expect(dispose).not.toHaveBeenCalled();
  await response.getBody()[method]();
  await expect.poll(() => dispose, { timeout: 10_000 }).toHaveBeenCalledOnce();
});

test('a body that cannot be opened still ends its request', async () => {
  const { app, dispose } = await booted();
  const request = new ServerRequest('GET', '/lease', { headers: { 'X-Spoil': '1' } });
  await expect(app.handle(request)).rejects.toThrow('E_BODY_CLOSED');
  expect(dispose).toHaveBeenCalledOnce();
});

test('close() ends an event stream', async () => {
  const { app } = await booted();
  const text = (await app.handle(new ServerRequest('GET', '/events'))).getBody().text();
  await app.close();
  expect(await text).toBe('');
});
