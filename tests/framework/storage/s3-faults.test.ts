import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { discoverFields } from 'plinth-mvc/xml';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MIB, storageApp } from './storages.js';

const KEY = 'uploads/a.txt';
const FILE = { ETag: '"1"', 'Content-Length': 10 };
const errorOf = (code: string) => `<Error><Code>${code}</Code></Error>`;

/** A storage whose service fails in ways that a real one cannot be made to. */
async function withService(
  answer: (request: IncomingMessage, response: ServerResponse) => unknown,
  timeout?: number,
) {
  const seen: string[] = [];
  const server = createServer((request, response) => {
    seen.push(`${request.method} ${request.url!.replace(`/files/${KEY}`, '')}`.trim());
    request.resume().on('end', () => answer(request, response));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `s3+http://key:hush@127.0.0.1:${(server.address() as AddressInfo).port}/files`;
  return { ...(await storageApp({ url, timeout })), seen };
}

test('a passing fault is tried again', async () => {
  let count = 0;
  const { storage, seen } = await withService((_, response) => {
    if (++count === 1) response.destroy();
    else response.writeHead(count === 2 ? 503 : 200).end();
  });
  await storage.put(KEY, 'a');
  expect(seen).toEqual(['PUT', 'PUT', 'PUT']);
});

test('an outage is a 503, whose log has no secret', async () => {
  const { get, logs } = await withService((_, response) => response.destroy());
  const response = await get(KEY);
  expect([response.status, response.headers.get('Retry-After')]).toEqual([503, '5']);
  expect(JSON.stringify(logs)).toContain('STORAGE_URL');
  expect(JSON.stringify(logs)).not.toContain('hush');
});

test('a service that falls silent is given up, before its answer and within it', async () => {
  const silent = await withService(() => {}, 50);
  await expect(silent.storage.delete(KEY)).rejects.toMatchObject({ status: 503 });
  const stalled = await withService((request, response) => {
    response.writeHead(200, { ...FILE, 'Content-Range': 'bytes 0-9/10' }).flushHeaders();
    if (request.method === 'HEAD') response.end();
  }, 300);
  const body = await stalled.storage.read(KEY);
  await expect(discoverFields(body, { recover: true })).rejects.toMatchObject({ status: 503 });
});

test('an answer that never ends is given up', async () => {
  const { storage } = await withService((_, response) => {
    const timer = setInterval(() => response.write(' '), 2);
    response.on('close', () => clearInterval(timer));
  }, 30);
  await expect(storage.put(KEY, 'a')).rejects.toMatchObject({ status: 503 });
});

test('a reader may pause for longer than the timeout', async () => {
  const size = 4 * MIB;
  const { storage, seen } = await withService(
    (_, response) => response.writeHead(200, { ...FILE, 'Content-Length': size }).end(Buffer.alloc(size)),
    500,
  );
  let read = 0;
  for await (const chunk of await storage.read(KEY)) {
    if (read === 0) await setTimeout(700);
    read += chunk.length;
  }
  expect([read, seen]).toEqual([size, ['HEAD', 'GET']]);
});

test.each([
  ['"1"', '0123456789'],
  ['"2"', expect.stringContaining('was replaced')],
])('a download that is cut goes on if the tag is still "1": %s', async (ETag, outcome) => {
  const { textOf } = await withService(({ method, headers }, response) => {
    const start = Number(/\d+/.exec(headers.range ?? '')?.[0] ?? NaN);
    if (start >= 0)
      response
        .writeHead(206, { ETag, 'Content-Range': `bytes ${start}-9/10` })
        .end('0123456789'.slice(start));
    else if (method === 'HEAD') response.writeHead(200, FILE).end();
    else response.writeHead(200, FILE).write('0123', () => response.destroy());
  });
  expect(await textOf(KEY).catch(String)).toEqual(outcome);
});

test('a visitor who leaves ends the download from the service', async () => {
  let isOpen = true;
  const { get } = await withService(({ method }, response) => {
    response.writeHead(200, { ...FILE, 'Content-Length': 64 * MIB });
    if (method === 'GET') response.socket!.on('close', () => (isOpen = false));
    response.end(Buffer.alloc(64 * MIB));
  });
  await (await get(KEY)).body!.cancel();
  await vi.waitFor(() => expect(isOpen).toBe(false), 5000);
});

test.each([`\n \n${errorOf('InternalError')}`, '\n \n'])(
  'a 200 that ends in %j fails, and the parts are dropped',
  async (last) => {
    const { storage, seen } = await withService(({ method, url }, response) => {
      response.setHeader('ETag', '"1"');
      if (method !== 'POST') response.end();
      else response.end(url!.includes('uploads=') ? '<R><UploadId>a&amp;b</UploadId></R>' : last);
    });
    await expect(storage.put(KEY, Buffer.alloc(9 * MIB))).rejects.toMatchObject({ status: 503 });
    expect(seen.at(-1)).toBe('DELETE ?uploadId=a%26b');
  },
);

test('a redirect is reported, and not followed', async () => {
  const { storage, seen } = await withService((_, response) =>
    response.writeHead(301, { Location: '/elsewhere' }).end(errorOf('PermanentRedirect')),
  );
  await expect(storage.stat(KEY)).rejects.toThrow(/E_STORAGE_REFUSED.*PermanentRedirect/);
  expect(seen).toEqual(['HEAD', 'GET']);
});
