import { isAscii, isUtf8 } from 'node:buffer';
import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline as connect, Transform, type Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import contentDisposition from 'content-disposition';
import type { MessageBody } from '../../http/body/message-body.js';
import { percentDecode } from '../../http/text/percent-encoding.js';
import type { RoundTrip } from '../errors.js';

/** A download that is still on its way. Read it, save it or close it. */
export class BinaryFile {
  /** From Content-Disposition, else from the address. It has no folder, but the other server chose it. */
  readonly name: string;
  readonly type: string;
  /** In bytes, or `null` where the server did not say. */
  readonly size: number | null;
  readonly #body: MessageBody;
  #hash: Promise<string> | undefined;

  /** @internal */
  constructor({ request, response }: RoundTrip) {
    const length = response.getHeaderLine('Content-Length');
    const inAddress = percentDecode(request.getUri().getPath()).toString();
    this.#body = response.getBody();
    this.name = safeName(filenameIn(response.getHeaderLine('Content-Disposition')) ?? inAddress);
    this.type = response.getMediaType() || 'application/octet-stream';
    this.size = /^\d+$/.test(length) ? Number(length) : this.#body.getSize();
  }

  /** The content, once, at any size. */
  stream(): Readable {
    const hash = createHash('sha256');
    const hashing = new Transform({
      transform(chunk: Buffer, _encoding, done): void {
        hash.update(chunk);
        done(null, chunk);
      },
    });
    const stream = connect(this.#body.stream(), hashing, () => {});
    this.#hash ??= finished(stream).then(() => hash.digest('hex'));
    // The stream's reader gets the error, and nobody may ever ask for the hash.
    this.#hash.catch(() => {});
    return stream;
  }

  /** The content in memory, up to the client's `maxSize`. */
  bytes(): Promise<Buffer> {
    return this.#body.bytes();
  }

  /** The SHA-256 in hex. After `stream()` or `saveTo()` it is of the bytes that passed; before, it calls `bytes()`. */
  hash(): Promise<string> {
    return (this.#hash ??= this.bytes().then((bytes) => createHash('sha256').update(bytes).digest('hex')));
  }

  /** Streams the content to `path`, creating folders as needed. A download that fails leaves `path` as it was. */
  async saveTo(path: string): Promise<void> {
    const partial = `${path}.${randomUUID().slice(0, 8)}.part`;
    try {
      await mkdir(dirname(path), { recursive: true });
      await pipeline(this.stream(), createWriteStream(partial));
      await rename(partial, path);
    } catch (error) {
      this.close();
      await rm(partial, { force: true }).catch(() => {});
      throw error;
    }
  }

  /** Gives up the download. */
  close(): void {
    this.#body.close();
  }
}

function filenameIn(header: string): string | undefined {
  // Many servers send raw UTF-8, or a name with spaces and no quotes. The library refuses both.
  const loose = /\bfilename\s*=\s*(?:"([^"]*)|([^;]*))/i.exec(header);
  const bytes = Buffer.from(loose?.[1] ?? loose?.[2] ?? '', 'latin1');
  if (!/filename\*/i.test(header) && !isAscii(bytes) && isUtf8(bytes)) return bytes.toString();
  try {
    return contentDisposition.parse(header).parameters.filename || undefined;
  } catch {
    return bytes.toString('latin1') || undefined;
  }
}

function safeName(name: string): string {
  const last = name.split(/[/\\]/).at(-1)!;
  return (
    last
      .replaceAll(/[\p{Cc}\p{Bidi_Control}:]/gu, '_')
      .replace(/^[.\s]+/, '')
      .trimEnd() || 'download'
  );
}
