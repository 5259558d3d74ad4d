import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { byteStream } from '../http/body/body-source.js';
import { PlinthError } from '../plinth-error.js';
import { s3Outage, type S3Client } from './s3-client.js';
import { upload } from './s3-upload.js';
import { replaced, type ByteRange, type FileInfo, type OpenFile, type Store } from './store.js';

/** Files in a bucket of any service that speaks S3. */
export class S3Store implements Store {
  constructor(private readonly client: S3Client) {}

  write(key: string, chunks: AsyncIterable<Buffer>): Promise<void> {
    return upload(this.client, key, chunks);
  }

  async stat(key: string): Promise<FileInfo | undefined> {
    const { response, error } = await this.client.send({ method: 'HEAD', key }, ['301', '400', '403', '404']);
    if (!error) return infoOf(response);
    // A HEAD's answer has no reason, and a missing bucket must not pass for a missing file.
    const file = await this.open(key);
    file?.stream.destroy();
    return file?.info;
  }

  async open(key: string, range?: Required<ByteRange>): Promise<OpenFile | undefined> {
    const response = await this.#get(key, range);
    if (!response) return undefined;
    const info = infoOf(response);
    const whole = { start: 0, end: info.size - 1 };
    const stream: Readable = byteStream(
      this.#download(key, response, range ?? whole, () => stream.destroyed),
    );
    return { info, stream: stream.once('close', () => response.destroy()) };
  }

  async delete(key: string): Promise<void> {
    await this.client.send({ method: 'DELETE', key }, ['NoSuchKey']);
  }

  /** A range is past the end only if the version that it was meant for has gone. */
  async #get(key: string, range: Required<ByteRange> | undefined): Promise<IncomingMessage | undefined> {
    const headers = range && { Range: `bytes=${range.start}-${range.end}` };
    const { response, error } = await this.client.send({ method: 'GET', key, headers }, [
      'NoSuchKey',
      'InvalidRange',
    ]);
    if (error) return undefined;
    if (!range || response.headers['content-range']?.startsWith(`bytes ${range.start}-`)) return response;
    response.destroy();
    throw s3Outage(new Error('it did not send the range that was asked for'));
  }

  /** A service hangs up on a slow reader, such as a long import. So a download goes on for as long as it advances. */
  async *#download(
    key: string,
    first: IncomingMessage,
    { start, end }: Required<ByteRange>,
    isClosed: () => boolean,
  ): AsyncGenerator<Buffer> {
    for (let response = first, position = start; ;) {
      const before = position;
      try {
        for await (const chunk of this.client.chunksOf(response)) {
          position += chunk.length;
          yield chunk;
        }
        return;
      } catch (error) {
        if (isClosed()) return;
        if (position === before && response !== first) throw s3Outage(error);
      }
      if (position > end) return;
      const next = await this.#get(key, { start: position, end });
      if (!next || next.headers.etag !== first.headers.etag) {
        next?.destroy();
        throw replaced(key);
      }
      response = next;
    }
  }
}

function infoOf(response: IncomingMessage): FileInfo {
  const {
    etag,
    'content-range': range,
    'content-length': length,
    'last-modified': date = '',
  } = response.headers;
  const size = Number(range?.split('/')[1] ?? length);
  if (etag && Number.isInteger(size)) return { size, modifiedAt: new Date(date), etag };
  response.destroy();
  throw new PlinthError(
    'E_STORAGE_REFUSED',
    "The storage gave no size or no ETag. Is STORAGE_URL's host an S3 service?",
  );
}
