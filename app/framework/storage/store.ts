import type { Readable } from 'node:stream';
import { ServiceUnavailableError } from '../http/http-error.js';

export interface FileInfo {
  /** In bytes. */
  size: number;
  modifiedAt: Date;
  /** In quotes, as in the header. It changes with the content. */
  etag: string;
}

/** The first and the last byte, counted from 0. */
export interface ByteRange {
  /** Default 0. */
  start?: number;
  /** Default: the file's last. */
  end?: number;
}

export interface OpenFile {
  /** Of the whole file, in the version that the stream gives. */
  info: FileInfo;
  stream: Readable;
}

/** Where the bytes lie. Keys have been checked, and a missing file gives `undefined`. */
export interface Store {
  /** Replaces the file at once when the chunks have ended, or not at all. */
  write(key: string, chunks: AsyncIterable<Buffer>): Promise<void>;
  stat(key: string): Promise<FileInfo | undefined>;
  open(key: string, range?: Required<ByteRange>): Promise<OpenFile | undefined>;
  delete(key: string): Promise<void>;
}

export function outage(problem: string, cause?: unknown): ServiceUnavailableError {
  return new ServiceUnavailableError(problem, { cause, headers: { 'Retry-After': 5 } });
}

/** A 503 too, since the same work succeeds when it starts again. */
export function replaced(key: string): ServiceUnavailableError {
  return outage(`The file ${key} was replaced or deleted while it was being read.`);
}
