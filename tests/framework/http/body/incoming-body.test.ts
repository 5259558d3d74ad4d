import { randomBytes } from 'node:crypto';
import { buffer, text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { MiddlewareFunction, ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { dial } from '../../harness.js';
import {
  echo,
  eventually,
  field,
  file,
  FORM,
  head,
  JSON_TYPE,
  latin1,
  MULTIPART,
  multipart,
  refusal,
  serveBodies,
} from '../sending.js';

const reading =
  (read: (request: ServerRequest) => unknown): MiddlewareFunction =>
  async (request, next) => {
    await read(request);
    return next(request);
  };

describe.each<[string, (request: ServerRequest) => unknown]>([
  ['the text', (request) => request.getBody().text()],
  ['the parsed body', (request) => request.getParsedBody()],
  ['the files', (request) => request.getUploadedFiles()],
  ['a few bytes', (request) => request.getBody().read(3)],
  ['the stream', (request) => buffer(request.getBody().stream())],
  ['through a copy', (request) => request.withHeader('A', 'b').withAttribute('c', 1).getParsedBody()],
  ['in two ways at once', (request) => Promise.all([request.getParsedBody(), request.getBody().bytes()])],
])('after middleware has read %s', (_, read) => {
  test.each([
    [JSON_TYPE, '{ "a" : "é" }\n'],
    [FORM, 'a=%c3%a9&'],
    [MULTIPART, multipart(field('a', 'é'), file('f', 'x'.repeat(1_500_000))).toString()],
  ])('the action reads the same bytes of %s', async (type, sent) => {
    const { send } = await serveBodies({ middleware: [reading(read)] }, (r) =>
      r.put('/', async (request) => ({
        same: (await request.getBody().getContents()) === sent,
        body: await request.getParsedBody(),
        size: request.getBody().getSize(),
      })),
    );
    const { data } = await send(type, sent, { method: 'PUT' });
    expect(data).toEqual({ same: true, body: { a: 'é' }, size: Buffer.byteLength(sent) });
  });
});

test('text() decodes by the charset, and bytes() does not', async () => {
  const { send } = await serveBodies({}, (r) =>
    r.post('/', async (request) => [
      await request.getBody().text(),
      (await request.getBody().bytes()).length,
    ]),
  );
  expect((await send('text/plain; charset=latin1', latin1('Köln'))).data).toEqual(['Köln', 4]);
});

test('a body that is only labelled as a form reaches an action that wants its bytes', async () => {
  const { send } = await serveBodies({}, (r) => r.post('/', (request) => request.getBody().text()));
  expect((await send(FORM, 'a=%FF&a[b]=1')).data).toBe('a=%FF&a[b]=1');
});

test('a refusal waits for the reader of a stream, however late that comes', async () => {
  const { send } = await serveBodies({ limits: { body: 4 } }, (r) =>
    r.post('/', async (request) => {
      const stream = request.getBody().stream();
      await setImmediate();
      return text(stream);
    }),
  );
  expect(await send('text/plain', '12345')).toMatchObject(refusal(413, 'limits.body'));
});

test.each([2, 500_000])(
  'a body of %d bytes that is read after the response fails, and does not pass for empty',
  async (size) => {
    let kept!: ServerRequest;
    const { url } = await serveBodies({}, (r) => r.post('/', (request) => void (kept = request)));
    const { socket, closed } = await dial(url);
    socket.write(
      head('/', { 'Content-Type': JSON_TYPE, 'Content-Length': size, Connection: 'close' }) +
        '1'.padEnd(size),
    );
    await closed;
    await expect(kept.getParsedBody()).rejects.toThrow('Read it before the response is sent');
  },
);

describe('a route with stream: true', () => {
  const count = async (request: ServerRequest) => (await buffer(request.getBody().stream())).length;

  test.each(['application/octet-stream', FORM, MULTIPART])('takes %s past the body limit', async (type) => {
    const { send } = await serveBodies({ limits: { body: 10 } }, (r) => r.post('/', count, { stream: true }));
    expect((await send(type, randomBytes(300_000))).data).toBe(300_000);
  });

  test('keeps to a limit of its own, in inflated bytes', async () => {
    const { send } = await serveBodies({}, (r) =>
      r.post('/', count, { stream: true, limits: { body: 100 } }),
    );
    const headers = { 'Content-Encoding': 'gzip' };
    expect((await send(undefined, gzipSync('x'.repeat(100)), { headers })).data).toBe(100);
    expect(await send(undefined, gzipSync('x'.repeat(101)), { headers })).toMatchObject(
      refusal(413, '100 bytes'),
    );
  });

  test('gets the first bytes before the last are sent', async () => {
    const seen: string[] = [];
    const { url } = await serveBodies({}, (r) =>
      r.post(
        '/',
        async (request) => {
          for await (const chunk of request.getBody()) seen.push(String(chunk));
        },
        { stream: true },
      ),
    );
    const { socket } = await dial(url);
    socket.write(`${head('/', { 'Content-Length': 9 })}first`);
    await eventually(() => expect(seen).toEqual(['first']));
    socket.write('last');
    await eventually(() => expect(seen).toEqual(['first', 'last']));
  });

  test('says why a second read fails', async () => {
    const { send, logs } = await serveBodies({}, (r) =>
      r.post('/', echo, { stream: true, middleware: [reading(count)] }),
    );
    expect((await send(JSON_TYPE, '[]')).status).toBe(500);
    expect(logs[0]!.err.message).toMatch(/E_BODY_CONSUMED.*`stream: true`/);
  });

  test('can still take uploads', async () => {
    const { send } = await serveBodies({}, (r) => r.post('/', echo, { stream: true }));
    const { data } = await send(MULTIPART, multipart(file('f', 'x'), field('a', '1')));
    expect(data).toEqual({ body: { a: '1' }, files: { f: 'a.txt: x' } });
  });
});
