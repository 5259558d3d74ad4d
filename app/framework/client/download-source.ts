import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { StreamSource } from '../http/body/body-source.js';
import type { HttpRequest } from '../http/http-request.js';
import { formatBytes } from '../http/incoming/limits.js';
import type { Deadline } from './deadline.js';
import { HttpClientError } from './errors.js';

export interface Download {
  request: HttpRequest;
  deadline: Deadline;
  maxSize: number;
}

/** A response's body: of any size as a stream, but of `maxSize` at most in memory. */
export class DownloadSource extends StreamSource {
  readonly #stream: DownloadStream;

  constructor(body: ReadableStream<Uint8Array>, download: Download) {
    const stream = new DownloadStream(body, download);
    super(stream);
    this.#stream = stream;
  }

  override bytes(): Promise<Buffer> {
    if (!this.#stream.readableDidRead) this.#stream.buffering = true;
    return super.bytes();
  }
}

class DownloadStream extends Readable {
  buffering = false;
  #size = 0;
  readonly #reader;

  constructor(
    body: ReadableStream<Uint8Array>,
    private readonly download: Download,
  ) {
    super();
    this.#reader = body.getReader();
  }

  override _read(): void {
    const { deadline } = this.download;
    deadline.start();
    this.#reader.read().then(
      ({ value }) => this.#receive(value),
      (error: unknown) => this.destroy(deadline.explain(error) as Error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.download.deadline.end();
    done(error);
  }

  #receive(chunk: Uint8Array | undefined): void {
    const { request, deadline, maxSize } = this.download;
    // A stream's clock runs only while it waits for the server, never while it waits for its reader.
    if (!this.buffering) deadline.stop();
    this.#size += chunk?.length ?? 0;
    if (this.buffering && this.#size > maxSize) {
      const problem = `was answered with more than ${formatBytes(maxSize)} (maxSize). Raise it, or stream the body.`;
      this.destroy(new HttpClientError('E_RESPONSE_TOO_LARGE', request, problem));
    } else {
      this.push(chunk ?? null);
    }
  }
}
