import { resolve } from 'node:path';
import { provide, type Provider } from '../container/provider.js';
import { PlinthError } from '../plinth-error.js';
import { FolderStore } from './folder-store.js';
import { assertFolders } from './keys.js';
import { S3Client } from './s3-client.js';
import { S3Store } from './s3-store.js';
import { parseS3Url } from './s3-url.js';
import { Storage } from './storage.js';
import type { Store } from './store.js';

export interface StorageOptions {
  /** `s3://key:secret@host/bucket/prefix?region=eu-west-1`. Without it, files are kept in `directory`. */
  url?: string | undefined;
  directory: string;
  /** What a key may start with. Nothing else in the directory or the bucket can be reached. Default: `uploads` and `imports`. */
  folders?: readonly string[];
  /** Milliseconds that the S3 service may be silent. Default 15,000. */
  timeout?: number;
}

const LONGEST_TIMEOUT = 3_600_000;

class ProvidedStorage extends Storage {
  constructor(
    protected readonly store: Store,
    protected readonly folders: readonly string[],
  ) {
    super();
  }
}

/**
 * Provides `Storage`. It touches neither the disk nor the service until a file is asked for.
 *
 * @example provideStorage({ url: env.STORAGE_URL, directory: env.DATA_DIR })
 */
export function provideStorage(options: StorageOptions): Provider {
  const { url, directory, folders = ['uploads', 'imports'], timeout = 15_000 } = options;
  assertFolders(folders);
  if (!(timeout >= 1 && timeout <= LONGEST_TIMEOUT)) {
    throw new PlinthError(
      'E_INVALID_OPTION',
      `The storage's timeout must be from 1 to ${LONGEST_TIMEOUT} milliseconds, not ${timeout}.`,
    );
  }
  const store = url
    ? new S3Store(new S3Client(parseS3Url(url), timeout))
    : new FolderStore(resolve(directory));
  return provide(Storage, { useValue: new ProvidedStorage(store, [...folders]) });
}
