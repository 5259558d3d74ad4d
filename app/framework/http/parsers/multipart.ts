import { isUtf8 } from 'node:buffer';
import { PART_FRAMING, type BodyOwner } from '../body/incoming-body.js';
import { Spool } from '../body/spool.js';
import { isUtf8Label, strictDecoder } from '../charset.js';
import { UnsupportedMediaTypeError } from '../http-error.js';
import { mediaTypeOf, parameterOf } from '../media-type.js';
import { UploadedFile } from '../uploaded-file.js';
import type { Field } from './field-tree.js';
import { malformed, splitParts, type PartHeaders } from './multipart-parts.js';

export interface MultipartForm {
  fields: Field[];
  files: Field<UploadedFile>[];
}

interface Part extends PartHeaders {
  content: Spool;
}

const BOUNDARY = /^[ -~]{1,200}$/;
const UNENCODED = new Set([undefined, '7bit', '8bit', 'binary']);

/**
 * Reads a multipart form within the limits. Its files go to temporary files as they arrive, but not before
 * `atFirstFile` has resolved. That gets the fields so far, as UTF-8, since the form may name its charset later.
 */
export async function readMultipart(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  owner: BodyOwner,
  atFirstFile: (fields: Field[]) => Promise<void>,
): Promise<MultipartForm> {
  const boundary = BOUNDARY.exec(parameterOf(contentType, 'boundary') ?? '')?.[0];
  const parts = await receive(chunks, boundary, owner, atFirstFile);
  const named = await parts.find((part) => part.name === '_charset_' && !isFile(part))?.content.bytes();
  const charset = parameterOf(contentType, 'charset') ?? (named?.toString() || 'utf-8');

  const form: MultipartForm = { fields: [], files: [] };
  for (const part of parts) {
    const name = decodeName(part.name, charset);
    if (!isFile(part)) {
      const decode = strictDecoder(parameterOf(part.type ?? '', 'charset') ?? charset);
      form.fields.push([name, decode(await part.content.bytes())]);
    } else if (isChosen(part) || part.content.size > 0) {
      form.files.push([name, await toUploadedFile(part, charset)]);
    }
  }
  return form;
}

async function receive(
  chunks: AsyncIterable<Buffer>,
  boundary: string | undefined,
  owner: BodyOwner,
  atFirstFile: (fields: Field[]) => Promise<void>,
): Promise<Part[]> {
  const { allowance } = owner;
  const parts: Part[] = [];
  const seen = { files: 0, fieldBytes: 0, fileBytes: 0, allBytes: 0 };

  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (chunk.length > 0 && !boundary) throw malformed('its Content-Type names no usable boundary');
      yield chunk;
      // Long headers, and text before or after the parts, count as body too.
      seen.allBytes += chunk.length;
      allowance.check('body', seen.allBytes - seen.fileBytes - (parts.length + 1) * PART_FRAMING);
    }
  }

  async function countFile(): Promise<void> {
    if (seen.files === 0) await atFirstFile(await looseFieldsOf(parts));
    allowance.check('files', ++seen.files);
  }

  for await (const piece of splitParts(counted(), boundary ?? 'none')) {
    if (Buffer.isBuffer(piece)) {
      const part = parts.at(-1)!;
      if (isFile(part)) {
        if (part.content.size === 0 && !isChosen(part)) await countFile();
        seen.fileBytes += piece.length;
        allowance.check('fileSize', part.content.size + piece.length);
      } else {
        allowance.check('body', (seen.fieldBytes += piece.length));
      }
      await part.content.write(piece);
    } else {
      if (!UNENCODED.has(piece.transferEncoding)) throw unsupportedEncoding(piece);
      const previous = parts.at(-1);
      if (previous && isChosen(previous)) await previous.content.toFile();
      parts.push({ ...piece, content: new Spool(() => owner.temporaryPath()) });
      if (isChosen(piece)) await countFile();
      allowance.check('fields', parts.length - seen.files);
    }
  }
  return parts;
}

function looseFieldsOf(parts: Part[]): Promise<Field[]> {
  const fields = parts.filter((part) => !isFile(part));
  return Promise.all(
    fields.map(
      async ({ name, content }) => [decodeName(name, 'utf-8'), String(await content.bytes())] as const,
    ),
  );
}

function isFile(part: PartHeaders): boolean {
  return (part.extendedFilename ?? part.filename) !== undefined;
}

/** A file input that was left empty still sends a part, with a blank file name. */
function isChosen(part: PartHeaders): boolean {
  return Boolean(part.extendedFilename ?? part.filename);
}

async function toUploadedFile(part: Part, charset: string): Promise<UploadedFile> {
  const filename = part.extendedFilename ?? decodeName(part.filename ?? '', charset);
  return new UploadedFile({
    path: await part.content.toFile(),
    size: part.content.size,
    clientFilename: filename.split(/[\\/]/).at(-1)!,
    clientMediaType: part.type ? mediaTypeOf(part.type) : null,
  });
}

/** Headers have no charset of their own. Where UTF-8 does not fit, older clients mean Latin-1. */
function decodeName(binary: string, charset: string): string {
  const bytes = Buffer.from(binary, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return strictDecoder(isUtf8Label(charset) ? 'latin1' : charset)(bytes);
}

function unsupportedEncoding({ transferEncoding }: PartHeaders): UnsupportedMediaTypeError {
  const message = `Content-Transfer-Encoding "${transferEncoding}" is not supported. Send each part as it is.`;
  return new UnsupportedMediaTypeError(message, { code: 'unsupported_encoding' });
}
