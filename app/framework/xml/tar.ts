import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../plinth-error.js';
import type { ByteReader } from './byte-reader.js';
import { XmlError } from './xml-error.js';

/** The files of a tar archive. Each must be read to its end before the next. */
export async function* tarEntries(input: ByteReader): AsyncGenerator<[name: string, content: ByteReader]> {
  const { createTarDecoder } = await import('modern-tar');
  const { readable, writable } = createTarDecoder({ strict: true });
  const writer = writable.getWriter();
  let hasEnded = false;

  // A web stream drops what it holds when it fails, so the decoder is fed only once it has given out all of that.
  async function* drain<T>(stream: ReadableStream<T>): AsyncGenerator<T, void> {
    for (const reader = stream.getReader(); ;) {
      const reading = reader.read().catch((cause: unknown) => {
        if (hasEnded) return new XmlError('truncated', 'The tar data is cut short.', { cause });
        return new XmlError('invalid_archive', `The tar data is damaged: ${messageOf(cause)}`, { cause });
      });
      while (!hasEnded && !(await Promise.race([reading, setImmediate()]))) await feed();
      const result = await reading;
      if (result instanceof XmlError) throw result;
      if (result.done) return;
      yield result.value;
    }
  }

  async function feed(): Promise<void> {
    const chunk = await input.next();
    hasEnded = !chunk;
    // A failure shows on the reading side too.
    await (chunk ? writer.write(chunk) : writer.close()).catch(() => {});
  }

  async function* buffers(body: ReadableStream<Uint8Array>): AsyncGenerator<Buffer, void> {
    for await (const bytes of drain(body)) yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  for await (const { header, body } of drain(readable)) {
    if (header.type === 'file') yield [header.name.replace(/^\.\//, ''), input.inner(buffers(body))];
    else await body.cancel();
  }
}
