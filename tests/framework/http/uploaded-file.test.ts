import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HttpResponse, ServerRequest, UploadedFile } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { dial, folderWith } from '../harness.js';
import { echo, eventually, file, head, MULTIPART, multipart, serveBodies } from './sending.js';

const uploadOf = async (request: ServerRequest) => (await request.getUploadedFiles()).f as UploadedFile;
const waiting = () => new UploadedFile({ path: join(folderWith({ a: 'content' }), 'a') });

test('an upload has its size, name and type, and is intact when downloaded again', async () => {
  const content = randomBytes(3_000_000);
  const target = join(folderWith(), 'new', 'folder', 'kept');
  let facts: unknown[] = [];
  const { url, expectCleanedUp } = await serveBodies({}, (r) =>
    r.post('/', async (request, context) => {
      const upload = await uploadOf(request);
      facts = [upload.getSize(), upload.getClientMediaType(), upload.getError()];
      await upload.moveTo(target);
      return context.download(target, { filename: upload.getClientFilename()! });
    }),
  );
  const body = new FormData();
  body.append('f', new Blob([content], { type: 'application/pdf' }), 'Übersicht 東京.pdf');
  const response = await fetch(url, { method: 'POST', body });

  expect(content.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
  expect(decodeURIComponent(response.headers.get('Content-Disposition')!)).toContain(
    "UTF-8''Übersicht 東京.pdf",
  );
  expect(facts).toEqual([3_000_000, 'application/pdf', 0]);
  await expectCleanedUp();
  expect(existsSync(target)).toBe(true);
});

test('what is not known of a file is null', () => {
  const upload = waiting();
  expect([upload.getSize(), upload.getClientFilename(), upload.getClientMediaType()]).toEqual([
    null,
    null,
    null,
  ]);
});

test('a file is read any number of times, and moved once', async () => {
  const upload = waiting();
  const target = join(folderWith(), 'b');
  expect([await upload.getStream().text(), await upload.getStream().text()]).toEqual(['content', 'content']);
  await upload.moveTo(target);
  expect(readFileSync(target, 'utf8')).toBe('content');
  await expect(upload.moveTo(`${target}2`)).rejects.toThrow('E_UPLOAD_MOVED');
  expect(() => upload.getStream()).toThrow('E_UPLOAD_MOVED');
});

test('a file is still there after a move has failed', async () => {
  const upload = waiting();
  await expect(upload.moveTo('')).rejects.toThrow('E_INVALID_PATH');
  await expect(upload.moveTo(join(folderWith({ plain: '' }), 'plain', 'b'))).rejects.toThrow('plain');
  expect(await upload.getStream().text()).toBe('content');
});

test('a failed upload has no content', async () => {
  const upload = new UploadedFile({ path: 'a', error: 3 });
  expect(upload.getError()).toBe(3);
  expect(() => upload.getStream()).toThrow('E_UPLOAD_FAILED');
  await expect(upload.moveTo('b')).rejects.toThrow('E_UPLOAD_FAILED');
});

describe('temporary files are gone', () => {
  const large = multipart(file('f', Buffer.alloc(3_000_000)));

  test.each<[string, number, () => unknown]>([
    ['answers', 200, () => 'done'],
    ['throws', 500, () => Promise.reject(new Error('Failed.'))],
  ])('after an action %s', async (_, status, end) => {
    let during: unknown[] = [];
    const { send, temporaryFiles, expectCleanedUp } = await serveBodies({}, (r) =>
      r.post('/', async (request) => {
        await uploadOf(request);
        during = temporaryFiles();
        return end();
      }),
    );
    expect((await send(MULTIPART, large)).status).toBe(status);
    expect(during.length).toBeGreaterThan(1);
    await expectCleanedUp();
  });

  test.each([
    ['a limit', 413, multipart(file('f', 'x'), file('g', Buffer.alloc(3_000_001)))],
    ['a malformed end', 400, large.subarray(0, -10)],
  ])('after a refusal for %s', async (_, status, body) => {
    const { send, expectCleanedUp } = await serveBodies({ limits: { fileSize: 3_000_000 } });
    expect((await send(MULTIPART, body)).status).toBe(status);
    await expectCleanedUp();
  });

  test('after the client drops mid-upload, and the server goes on', async () => {
    const { url, send, logs, temporaryFiles, expectCleanedUp } = await serveBodies();
    const { socket } = await dial(url);
    socket.write(head('/', { 'Content-Type': MULTIPART, 'Content-Length': large.length }));
    socket.write(large.subarray(0, 2_500_000));
    await eventually(() => expect(temporaryFiles().length).toBeGreaterThan(1));
    socket.destroy();
    await expectCleanedUp();
    expect((await send(MULTIPART, multipart(file('f', 'x')))).status).toBe(200);
    expect(logs).toEqual([]);
  });

  test('after the upload stalls', async () => {
    const { url, expectCleanedUp } = await serveBodies({ limits: { bodyTimeout: 300 } });
    const { socket, closed } = await dial(url);
    socket.write(head('/', { 'Content-Type': MULTIPART, 'Content-Length': large.length }));
    socket.write(large.subarray(0, 2_500_000));
    expect(await closed).toMatch(/^HTTP\/1.1 408/);
    await expectCleanedUp();
  });

  test('after shutdown cuts the upload off', async () => {
    const { app, url, temporaryFiles, expectCleanedUp } = await serveBodies({
      limits: { shutdownTimeout: 10 },
    });
    const { socket } = await dial(url);
    socket.write(head('/', { 'Content-Type': MULTIPART, 'Content-Length': large.length }));
    socket.write(large.subarray(0, 2_500_000));
    await eventually(() => expect(temporaryFiles().length).toBeGreaterThan(1));
    await app.close();
    await expectCleanedUp();
  });

  test('only after a response that streams the upload has been sent', async () => {
    const { url, expectCleanedUp } = await serveBodies({}, (r) =>
      r.post('/', async (request) => HttpResponse.stream((await uploadOf(request)).getStream().stream())),
    );
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'Content-Type': MULTIPART },
      body: large,
    });
    expect((await response.arrayBuffer()).byteLength).toBe(3_000_000);
    await expectCleanedUp();
  });

  test('when app.handle() resolves', async () => {
    const { app, temporaryFiles } = await serveBodies({}, (r) => r.post('/', echo));
    const init = { headers: { 'Content-Type': MULTIPART }, body: multipart(file('f', 'x')) };
    expect(await (await app.handle(new ServerRequest('POST', '/', init))).getBody().text()).toContain(
      'a.txt: x',
    );
    expect(temporaryFiles()).toEqual([]);
  });
});
