import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { PlinthError } from '../../plinth-error.js';
import { phrase } from '../../wording/wording.js';
import type { FileSource } from '../body/body-source.js';
import { PayloadTooLargeError, UnsupportedMediaTypeError } from '../http-error.js';
import { choicesPhrase, sizePhrase } from '../text/phrases.js';
import { kindAmong, unknownAmong, type FileKind } from './file-kinds.js';
import type { UploadedFile } from './uploaded-file.js';

export interface UploadRules {
  /** Accepted media types, judged by content. `image/*` takes a whole family, and `text/plain` any text. */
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
  return { name, path, type: kind.mime, size: kind.size };
}

export async function checkUpload(
  file: UploadedFile,
  { types, maxSize = Infinity }: UploadRules,
): Promise<FileKind & { size: number }> {
  const { source } = file.getStream();
  const { path } = source as FileSource;
  const { size } = await stat(path);
  if (size > maxSize) {
    throw new PayloadTooLargeError(phrase('upload.tooLarge', { size: sizePhrase(maxSize) }), {
      code: 'file_too_large',
    });
  }
  const kind = await kindAmong(types, file, path);
  if (kind) return { ...kind, size };
  await reportUnknown(types);
  throw new UnsupportedMediaTypeError(phrase('upload.wrongType', { types: choicesPhrase(types) }), {
    code: 'file_type',
  });
}

/** A list that accepts some files keeps working, so there a type that accepts none is only warned of. */
async function reportUnknown(types: readonly string[]): Promise<void> {
  const unknown = await unknownAmong(types);
  if (unknown.length === 0) return;
  const code = 'E_INVALID_UPLOAD_TYPE';
  const message =
    `No upload can match ${unknown.map((type) => `"${type}"`).join(', ')}, since types are judged by content. ` +
    'Give a media type such as image/png. Accept HTML, SVG and other text as text/plain, ' +
    'and a format with no known signature as application/octet-stream.';
  if (unknown.length === types.length) throw new PlinthError(code, message);
  process.emitWarning(message, { code });
}
