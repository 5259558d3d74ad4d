import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FileSource } from './body/body-source.js';
import { charsetOfBom } from './charset.js';
import { PayloadTooLargeError, UnsupportedMediaTypeError } from './http-error.js';
import { formatBytes } from './limits.js';
import type { UploadedFile } from './uploaded-file.js';

export interface UploadRules {
  /** Accepted media types, judged by content. `image/*` takes a whole family; text is `text/plain`. */
  types: readonly string[];
  /** In bytes. Default: only `limits.fileSize` applies. */
  maxSize?: number;
}

export interface StoredUpload {
  /** A random name with the extension that fits the content. */
  name: string;
  path: string;
  type: string;
  size: number;
}

interface FileKind {
  mime: string;
  ext: string;
}

/**
 * Checks an upload's size (413) and its type by content (415), then moves it under a generated name.
 *
 * @example const { name } = await storeUpload(file, { directory: 'var/uploads', types: ['image/png'] });
 */
export async function storeUpload(
  file: UploadedFile,
  { directory, ...rules }: UploadRules & { directory: string },
): Promise<StoredUpload> {
  const kind = await checkUpload(file, rules);
  const name = `${randomUUID()}.${kind.ext}`;
  const path = join(directory, name);
  await file.moveTo(path);
  return { name, path, type: kind.mime, size: (await stat(path)).size };
}

export async function checkUpload(
  file: UploadedFile,
  { types, maxSize = Infinity }: UploadRules,
): Promise<FileKind> {
  const { source } = file.getStream();
  const { path } = source as FileSource;
  if ((await stat(path)).size > maxSize) {
    throw new PayloadTooLargeError(`The file is larger than ${formatBytes(maxSize)}.`, {
      code: 'file_too_large',
    });
  }
  const { fileTypeFromFile } = await import('file-type');
  const kind = (await fileTypeFromFile(path).catch(() => undefined)) ?? (await unsignedKind(file));
  if (types.some((type) => type === kind.mime || type === kind.mime.replace(/\/.*/, '/*'))) return kind;
  throw new UnsupportedMediaTypeError(`The file must be of type ${types.join(', ')}.`, { code: 'file_type' });
}

/** For a file with no known signature: text has no control characters. */
async function unsignedKind(file: UploadedFile): Promise<FileKind> {
  const body = file.getStream();
  const start = await body.read(4096);
  body.close();
  const isText =
    charsetOfBom(start) !== undefined || start.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13));
  return isText ? { mime: 'text/plain', ext: 'txt' } : { mime: 'application/octet-stream', ext: 'bin' };
}
