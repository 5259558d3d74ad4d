import { MemorySource } from '../http/body/body-source.js';
import { keepBytes } from '../http/body/kept-bytes.js';
import { MessageBody } from '../http/body/message-body.js';
import type { HttpResponse } from '../http/http-response.js';

const LARGEST = 256 * 1024;
const ROOM = 8 * 1024 ** 2;

/** Whole answers for small public files, each with the stamp that its file had. */
export class KeptFiles {
  readonly #files = new Map<string, { stamp: string; response: HttpResponse; bytes: Buffer }>();
  #size = 0;

  static takes(response: HttpResponse): boolean {
    return response.getBody().getSize()! <= LARGEST;
  }

  get(key: string, stamp: string): HttpResponse | undefined {
    const kept = this.#files.get(key);
    return kept?.stamp === stamp
      ? kept.response.withBody(new MessageBody(new MemorySource(kept.bytes)))
      : undefined;
  }

  /** Keeps a file's whole answer, if `stampNow` shows that the file has not changed meanwhile. */
  async keep(
    key: string,
    stamp: string,
    response: HttpResponse,
    stampNow: () => string | undefined,
  ): Promise<void> {
    const bytes = await response.getBody().source.bytes();
    if (stampNow() !== stamp) return;
    // It is held as bytes and as text.
    const size = 2 * bytes.length + 1024;
    if ((this.#size += size) > ROOM) {
      this.#files.clear();
      this.#size = size;
    }
    this.#files.set(key, { stamp, response, bytes: keepBytes(bytes) });
  }
}
