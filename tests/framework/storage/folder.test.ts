import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { storeUpload } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { describeStorage } from './contract.js';
import { failingAfter, storageApp, uploadOf } from './storages.js';

describeStorage('a folder', () => ({}));

test('files that storeUpload() and moveTo() left in the directory open by their paths', async () => {
  const { directory, textOf } = await storageApp();
  const { name } = await storeUpload(uploadOf('cover'), {
    directory: join(directory, 'uploads'),
    types: ['*/*'],
  });
  await uploadOf('<a/>').moveTo(join(directory, 'imports', '7.upload'));
  expect([await textOf(`uploads/${name}`), await textOf('imports/7.upload')]).toEqual(['cover', '<a/>']);
});

test('only the owner may read a file, and a failed write leaves nothing', async () => {
  const { storage, directory } = await storageApp();
  await storage.put('uploads/a.txt', 'a');
  await expect(storage.put('uploads/b.txt', failingAfter(10))).rejects.toThrow('The source broke.');
  expect(readdirSync(join(directory, 'uploads'))).toEqual(['a.txt']);
  expect(statSync(join(directory, 'uploads/a.txt')).mode & 0o077).toBe(0);
});

test('a link inside a folder leads nowhere', async () => {
  const directory = folderWith({ 'app.sqlite': 'rows', 'uploads/a.txt': '' });
  symlinkSync(directory, join(directory, 'uploads/up'));
  symlinkSync(join(directory, 'app.sqlite'), join(directory, 'uploads/link.txt'));
  const { storage, get } = await storageApp({ directory });
  for (const key of ['uploads/up/app.sqlite', 'uploads/link.txt']) {
    expect([await storage.stat(key), (await get(key)).status]).toEqual([undefined, 404]);
  }
  await expect(storage.put('uploads/up/app.sqlite', 'x')).rejects.toThrow('is a link');
  await storage.delete('uploads/up/app.sqlite');
  await storage.put('uploads/link.txt', 'x');
  expect(readFileSync(join(directory, 'app.sqlite'), 'utf8')).toBe('rows');
});

test('a named folder may itself be a link to another disk', async () => {
  const [directory, disk] = [folderWith(), folderWith()];
  symlinkSync(disk, join(directory, 'videos'));
  const { storage } = await storageApp({ directory, folders: ['videos'] });
  await storage.put('videos/a.mp4', 'a');
  expect(readdirSync(disk)).toEqual(['a.mp4']);
  await expect(storage.stat('uploads/a.mp4')).rejects.toThrow('one of the folders videos');
});
