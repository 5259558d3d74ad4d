import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { file, JSON_TYPE, MULTIPART, multipart, refusal, serveBodies } from '../sending.js';

const JSON_TEXT = '{"city":"Köln"}';
const as = (coding: string) => ({ headers: { 'Content-Encoding': coding } });

test.each([
  ['gzip', gzipSync(JSON_TEXT)],
  ['X-GZIP', gzipSync(JSON_TEXT)],
  ['gzip', Buffer.concat([gzipSync('{"city":'), gzipSync('"Köln"}')])],
  ['deflate', deflateSync(JSON_TEXT)],
  ['deflate', deflateRawSync(JSON_TEXT)],
  ['br', brotliCompressSync(JSON_TEXT)],
  ['identity', Buffer.from(JSON_TEXT)],
  ['gzip ,, br', brotliCompressSync(gzipSync(JSON_TEXT))],
])('Content-Encoding: %s is inflated', async (coding, bytes) => {
  const { send } = await serveBodies();
  expect((await send(JSON_TYPE, bytes, as(coding))).body).toEqual({ city: 'Köln' });
});

test('a compressed upload is inflated', async () => {
  const { send } = await serveBodies();
  expect((await send(MULTIPART, gzipSync(multipart(file('f', 'x'))), as('gzip'))).files).toEqual({
    f: 'a.txt: x',
  });
});

test('no body is null, whatever its encoding', async () => {
  const { send } = await serveBodies();
  expect((await send(JSON_TYPE, '', as('gzip'))).body).toBeNull();
});

test('the limit counts inflated bytes', async () => {
  const { send } = await serveBodies({ limits: { body: 1000 } });
  expect((await send(JSON_TYPE, gzipSync('1'.padEnd(1000)), as('gzip'))).body).toBe(1);
  expect(await send(JSON_TYPE, gzipSync('1'.padEnd(1001)), as('gzip'))).toMatchObject(
    refusal(413, 'limits.body'),
  );
});

test('a long run of data that inflates to nothing is refused', async () => {
  const { send } = await serveBodies({ limits: { body: 1000 } });
  const nothing = Buffer.concat(Array(1000).fill(gzipSync('')));
  expect(await send(JSON_TYPE, nothing, as('gzip'))).toMatchObject(refusal(413, 'limits.body'));
});

test.each([
  ['gzip', Buffer.from(JSON_TEXT)],
  ['gzip', gzipSync(JSON_TEXT).subarray(0, -4)],
  ['br', brotliCompressSync(JSON_TEXT).subarray(0, -4)],
])('broken %s is a 400', async (coding, bytes) => {
  const { send } = await serveBodies();
  expect(await send(JSON_TYPE, bytes, as(coding))).toMatchObject(refusal(400, `not valid ${coding}`));
});

test.each(['compress', 'constructor', 'gzip, gzip, gzip, gzip'])('%s is a 415', async (coding) => {
  const { send } = await serveBodies();
  expect(await send(JSON_TYPE, '1', as(coding))).toMatchObject(refusal(415, `"${coding}"`));
});
