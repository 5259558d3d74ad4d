import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { MessageBody, UploadedFile, type ServerRequest } from 'plinth-mvc';
import { discoverFields, readRecords, type XmlSource } from 'plinth-mvc/xml';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, serve } from '../harness.js';
import { endless, failure, JOBS, read, RECORDS } from './support.js';

const fileWith = (content: string | Buffer) => join(folderWith({ export: content }), 'export');

async function serverWith(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/jobs?key=secret`);
}

test.each<[string, (bytes: Buffer) => XmlSource, boolean]>([
  ['a path', fileWith, true],
  ['an upload', (bytes) => new UploadedFile({ path: fileWith(bytes), size: bytes.length }), true],
  ['a message body', (bytes) => MessageBody.from(bytes), true],
  ['bytes', (bytes) => new Uint8Array(bytes), true],
  ['a Node stream', (bytes) => createReadStream(fileWith(bytes)), false],
  ['a web stream', (bytes) => new Blob([bytes]).stream(), false],
])('%s is a source', async (_, sourceOf, hasSize) => {
  for (const bytes of [Buffer.from(JOBS), gzipSync(JOBS)]) {
    const onProgress = vi.fn();
    expect(await read(sourceOf(bytes), { onProgress })).toEqual(RECORDS);
    expect(onProgress.mock.lastCall![0].totalBytes).toBe(hasSize ? bytes.length : null);
  }
});

test('strings are already decoded, whatever they declare', async () => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><job a="é😀"/>';
  for (const source of [MessageBody.from(xml), Readable.from(xml.split(''))])
    expect(await read(source)).toEqual([{ '@a': 'é😀' }]);
});

test('an upload can be surveyed and then read', async () => {
  const { http } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => {
      r.post('/', async (request) => {
        const file = (await request.getUploadedFiles()).file as UploadedFile;
        return read(file, { record: (await discoverFields(file)).record! });
      });
    }),
  );
  expect((await http.post('/').attach('file', gzipSync(JOBS), 'jobs.gz')).body.data).toEqual(RECORDS);
});

test("a request's body is read in the charset that the request names", async () => {
  const { http } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => void r.post('/', (request) => read(request.getBody()))),
  );
  const response = await http.post('/').type('text/xml; charset=latin1').send(Buffer.from(JOBS, 'latin1'));
  expect(response.body.data).toEqual(RECORDS);
});

test('a streaming route reads a body past the usual limit', async () => {
  const count = async (request: ServerRequest) => (await read(request.getBody())).length;
  const { http } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => void r.post('/', count, { stream: true })),
  );
  const xml = `<jobs>${`<job>${'x'.repeat(1000)}</job>`.repeat(2000)}</jobs>`;
  expect((await http.post('/').type('text/xml').send(xml)).body.data).toBe(2000);
});

test.each<[string, (stream: Readable) => XmlSource]>([
  ['a Node stream', (stream) => stream],
  ['a web stream', (stream) => Readable.toWeb(stream)],
  ['a message body', (stream) => MessageBody.from(stream)],
])('%s is closed when the loop is left, and after a fault', async (_, wrap) => {
  const [left, faulty] = [Readable.from(endless().source), Readable.from(endless('<<').source)];
  for await (const _ of readRecords(wrap(left), { record: 'job' })) break;
  await failure(wrap(faulty));
  await vi.waitFor(() => expect([left.destroyed, faulty.destroyed]).toEqual([true, true]));
});

test("a source's own error comes through as it is", async () => {
  const error = new Error('The disk failed.');
  async function* failing() {
    yield gzipSync(JOBS).subarray(0, 40);
    throw error;
  }
  await expect(read(failing())).rejects.toBe(error);
  await expect(read(join(folderWith(), 'missing.xml'))).rejects.toMatchObject({ code: 'ENOENT' });
});

test('what is no source is refused with the fix', async () => {
  await expect(read(JOBS)).rejects.toThrow('XML as Buffer.from(text)');
  await expect(read(folderWith())).rejects.toThrow('is a folder');
  await expect(read(pathToFileURL(fileWith(JOBS)))).rejects.toThrow('fileURLToPath()');
  await expect(read(undefined as never)).rejects.toThrow('The source must be');
  await expect(read(Readable.from([{}]))).rejects.toThrow('must give bytes or strings');
});

describe('a URL', () => {
  test('is fetched as an object, and never as a string', async () => {
    const requests: unknown[] = [];
    const url = await serverWith(
      (request, response) => void (requests.push(request.url), response.end(JOBS)),
    );
    await expect(read(url.href)).rejects.toThrow('A string is a path.');
    expect(requests).toEqual([]);

    const onProgress = vi.fn();
    expect(await read(url, { onProgress })).toEqual(RECORDS);
    expect(requests).toEqual(['/jobs?key=secret']);
    expect(onProgress.mock.lastCall![0].totalBytes).toBe(Buffer.byteLength(JOBS));
  });

  test('may answer with a charset and a content encoding', async () => {
    const url = await serverWith((_, response) => {
      response
        .setHeader('Content-Type', 'text/xml; charset=iso-8859-1')
        .setHeader('Content-Encoding', 'gzip');
      response.end(gzipSync(Buffer.from(JOBS, 'latin1')));
    });
    const onProgress = vi.fn();
    expect(await read(url, { onProgress })).toEqual(RECORDS);
    expect(onProgress.mock.lastCall![0].totalBytes).toBeNull();
  });

  test('sends its credentials, and shows neither them nor its query in an error', async () => {
    let sent;
    const url = await serverWith((request, response) => {
      sent = request.headers.authorization;
      response.writeHead(403).end(JOBS);
    });
    Object.assign(url, { username: 'ann', password: 'p@ss' });
    expect(await failure(url)).toMatchObject({
      code: 'download_failed',
      message: `The download of ${url.origin}/jobs failed: the server answered 403.`,
    });
    expect(sent).toBe(`Basic ${btoa('ann:p@ss')}`);
  });

  test('that breaks off is an error with its position', async () => {
    let cut!: () => void;
    const url = await serverWith((_, response) => {
      response.write('<jobs>\n<job id="1"/>');
      cut = () => response.destroy();
    });
    const records = readRecords(url, { record: 'job' });
    await records.next();
    cut();
    await expect(records.next()).rejects.toMatchObject({ code: 'download_failed', position: { line: 2 } });
  });

  test('is disconnected when the loop is left, or aborted before the answer', async () => {
    const [controller, closed] = [new AbortController(), vi.fn()];
    const answering = await serverWith((_, response) => void response.on('close', closed).write('<a><job/>'));
    for await (const _ of readRecords(answering, { record: 'job' })) break;

    const silent = await serverWith((_, response) => (response.on('close', closed), controller.abort()));
    await expect(read(silent, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
    await vi.waitFor(() => expect(closed).toHaveBeenCalledTimes(2), 10_000);
  });
});
