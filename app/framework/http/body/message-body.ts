import { Readable } from 'node:stream';
import { PlinthError } from '../../plinth-error.js';
import { wrongArgument } from '../message/arguments.js';
import { findDecoder } from '../text/charset.js';
import { byteStream, FileSource, MemorySource, StreamSource, type BodySource } from './body-source.js';

export type StreamInit = AsyncIterable<string | Uint8Array>;
export type BodyInit = string | Uint8Array | StreamInit | MessageBody;

/**
 * The content of a message. It cannot be written to. `text()`, `bytes()` and `stream()` always start at the
 * first byte; `read()` and `getContents()` go on from a position, as PSR-7's stream does.
 */
export class MessageBody implements AsyncIterable<Buffer> {
  private position = 0;
  private reader: AsyncIterator<Buffer> | undefined;
  private ahead: Buffer | undefined;
  private closed = false;
  /** @internal */
  readonly source: BodySource;

  /** @internal */
  constructor(source: BodySource) {
    this.source = source;
  }

  /** A body from text, bytes, a Node or web stream, or any async iterable. */
  static from(content: BodyInit = ''): MessageBody {
    return content instanceof MessageBody ? content : new MessageBody(sourceOf(content));
  }

  /** A body that reads the file each time it is asked. */
  static fromFile(path: string): MessageBody {
    if (typeof path !== 'string' && !((path as unknown) instanceof URL))
      throw wrongArgument('E_INVALID_PATH', "Give the file's path as text", path);
    return new MessageBody(new FileSource(path));
  }

  /** The whole body, decoded by the charset that a request declares, else as UTF-8. */
  async text(): Promise<string> {
    return this.decode(await this.bytes());
  }

  /** The whole body, as a copy that is the caller's to change. */
  async bytes(): Promise<Buffer> {
    return Buffer.from(await this.openSource().bytes());
  }

  /** The whole body as a Node stream. */
  stream(): Readable {
    return this.openSource().open();
  }

  [Symbol.asyncIterator](): AsyncIterator<Buffer> {
    return this.stream()[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
  }

  /** Up to `length` bytes from the position. Fewer come only at the end. */
  async read(length: number): Promise<Buffer> {
    if (!(length >= 0)) throw new PlinthError('E_INVALID_LENGTH', `Cannot read ${length} bytes of a body.`);
    if (!this.reader || this.closed) {
      this.reader = this[Symbol.asyncIterator]();
      await this.take(this.position);
    }
    const chunks: Buffer[] = [];
    await this.take(length, chunks);
    const bytes = Buffer.concat(chunks);
    this.position += bytes.length;
    return bytes;
  }

  /** The text from the position to the end. A stream that is read whole this way stays in memory. */
  async getContents(): Promise<string> {
    const isWhole = this.position === 0;
    const bytes = await this.read(Infinity);
    if (isWhole) this.source.keep?.(bytes);
    return this.decode(bytes);
  }

  async seek(offset: number, from: 'start' | 'current' | 'end' = 'start'): Promise<void> {
    if (!this.isSeekable())
      throw new PlinthError('E_BODY_NOT_SEEKABLE', 'A one-pass or closed body cannot seek.');
    let position = offset;
    if (from === 'current') position += this.position;
    if (from === 'end') position += this.getSize() ?? (await this.source.bytes()).length;
    if (!Number.isInteger(position) || position < 0) {
      throw new PlinthError('E_INVALID_POSITION', `Cannot seek to position ${position} of a body.`);
    }
    this.moveTo(position);
  }

  rewind(): Promise<void> {
    return this.seek(0);
  }

  tell(): number {
    return this.position;
  }

  eof(): boolean {
    if (this.closed || this.position >= (this.getSize() ?? Infinity)) return true;
    return this.reader !== undefined && this.ahead?.length === 0;
  }

  /** The size in bytes, or `null` while it is unknown. */
  getSize(): number | null {
    return this.closed ? null : this.source.size;
  }

  isReadable(): boolean {
    return !this.closed;
  }

  isSeekable(): boolean {
    return !this.closed && this.source.repeatable;
  }

  isWritable(): boolean {
    return false;
  }

  write(_content: string | Uint8Array): never {
    throw new PlinthError('E_BODY_READ_ONLY', 'A body cannot be written to. Use withBody() to replace it.');
  }

  getMetadata(): Record<string, unknown>;
  getMetadata(key: string): unknown;
  getMetadata(key?: string): unknown {
    const metadata = { seekable: this.isSeekable(), eof: this.eof(), mode: 'r' };
    return key === undefined ? metadata : (new Map(Object.entries(metadata)).get(key) ?? null);
  }

  /** Hands the content over as a stream, and leaves this body unusable. */
  detach(): Readable | null {
    const stream = this.closed ? null : this.stream();
    this.closed = true;
    return stream;
  }

  close(): void {
    this.closed = true;
    this.moveTo(0);
    this.source.close?.();
  }

  /** @internal Puts the position back for the next reader, where that can be done. */
  reset(): void {
    if (this.position > 0 && this.isSeekable()) this.moveTo(0);
  }

  private openSource(): BodySource {
    if (this.closed) throw new PlinthError('E_BODY_CLOSED', 'This body has been closed or detached.');
    return this.source;
  }

  private moveTo(position: number): void {
    this.reader?.return?.().catch(() => {});
    this.reader = this.ahead = undefined;
    this.position = position;
  }

  private async take(length: number, into?: Buffer[]): Promise<void> {
    for (let wanted = length; wanted > 0;) {
      if (!this.ahead) {
        const next = await this.reader!.next();
        this.ahead = next.done ? Buffer.alloc(0) : next.value;
      }
      const { ahead } = this;
      if (ahead.length === 0) return;
      into?.push(ahead.subarray(0, wanted));
      this.ahead = wanted < ahead.length ? ahead.subarray(wanted) : undefined;
      wanted -= ahead.length;
    }
  }

  private decode(bytes: Buffer): string {
    return findDecoder(this.source.charset ?? 'utf-8')?.(bytes) ?? bytes.toString();
  }
}

function sourceOf(content: Exclude<BodyInit, MessageBody>): BodySource {
  if (typeof content === 'string') return new MemorySource(content);
  if (content instanceof Uint8Array) return new MemorySource(Buffer.from(content));
  if (content instanceof Readable) return new StreamSource(content);
  if (content instanceof ReadableStream) return new StreamSource(Readable.fromWeb(content));
  if (Symbol.asyncIterator in Object(content)) return new StreamSource(byteStream(content));
  throw new PlinthError(
    'E_INVALID_BODY',
    'A body is a string, bytes or a stream. Send data with HttpResponse.json().',
  );
}
