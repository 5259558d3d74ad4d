import { isUtf8 } from 'node:buffer';
import { phrase } from '../../wording/wording.js';
import { PART_FRAMING, type BodyOwner } from '../body/incoming-body.js';
import { Spool } from '../body/spool.js';
import { UnsupportedMediaTypeError } from '../http-error.js';
import type { RequestLimits } from '../incoming/limits.js';
import { mediaTypeOf, parameterOf } from '../message/media-type.js';
import { isUtf8Label, strictDecoder } from '../text/charset.js';
import { MOST_SKIPPED } from '../uploads/excess-files.js';
import { UploadedFile } from '../uploads/uploaded-file.js';
import type { Field } from './field-tree.js';
import { malformed, splitParts, type PartHeaders } from './multipart-parts.js';

export interface MultipartForm {
  fields: Field[];
  /** Empty if any file was skipped. */
  files: Field<UploadedFile>[];
  /** The size of each file that was sent. */
  sizes: Field<number>[];
  /** The limits that made the reading skip files. */
  exceeded?: RequestLimits | undefined;
  /** Why the form could not be read. `fields` then has those that had arrived whole. */
  failure?: unknown;
}

export interface FileHandling {
  /** No file is written until this resolves. It gets the fields so far, as UTF-8: the charset may be named later. */
  readonly atFirstFile: (fields: Field[]) => Promise<void>;
  /** Whether a file over the limits starts the skipping. Otherwise it ends the reading. */
  readonly skipsExcess: boolean;
  /** Once this is set, files are only measured. */
  isSkipping: boolean;
}

interface Part extends PartHeaders {
  content: Spool;
  size: number;
}

const BOUNDARY = /^[ -~]{1,200}$/;
const UNENCODED = new Set([undefined, '7bit', '8bit', 'binary']);

/** Reads a multipart form within the limits. Its files go to temporary files as they arrive. */
export async function readMultipart(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  owner: BodyOwner,
  handling: FileHandling,
): Promise<MultipartForm> {
  const parts: Part[] = [];
  let hasArrived = false;
  try {
    const boundary = BOUNDARY.exec(parameterOf(contentType, 'boundary') ?? '')?.[0];
    const exceeded = await receive(chunks, boundary, owner, handling, parts);
    hasArrived = true;
    return { ...(await decodeForm(parts, contentType, handling)), exceeded };
  } catch (failure) {
    const fields = await looseFieldsOf(hasArrived ? parts : parts.slice(0, -1)).catch(() => []);
    return { fields, files: [], sizes: [], failure };
  }
}

async function decodeForm(
  parts: Part[],
  contentType: string,
  handling: FileHandling,
): Promise<MultipartForm> {
  const named = await parts.find((part) => part.name === '_charset_' && !isFile(part))?.content.bytes();
  const charset = parameterOf(contentType, 'charset') ?? (named?.toString() || 'utf-8');

  const form: MultipartForm = { fields: [], files: [], sizes: [] };
  for (const part of parts) {
    const name = decodeName(part.name, charset);
    if (!isFile(part)) {
      const decode = strictDecoder(parameterOf(part.type ?? '', 'charset') ?? charset);
      form.fields.push([name, decode(await part.content.bytes())]);
    } else if (isChosen(part) || part.size > 0) {
      form.sizes.push([name, part.size]);
      if (!handling.isSkipping) form.files.push([name, await toUploadedFile(part, charset)]);
    }
  }
  return form;
}

/** Fills `parts`. If a file was over the limits, it gives those. */
async function receive(
  chunks: AsyncIterable<Buffer>,
  boundary: string | undefined,
  owner: BodyOwner,
  handling: FileHandling,
  parts: Part[],
): Promise<RequestLimits | undefined> {
  const { allowance } = owner;
  const seen = { files: 0, fieldBytes: 0, fileBytes: 0, skippedBytes: 0, allBytes: 0 };
  let exceeded: RequestLimits | undefined;

  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (chunk.length > 0 && !boundary) throw malformed(phrase('multipart.noBoundary'));
      yield chunk;
      // Long headers, and text before or after the parts, count as body too.
      seen.allBytes += chunk.length;
      allowance.check('body', seen.allBytes - seen.fileBytes - (parts.length + 1) * PART_FRAMING);
    }
  }

  function check(measure: 'files' | 'fileSize', amount: number): void {
    if (handling.isSkipping) return;
    if (!handling.skipsExcess) return allowance.check(measure, amount);
    if (amount <= allowance.limits[measure]) return;
    handling.isSkipping = true;
    exceeded = allowance.limits;
  }

  async function countFile(): Promise<void> {
    if (seen.files === 0 && !handling.isSkipping) await handling.atFirstFile(await looseFieldsOf(parts));
    check('files', seen.files + 1);
    // A skipped file counts as a field, so that their number has a bound too.
    if (!handling.isSkipping) seen.files++;
  }

  for await (const piece of splitParts(counted(), boundary ?? 'none')) {
    if (Buffer.isBuffer(piece)) {
      const part = parts.at(-1)!;
      if (isFile(part)) {
        if (part.size === 0 && !isChosen(part)) await countFile();
        seen.fileBytes += piece.length;
        check('fileSize', part.size + piece.length);
      } else {
        allowance.check('body', (seen.fieldBytes += piece.length));
      }
      part.size += piece.length;
      if (!isFile(part) || !handling.isSkipping) await part.content.write(piece);
      else if ((seen.skippedBytes += piece.length) > MOST_SKIPPED) throw allowance.refusal('fileSize');
    } else {
      const previous = parts.at(-1);
      parts.push({ ...piece, content: new Spool(() => owner.temporaryPath()), size: 0 });
      if (!UNENCODED.has(piece.transferEncoding)) throw unsupportedEncoding(piece);
      if (previous && isChosen(previous) && !handling.isSkipping) await previous.content.toFile();
      if (isChosen(piece)) await countFile();
      allowance.check('fields', parts.length - seen.files);
    }
  }
  return exceeded;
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
  const message = phrase('multipart.unsupportedEncoding', { encoding: transferEncoding });
  return new UnsupportedMediaTypeError(message, { code: 'unsupported_encoding' });
}
