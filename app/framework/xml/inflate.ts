import { createGunzip, createInflateRaw, type Gunzip, type InflateRaw } from 'node:zlib';
import { codeOf, messageOf } from '../plinth-error.js';
import type { ByteReader } from './byte-reader.js';
import { SLICE } from './source.js';
import { XmlError } from './xml-error.js';

/** Inflates `input` up to the end of its compressed data, and leaves what follows to be read. */
export async function* inflate(input: ByteReader, format: 'gzip' | 'zip'): AsyncGenerator<Buffer, void> {
  const inflater = (format === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize: SLICE });
  const feeding = feed(inflater, input).catch((error: Error) => void inflater.destroy(error));
  try {
    yield* inflater;
    await feeding;
  } catch (cause) {
    // A stream's iterator drops what was inflated before the fault, and there may be whole records in it.
    for (let rest; (rest = inflater.read() as Buffer | null);) yield rest;
    if (codeOf(cause) === 'Z_BUF_ERROR') throw cutShort(format);
    if (!String(codeOf(cause)).startsWith('Z_')) throw cause;
    throw new XmlError('invalid_archive', `The ${format} data is damaged: ${messageOf(cause)}.`, { cause });
  }
}

export function cutShort(format: 'gzip' | 'zip'): XmlError {
  return new XmlError('truncated', `The ${format} data is cut short.`);
}

async function feed(inflater: Gunzip | InflateRaw, input: ByteReader): Promise<void> {
  for (let chunk; (chunk = await input.next());) {
    const before = inflater.bytesWritten;
    await new Promise((resolve) => inflater.write(chunk, resolve));
    if (inflater.destroyed && !inflater.readableEnded) return;
    const used = inflater.bytesWritten - before;
    if (used < chunk.length) return input.putBack(chunk.subarray(used));
  }
  inflater.end();
}
