import { injectable } from 'plinth-mvc';
import { provideStorage, Storage } from 'plinth-mvc/storage';
import { expect, test } from 'vitest';
import { parseS3Url } from '../../../app/framework/storage/s3-url.js';
import { boot } from '../harness.js';

test.each([
  ['s3://k:a%2Fb+@s3.example/files', 'https://s3.example/files/', undefined],
  [
    's3://k:a%2Fb+@s3.example/my.files/shop/live/?region=auto',
    'https://s3.example/my.files/shop/live/',
    'auto',
  ],
  ['s3://k:a%2Fb+@s3.example/files/shop?style=host', 'https://files.s3.example/shop/', undefined],
  ['s3+http://k:a%2Fb+@[::1]:9000/files', 'http://[::1]:9000/files/', undefined],
])('%s is read', (url, base, region) => {
  expect(parseS3Url(url)).toEqual({ base, region, accessKeyId: 'k', secretAccessKey: 'a/b+' });
});

test.each([
  ['https://k:hush@s3.example/files', 'does not start with'],
  ['"s3://k:hush@s3.example/files"', 'does not start with'],
  ['s3://k:hush/hush@s3.example/files', 'ends early'],
  ['s3://k:12?hush@s3.example/files', 'ends early'],
  ['s3://k:hush#@s3.example/files', 'ends early'],
  ['s3://k:hush%@s3.example/files', 'encodes nothing'],
  ['s3://k:${hush}@s3.example/files', 'placeholder'],
  ['s3://k:hush@s3.example:port/files', 'host or its port'],
  ['s3://hush@s3.example/files', 'lacks the key'],
  ['s3://k:hush@s3.example/', 'no bucket'],
  ['s3://k:hush@s3.example/files/../other', 'prefix'],
  ['s3://k:hush@s3.example/files?hush=1', 'option other than'],
  ['s3://k:hush@s3.example/files?region=', 'region is not'],
  ['s3://k:hush@s3.example/files?style=hush', 'neither'],
  ['s3://k:hush@127.0.0.1/files?style=host', 'must be a name'],
])('%s stops the boot, and its secret is not shown', (url, problem) => {
  const start = () => provideStorage({ url, directory: 'var' });
  expect(start).toThrow(problem);
  expect(start).not.toThrow('hush');
});

test.each([{ folders: [] }, { folders: ['..'] }, { folders: [''] }, { timeout: 0 }, { timeout: Infinity }])(
  '%o stops the boot',
  (options) => {
    expect(() => provideStorage({ directory: 'var', ...options })).toThrow('E_INVALID_OPTION');
  },
);

test('a class that needs Storage in an app without it names the provider', async () => {
  @injectable()
  class Covers {
    constructor(readonly storage: Storage) {}
  }
  const { app } = await boot(() => {});
  expect(() => app.container.resolve(Covers)).toThrow('provideStorage()');
});
