import { PassThrough } from 'node:stream';
import { HttpResponse, provide } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { dial, serve } from '../harness.js';
import { gate, get, MEBIBYTE } from '../server/sources.js';

async function running(shutdownTimeout = 20_000) {
  const [reached, release] = [gate(), gate()];
  const order: string[] = [];
  const served = await serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/', () => HttpResponse.text('quick'));
        r.get('/large', () => (reached.open(), HttpResponse.text('x'.repeat(16 * MEBIBYTE))));
        r.get('/events', () => HttpResponse.events(new PassThrough({ objectMode: true })));
        r.get('/slow', async () => {
          reached.open();
          await release.opened;
          order.push('request');
          return HttpResponse.text('slow');
        });
      }),
    {
      limits: { shutdownTimeout },
      providers: [provide('database', { useFactory: () => ({ dispose: () => order.push('database') }) })],
    },
  );
  return { ...served, reached: reached.opened, release: release.open, order };
}

test('a running request finishes before services close, while idle connections go and new ones are refused', async () => {
  const { app, url, reached, release, order, logs } = await running();
  const [busy, idle, unused] = [await dial(url), await dial(url), await dial(url)];
  idle.socket.write(get('/'));
  busy.socket.write(get('/slow'));
  await reached;
  const closing = app.close();
  await Promise.all([idle.closed, unused.closed]);
  await expect(dial(url)).rejects.toThrow('ECONNREFUSED');
  release();
  await closing;
  expect(await busy.closed).toMatch(/Connection: close\r\n[^]*slow$/);
  expect([order, logs]).toEqual([['request', 'database'], []]);
});

test('a request whose client has left still finishes first', async () => {
  const { app, url, reached, release, order } = await running();
  const [gone, unused] = [await dial(url), await dial(url)];
  gone.socket.write(get('/slow'));
  await reached;
  gone.socket.destroy();
  const closing = app.close();
  await unused.closed;
  release();
  await closing;
  expect(order).toEqual(['request', 'database']);
});

test('a large response that is still being sent arrives whole', async () => {
  const { app, url, reached } = await running();
  const [slow, unused] = [await dial(url), await dial(url)];
  slow.socket.pause().write(get('/large'));
  await reached;
  const closing = app.close();
  await unused.closed;
  slow.socket.resume();
  expect((await slow.closed).split('\r\n\r\n')[1]!.length).toBe(16 * MEBIBYTE);
  await closing;
});

test('an event stream ends in good order', async () => {
  const { app, url, logs } = await running();
  const response = await fetch(`${url}/events`);
  await app.close();
  expect([await response.text(), logs]).toEqual(['', []]);
});

test('at the deadline a stuck request is cut off, and services still close', async () => {
  const { app, url, reached, order, logs } = await running(50);
  const { socket, closed } = await dial(url);
  socket.write(get('/slow'));
  await reached;
  await app.close();
  expect([await closed, order]).toEqual(['', ['database']]);
  expect(logs).toMatchObject([{ msg: expect.stringContaining('limits.shutdownTimeout') }]);
});
