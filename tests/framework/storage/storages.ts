import { join } from 'node:path';
import { UploadedFile } from 'plinth-mvc';
import { provideStorage, Storage, type FileResponseOptions, type StorageOptions } from 'plinth-mvc/storage';
import { folderWith, serve } from '../harness.js';

export const MIB = 1024 ** 2;

/** An app that serves the key `?key=` at /file, and its storage. */
export async function storageApp(options: Partial<StorageOptions> = {}, sent: FileResponseOptions = {}) {
  const directory = options.directory ?? folderWith();
  const served = await serve(
    (app) =>
      app.get('/file', (request) => storage.response(request, request.getQueryParams().key as string, sent)),
    { providers: [provideStorage({ ...options, directory })] },
  );
  const storage: Storage = served.app.container.resolve(Storage);
  const get = (key: string, headers = {}, method = 'GET') =>
    fetch(`${served.url}/file?key=${encodeURIComponent(key)}`, { method, headers });
  const textOf = async (key: string, range = {}) => (await storage.read(key, range)).text();
  return { ...served, storage, directory, get, textOf };
}

export function uploadOf(content: string | Uint8Array) {
  return new UploadedFile({
    path: join(folderWith({ upload: content }), 'upload'),
    clientFilename: 'x.html',
  });
}

export async function* failingAfter(size: number) {
  yield Buffer.alloc(size);
  throw new Error('The source broke.');
}
