import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FetchClient, Transport } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { folderWith } from '../../harness.js';
import { remote } from '../remote.js';

const SHA_OF_ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const download = (uri: string, maxSize?: number) =>
  Transport.download(new FetchClient()).send({ method: 'GET', uri }, { maxSize });

test('a download past maxSize is saved, and knows its type, size and hash', async () => {
  const { url } = await remote((response) =>
    response.setHeader('Content-Type', 'text/csv; charset=utf-8').end('abc'),
  );
  const file = await download(`${url}/files/k%C3%B6ln.csv?a=1`, 1);
  const path = join(folderWith(), 'new', 'saved');
  await file.saveTo(path);
  expect(file).toMatchObject({ name: 'köln.csv', type: 'text/csv', size: 3 });
  expect([readFileSync(path, 'utf8'), await file.hash()]).toEqual(['abc', SHA_OF_ABC]);
});

test('asking for the hash first does not use up the content', async () => {
  const file = await download((await remote((response) => response.end('abc'))).url);
  expect(await file.hash()).toBe(SHA_OF_ABC);
  expect(String(Buffer.concat(await file.stream().toArray()))).toBe('abc');
});

test.each([
  [`attachment; filename="x.pdf"; filename*=UTF-8''%E6%9D%B1%E4%BA%AC.pdf`, '東京.pdf'],
  [Buffer.from('attachment; filename="東京.pdf"').toString('latin1'), '東京.pdf'],
  ['attachment; filename=annual report.pdf', 'annual report.pdf'],
  ['attachment; filename="../../.profile"', 'profile'],
  ['attachment; filename=".."', 'download'],
  ['inline', 'download'],
])('%s is named %s', async (header, name) => {
  const { url } = await remote((response) => response.setHeader('Content-Disposition', header).end());
  expect((await download(url)).name).toBe(name);
});

test('a download that breaks leaves the earlier file, and has no hash', async () => {
  let cut = () => {};
  const { url } = await remote((response) => {
    cut = () => void response.destroy();
    response.write('half');
  });
  const folder = folderWith({ saved: 'earlier' });
  const file = await download(url);
  cut();
  await expect(file.saveTo(join(folder, 'saved'))).rejects.toThrow('E_CONNECTION_FAILED');
  await expect(file.hash()).rejects.toThrow('E_CONNECTION_FAILED');
  expect([readdirSync(folder), readFileSync(join(folder, 'saved'), 'utf8')]).toEqual([['saved'], 'earlier']);
});
