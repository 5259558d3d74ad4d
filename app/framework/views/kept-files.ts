import { MemorySource } from '../http/body/body-source.js';
import { MessageBody } from '../http/body/message-body.js';
import type { HttpResponse } from '../http/http-response.js';

const LARGEST = 256 * 1024;
const ROOM = 8 * 1024 ** 2;
const KEPT = Symbol('kept');

/** Any other buffer may have other bytes by the next time that it is sent. */
export function isKeptFile(content: string | Buffer): content is Buffer {
  return typeof content === 'object' && KEPT in content;
}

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
    if ((this.#size += bytes.length + 1024) > ROOM) {
      this.#files.clear();
      this.#size = bytes.length;
    }
    this.#files.set(key, { stamp, response, bytes: Object.assign(bytes, { [KEPT]: true }) });
  }
}
