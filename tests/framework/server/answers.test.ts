import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import express from 'express';
import { HttpResponse, provide, type AppOptions } from 'plinth-mvc';
import { toConnect } from 'plinth-mvc/adapters';
import { describe, expect, onTestFinished, test } from 'vitest';
import { dial, serve } from '../harness.js';
import { gate, get, MEBIBYTE } from './sources.js';

const LARGE = 'x'.repeat(100_000);
const statuses = (received: string) => received.match(/(?<=HTTP\/1.1 )\d+/g)?.map(Number);
const post = (path: string, body: string) =>
  `POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

async function running(options: Partial<AppOptions> = {}) {
  const ran: string[] = [];
  const release = gate();
  const silent = new PassThrough();
  const actions = {
    quick: () => HttpResponse.text('quick'),
    later: () => sleep(20, HttpResponse.text('later')),
    held: () => release.opened.then(() => HttpResponse.text('held')),
    echo: async (request) => HttpResponse.text(await sleep(20).then(() => request.getBody().text())),
    last: () => sleep(20, HttpResponse.text('last').withHeader('Connection', 'close')),
    large: () => HttpResponse.text(LARGE),
    huge: () => HttpResponse.text('x'.repeat(32 * MEBIBYTE)),
    stream: () => HttpResponse.stream(Readable.from([LARGE, LARGE, 'streamed'])),
    silent: () => HttpResponse.stream(silent),
  };
  const served = await serve((app) => {
    for (const [name, action] of Object.entries(actions))
      app.any(`/${name}`, (request) => (ran.push(name), action(request)));
  }, options);
  return { ...served, ran, silent, release: release.open };
}

async function portOf(server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

/** A shared key, so that the test needs no certificate. */
async function overTls(listener) {
  const psk = Buffer.alloc(32, 1);
  const ciphers = 'PSK-AES128-GCM-SHA256';
  const port = await portOf(createTlsServer({ ciphers, pskCallback: () => psk }, listener));
  const pskCallback = () => ({ psk, identity: 'test' });
  const socket = connectTls({
    port,
    host: '127.0.0.1',
    ciphers,
    pskCallback,
    checkServerIdentity: () => undefined,
  });
  await once(socket, 'secureConnect');
  return socket;
}

describe.each([
  ['app.listen()', ({ url }) => connect(Number(new URL(url).port), '127.0.0.1')],
  ['node:https', ({ app }) => overTls(app.listener)],
  ['Express over TLS', ({ app }) => overTls(express().use(toConnect(app)))],
])('a client of %s that closes its sending side', (_, open) => {
  test.each([
    [get('/quick'), /quick$/],
    [get('/later'), /later$/],
    [post('/echo', 'sent'), /sent$/],
    [get('/stream'), /streamed\r\n0\r\n\r\n$/],
    [get('/later') + get('/quick'), /later[^]*quick$/],
  ])('gets its answers, and is then let go (%#)', async (sent, answer) => {
    const socket = await open(await running());
    expect(await text(socket.end(sent))).toMatch(answer);
  });

  test('counts as gone when a stream has nothing for it', async () => {
    const served = await running();
    (await open(served)).on('error', () => {}).end(get('/silent'));
    await once(served.silent, 'close');
    expect(served.ran).toEqual(['silent']);
  });
});

test("the other handlers of the app's own server still hear that their client has left", async () => {
  const { app } = await running();
  const left = gate();
  const port = await portOf(
    createServer((request, response) =>
      request.url === '/other' ? response.once('close', left.open) : app.listener(request, response),
    ),
  );
  expect(await text(connect(port, '127.0.0.1').end(get('/later')))).toMatch(/later$/);
  connect(port, '127.0.0.1')
    .end(get('/quick') + get('/other'))
    .resume();
  await left.opened;
});

test('requests that are answered in one turn each end in their own async context', async () => {
  const paths = new AsyncLocalStorage();
  onTestFinished(() => paths.disable());
  const ended: unknown[] = [];
  const dispose = () => ended.push(paths.getStore());
  const { app } = await serve((app) => app.get('/{name}', (_, { container }) => container.resolve('visit')), {
    providers: [provide('visit', { useFactory: () => ({}), lifetime: 'request', dispose })],
  });
  const port = await portOf(
    createServer((request, response) => paths.run(request.url, app.listener, request, response)),
  );
  await text(connect(port, '127.0.0.1').end(get('/a') + get('/b')));
  expect(ended).toEqual(['/a', '/b']);
});

describe('of requests that are sent without waiting for answers', () => {
  test('each that runs at shutdown is answered, and one that comes later does not run', async () => {
    const { app, url, ran, release, logs } = await running();
    const { socket, closed } = await dial(url);
    socket.write(get('/held') + post('/held', ''));
    await expect.poll(() => ran.length, { interval: 5 }).toBe(2);
    const closing = app.close();
    socket.write(post('/quick', ''));
    await sleep(30);
    release();
    expect((await closed).match(/Connection: .*|held/g)).toEqual([
      'Connection: keep-alive',
      'held',
      'Connection: close',
      'held',
    ]);
    await closing;
    expect([ran, logs]).toEqual([['held', 'held'], []]);
  });

  test('one behind an answer that has promised to keep the connection gets its turn at shutdown', async () => {
    const { app, url, ran, release, logs } = await running();
    const { socket, closed } = await dial(url);
    socket.write(get('/held') + get('/quick'));
    await expect.poll(() => ran.length, { interval: 5 }).toBe(2);
    await sleep(10);
    const closing = app.close();
    socket.write(get('/later'));
    await sleep(30);
    release();
    expect(await closed).toMatch(/held[^]*quick[^]*Connection: close[^]*later$/);
    await closing;
    expect(logs).toEqual([]);
  });

  test("an action's Connection: close waits for the one that runs behind it", async () => {
    const { socket, closed } = await dial((await running()).url);
    socket.write(get('/last') + post('/echo', 'sent'));
    expect(await closed).toMatch(/last[^]*sent$/);
  });

  test('none runs behind a refused body, whose answer ends the connection', async () => {
    const { url, ran } = await running({ limits: { body: 2 } });
    const { socket, received, closed } = await dial(url);
    socket.write(post('/echo', 'too long').slice(0, -1));
    await expect.poll(received, { interval: 5 }).toContain('limits.body');
    socket.write(`g${post('/quick', '')}`);
    expect([statuses(await closed), ran]).toEqual([[413], ['echo']]);
  });
});

describe('sendTimeout', () => {
  const limits = { sendTimeout: 50 };

  test('ends with its response, so the connection may idle and wait for a slow action', async () => {
    const { url, release } = await running({ limits });
    const { socket, received, closed } = await dial(url);
    socket.write(get('/large'));
    await expect.poll(received, { interval: 5 }).toContain(LARGE);
    await sleep(120);
    socket.write(get('/held', 'Connection: close'));
    await sleep(120).then(release);
    expect(await closed).toMatch(/held$/);
  });

  test.each(['/large', '/stream'])('does not count while %s waits behind a slow action', async (path) => {
    const { url, release } = await running({ limits: { sendTimeout: 150 } });
    const { socket, closed } = await dial(url);
    socket.write(get('/held') + get(path) + get('/quick', 'Connection: close'));
    await sleep(200).then(release);
    expect(statuses(await closed)).toEqual([200, 200, 200]);
  });

  test("leaves the keep-alive timer of the app's own server running", async () => {
    const { app } = await running({ limits });
    const server = createServer({ keepAliveTimeout: 9000 }, app.listener);
    const accepted = once(server, 'connection');
    await (await fetch(`http://127.0.0.1:${await portOf(server)}/large`)).text();
    const [socket] = await accepted;
    await expect.poll(() => socket.timeout, { interval: 5 }).toBeGreaterThanOrEqual(9000);
  });

  test('still cuts a client that takes nothing of a large response', async () => {
    const { app } = await running({ limits });
    const server = createServer(app.listener);
    const accepted = once(server, 'connection');
    const { socket } = await dial(`http://127.0.0.1:${await portOf(server)}`);
    socket.pause().write(get('/huge'));
    await once((await accepted)[0], 'close');
    expect(socket.bytesRead).toBeLessThan(32 * MEBIBYTE);
  });
});
