import { MessageBody, type BodyInit } from '../http/body/message-body.js';
import { PayloadTooLargeError, UnsupportedMediaTypeError } from '../http/http-error.js';
import { choicesPhrase, sizePhrase } from '../http/text/phrases.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { PlinthError } from '../plinth-error.js';
import { phrase, type Phrase } from '../wording/wording.js';

export interface ImageOptions {
  /** The most pixels across. An image is never enlarged. */
  width?: number;
  /** The most pixels down. */
  height?: number;
  /** `inside`, the default, keeps the whole image. `cover` crops it to fill the width and the height. */
  fit?: 'inside' | 'cover';
  /** Default: the image's own. */
  format?: 'jpeg' | 'png' | 'webp' | 'gif' | 'avif';
  /** The most pixels that the source may have. Default 64 million. */
  maxPixels?: number;
}

export interface ResizedImage {
  bytes: Buffer;
  type: string;
  extension: string;
  width: number;
  height: number;
}

type Format = NonNullable<ImageOptions['format']>;

const FORMATS: readonly Format[] = ['jpeg', 'png', 'webp', 'gif', 'avif'];
const MOST_BYTES = 64 * 1024 ** 2;

/**
 * Turns an image upright, makes it fit, and strips its metadata, such as where it was taken. It needs the package
 * `sharp`. Throws a 415 for what is no image, SVG included, and a 413 for one that is too large.
 *
 * @example const { bytes, extension } = await resizeImage(await storage.read(key), { width: 200 });
 */
export async function resizeImage(
  source: Exclude<BodyInit, string> | UploadedFile,
  { width, height, fit = 'inside', format, maxPixels = 64_000_000 }: ImageOptions = {},
): Promise<ResizedImage> {
  const { default: sharp } = await import('sharp').catch((cause: unknown) => {
    throw new PlinthError('E_MISSING_PACKAGE', 'Resizing an image needs sharp. Run: npm install sharp', {
      cause,
    });
  });
  const input = await bytesOf(source instanceof UploadedFile ? source.getStream() : MessageBody.from(source));
  const own = await formatOf(input);
  const target = format ?? own;
  const image = sharp(input, { limitInputPixels: maxPixels, failOn: 'error' })
    .autoOrient()
    .resize({ width, height, fit, withoutEnlargement: true })
    .toFormat(target);

  const found = await sharp(input, { limitInputPixels: false }).metadata().catch(refuseDamaged);
  if (found.width * found.height > maxPixels)
    throw tooLarge(phrase('upload.tooManyPixels', { limit: maxPixels }));
  const { data, info } = await image.toBuffer({ resolveWithObject: true }).catch(refuseDamaged);
  const extension = target === 'jpeg' ? 'jpg' : target;
  return { bytes: data, type: `image/${target}`, extension, width: info.width, height: info.height };
}

async function bytesOf(body: MessageBody): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MOST_BYTES) throw tooLarge(phrase('upload.tooLarge', { size: sizePhrase(MOST_BYTES) }));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** It goes by the signature, since sharp would parse an SVG only to say what it is. */
async function formatOf(input: Buffer): Promise<Format> {
  const { fileTypeFromBuffer } = await import('file-type');
  const found = await fileTypeFromBuffer(input).catch(() => undefined);
  const format = FORMATS.find((name) => `image/${name}` === found?.mime.replace('apng', 'png'));
  if (format) return format;
  const types = choicesPhrase(FORMATS.map((name) => `image/${name}`));
  throw new UnsupportedMediaTypeError(phrase('upload.wrongType', { types }), { code: 'file_type' });
}

function refuseDamaged(cause: unknown): never {
  throw new UnsupportedMediaTypeError(phrase('upload.damagedImage'), { code: 'file_type', cause });
}

function tooLarge(message: Phrase): Error {
  return new PayloadTooLargeError(message, { code: 'file_too_large' });
}
