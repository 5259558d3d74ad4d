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

const TEXT: FileKind = { mime: 'text/plain', ext: 'txt' };
const UNKNOWN: FileKind = { mime: 'application/octet-stream', ext: 'bin' };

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
  const kind = (await kindsOf(file, path)).find(({ mime }) => types.some((type) => covers(type, mime)));
  if (kind) return kind;
  throw new UnsupportedMediaTypeError(`The file must be of type ${types.join(', ')}.`, { code: 'file_type' });
}

function covers(accepted: string, type: string): boolean {
  return [type, type.replace(/\/.*/, '/*'), '*/*'].includes(accepted.toLowerCase());
}

/** What the content can be taken for, the likeliest first. Text may well start as some signature does. */
async function kindsOf(file: UploadedFile, path: string): Promise<FileKind[]> {
  const body = file.getStream();
  const start = await body.read(4096);
  body.close();
  // The mark of UTF-16 would pass for the start of MPEG audio.
  if ((charsetOfBom(start) ?? 'utf-8') !== 'utf-8') return [TEXT];

  const { fileTypeFromFile } = await import('file-type');
  const signed = await fileTypeFromFile(path).catch(() => undefined);
  const isText = start.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13));
  if (!isText) return [signed ?? UNKNOWN];
  return signed ? [signed, TEXT] : [TEXT];
}
