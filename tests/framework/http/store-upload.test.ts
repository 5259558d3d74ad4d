import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { storeUpload, type UploadedFile, type UploadRules } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { file, latin1, MULTIPART, multipart, refusal, serveBodies } from './sending.js';

const PNG = latin1(`\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0crc!\0\0\0\0IDATcrc!`);

async function store(content: string | Buffer, rules: UploadRules) {
  const directory = folderWith();
  const { send } = await serveBodies({}, (r) =>
    r.post('/', async (request) =>
      storeUpload((await request.getUploadedFiles()).f as UploadedFile, { directory, ...rules }),
    ),
  );
  const answer = await send(
    MULTIPART,
    multipart([...file('f', content, 'photo.jpg'), 'Content-Type: image/jpeg']),
  );
  return { ...answer, directory, stored: readdirSync(directory) };
}

test.each(['image/png', 'Image/PNG', 'image/*', '*/*'])(
  '%s takes a PNG, under a name that fits its content',
  async (type) => {
    const { data, directory, stored } = await store(PNG, { types: [type], maxSize: PNG.length });
    expect(stored).toEqual([expect.stringMatching(/^[\da-f-]{36}\.png$/)]);
    expect(data).toEqual({
      name: stored[0],
      path: join(directory, stored[0]!),
      type: 'image/png',
      size: PNG.length,
    });
    expect(readFileSync(data.path)).toEqual(PNG);
  },
);

test('a file over maxSize is a 413', async () => {
  const answer = await store(PNG, { types: ['image/png'], maxSize: PNG.length - 1 });
  expect(answer).toMatchObject({ ...refusal(413, `${PNG.length - 1} bytes`), stored: [] });
});

test.each(['<script>alert(1)</script>', '<svg xmlns="http://www.w3.org/2000/svg"/>', ''])(
  '%j is no image, whatever its name and label say',
  async (content) => {
    expect(await store(content, { types: ['image/*'] })).toMatchObject({
      ...refusal(415, 'image/*'),
      stored: [],
    });
  },
);

test.each([
  ['UTF-8', 'city\r\nKöln\r\n'],
  ['Latin-1', latin1('city\nKöln\n')],
  ['UTF-16', Buffer.from('\uFEFFcity\r\nKöln\r\n', 'utf16le')],
  ['a start that a bitmap has too', 'BMI,age\n22,40\n'],
  ['markup', '<?xml version="1.0"?><a/>'],
])('text with %s is stored as text', async (_, content) => {
  const { data } = await store(content, { types: ['text/plain'] });
  expect(data).toMatchObject({ type: 'text/plain', name: expect.stringMatching(/\.txt$/) });
});

test('unknown bytes are no text, and a known format is not unknown bytes', async () => {
  expect((await store(Buffer.of(1, 2, 3), { types: ['text/plain'] })).status).toBe(415);
  expect((await store(Buffer.of(1, 2, 3), { types: ['application/octet-stream'] })).data.name).toMatch(
    /\.bin$/,
  );
  expect((await store(PNG, { types: ['application/*', 'text/plain'] })).status).toBe(415);
});
