import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { MessageBody, ServerRequest } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../harness.js';

async function* pieces() {
  yield* ['ab', '', 'cdé', Buffer.from('f')];
}

describe.each([
  ['text', () => MessageBody.from('abcdéf')],
  ['bytes', () => MessageBody.from(new TextEncoder().encode('abcdéf'))],
  ['a file', () => MessageBody.fromFile(join(folderWith({ a: 'abcdéf' }), 'a'))],
  ['a request', () => new ServerRequest('POST', '/', { body: pieces() }).getBody()],
])('a body of %s', (_, make) => {
  test('is whole for every reader, wherever the position is', async () => {
    const body = make();
    await body.read(2);
    (await body.bytes()).fill(0);
    for await (const chunk of body) chunk.fill(0);
    expect([await body.text(), await text(body.stream()), await text(body)]).toEqual(Array(3).fill('abcdéf'));
    expect(body.tell()).toBe(2);
  });

  test('is read piece by piece to its end', async () => {
    const body = make();
    expect([String(await body.read(0)), String(await body.read(3))]).toEqual(['', 'abc']);
    expect([body.tell(), body.eof()]).toEqual([3, false]);
    expect(await body.getContents()).toBe('déf');
    expect([body.tell(), body.eof(), (await body.read(1)).length]).toEqual([7, true, 0]);
  });

  test('seeks from the start, the position and the end', async () => {
    const body = make();
    await body.seek(1);
    await body.seek(1, 'current');
    expect(String(await body.read(1))).toBe('c');
    await body.seek(-1, 'end');
    expect(await body.getContents()).toBe('f');
    await body.rewind();
    expect([body.eof(), await body.getContents()]).toEqual([false, 'abcdéf']);
    await expect(body.seek(-1)).rejects.toThrow('E_INVALID_POSITION');
    await expect(body.read(-1)).rejects.toThrow('E_INVALID_LENGTH');
  });

  test('cannot be written to', () => {
    const body = make();
    expect([body.isReadable(), body.isSeekable(), body.isWritable()]).toEqual([true, true, false]);
    expect(() => body.write('a')).toThrow('E_BODY_READ_ONLY');
    expect(body.getMetadata()).toEqual({ seekable: true, eof: false, mode: 'r' });
    expect([body.getMetadata('mode'), body.getMetadata('other')]).toEqual(['r', null]);
  });

  test('is unusable once detached or closed', async () => {
    const [detached, closed] = [make(), make()];
    await detached.read(1);
    expect(await text(detached.detach()!)).toBe('abcdéf');
    closed.close();
    for (const body of [detached, closed]) {
      expect([body.isReadable(), body.isSeekable(), body.getSize(), body.detach()]).toEqual([
        false,
        false,
        null,
        null,
      ]);
      await expect(body.read(1)).rejects.toThrow('E_BODY_CLOSED');
      await expect(body.text()).rejects.toThrow('E_BODY_CLOSED');
    }
  });
});

describe.each([
  ['an async iterable', pieces],
  ['a Node stream', () => Readable.from(pieces())],
  ['a web stream', () => new Blob(['abc', 'déf']).stream()],
])('a body of %s', (_, source) => {
  test('passes once, and says so', async () => {
    const body = MessageBody.from(source());
    expect([body.getSize(), body.isSeekable()]).toEqual([null, false]);
    expect([String(await body.read(3)), await body.getContents(), body.eof()]).toEqual(['abc', 'déf', true]);
    await expect(body.rewind()).rejects.toThrow('E_BODY_NOT_SEEKABLE');
    await expect(body.text()).rejects.toThrow('E_BODY_CONSUMED');
  });

  test('is kept once it has been read whole', async () => {
    const body = MessageBody.from(source());
    expect(await Promise.all([body.text(), body.text()])).toEqual(['abcdéf', 'abcdéf']);
    expect([await text(body.stream()), body.getSize()]).toEqual(['abcdéf', 7]);
  });
});

test('the size counts bytes', () => {
  expect(MessageBody.from('é').getSize()).toBe(2);
  expect([MessageBody.from().getSize(), MessageBody.from().eof()]).toEqual([0, true]);
});

test('closing a body closes its stream', () => {
  const stream = Readable.from(['a']);
  MessageBody.from(stream).close();
  expect(stream.destroyed).toBe(true);
});

test('a failing source fails its reader', async () => {
  const stream = new Readable().destroy(new Error('The disk is gone.'));
  await expect(MessageBody.from(stream).text()).rejects.toThrow('The disk is gone.');
});

test('data is no body, and the error says what to use', () => {
  expect(() => MessageBody.from({ a: 1 } as any)).toThrow('HttpResponse.json()');
});
