import { join } from 'node:path';
import { Readable } from 'node:stream';
import { HttpRequest, HttpResponse, ServerRequest } from 'plinth-mvc';
import { FetchClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../../harness.js';

/** Middleware, for the server or the client, that notes the text of each response. */
const noting = (seen: string[]) => async (request, next) => {
  const response = await next(request);
  seen.push(await response.getBody().getContents());
  return response;
};
const shared = HttpResponse.text('Köln');

test.each([
  ['text', () => HttpResponse.text('Köln')],
  ['a response that every request gets', () => shared],
  ['a file', () => HttpResponse.file(join(folderWith({ 'a.txt': 'Köln' }), 'a.txt'))],
  ['a stream', () => HttpResponse.stream(Readable.from(['Kö', 'ln']))],
])('each middleware, and then the caller, reads the whole of %s', async (_, make) => {
  const seen: string[] = [];
  const responses = [make(), make()];
  const { app, url } = await serve((r) => r.get('/', () => responses.pop(), { middleware: [noting(seen)] }), {
    middleware: [noting(seen), noting(seen)],
  });
  seen.push(await (await fetch(url)).text());
  seen.push(await (await app.handle(new ServerRequest('GET', '/'))).getBody().getContents());
  expect(seen).toEqual(Array(8).fill('Köln'));
});

test('a body that middleware has put on a request is whole for each reader too', async () => {
  const seen: string[] = [];
  const note = async (request, next) => (seen.push(await request.getBody().getContents()), next(request));
  const { http } = await serve((app) => app.get('/', () => seen), {
    middleware: [(request, next) => next(request.withBody(Readable.from(['new']))), note, note],
  });
  expect((await http.get('/')).body.data).toEqual(['new', 'new']);
});

test.each([false, true])(
  "each of a client's middleware reads both bodies whole (stream: %s)",
  async (stream) => {
    const { url } = await serve((app) =>
      app.put('/', async (request) => HttpResponse.text(`got ${await request.getBody().text()}`)),
    );
    const seen: string[] = [];
    const note = async (request, next) => (seen.push(await request.getBody().getContents()), next(request));
    const client = new FetchClient().with(note, note, noting(seen), noting(seen));
    const response = await client.send(new HttpRequest('PUT', url, { body: Readable.from(['it']) }), {
      stream,
    });
    expect([...seen, await response.getBody().getContents()]).toEqual([
      'it',
      'it',
      'got it',
      'got it',
      'got it',
    ]);
  },
);

test('a stream that is read in pieces is not kept', async () => {
  const body = HttpResponse.stream(Readable.from(['Kö', 'ln'])).getBody();
  await body.read(1);
  expect(await body.getContents()).toBe('öln');
  await expect(body.text()).rejects.toThrow('E_BODY_CONSUMED');
});
