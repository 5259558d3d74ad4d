import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { PlinthError } from '../../plinth-error.js';
import { phrase } from '../../wording/wording.js';
import { BadRequestError, HttpError } from '../http-error.js';
import type { Allowance } from '../incoming/limits.js';
import type { HeaderBag } from '../message/header-bag.js';
import { mediaTypeOf, MULTIPART_TYPE, parameterOf } from '../message/media-type.js';
import { arrivedWhole, arriving } from './arriving.js';
import { byteStream, streamOf, type BodySource } from './body-source.js';
import { codingsOf, inflate } from './inflate.js';
import { Spool } from './spool.js';

/** Room for one multipart part's boundary and headers, which no limit counts. */
export const PART_FRAMING = 1024;

const MOST_RAW_FILE_BYTES = 64 * 1024 ** 2;

/** What a body needs to know of its request. */
export interface BodyOwner {
  readonly allowance: Allowance;
  /** The most bytes that a one-pass stream may carry, where the route asks for one. */
  readonly streamLimit: number | undefined;
  temporaryPath(): Promise<string>;
}

/** What a parser tells the body that passes through it. */
interface Passing {
  /** Tells a parser that has paused that someone waits for the copy. */
  onWanted: () => void;
  /** False once the parser skips files, which must not reach the disk in the copy either. */
  isCopied: () => boolean;
  /** Bytes that it may read beyond what the limits allow together. */
  spare: number;
}

/** A body that a client sends: inflated, held to the limits, and kept for the next reader. */
export class IncomingBody implements BodySource {
  readonly #codings: string[];
  readonly #isMultipart: boolean;
  #whole: Promise<Buffer> | undefined;
  #copy: Promise<Spool> | undefined;
  #onCopyWanted: (() => void) | undefined;
  #size: number | undefined;
  #taken = false;

  constructor(
    private readonly owner: BodyOwner,
    private readonly headers: HeaderBag,
    private readonly input: Pick<BodySource, 'open' | 'size'>,
  ) {
    this.#codings = codingsOf(headers.line('Content-Encoding'));
    this.#isMultipart = mediaTypeOf(headers.line('Content-Type')) === MULTIPART_TYPE;
  }

  get charset(): string | undefined {
    return parameterOf(this.headers.line('Content-Type'), 'charset');
  }

  get size(): number | null {
    return this.#size ?? (this.#codings.length > 0 ? null : this.input.size);
  }

  get repeatable(): boolean {
    return this.owner.streamLimit === undefined || this.#whole !== undefined || this.#copy !== undefined;
  }

  open(): Readable {
    return this.repeatable ? streamOf(() => this.bytes()) : byteStream(this.#chunks(this.owner.streamLimit!));
  }

  bytes(): Promise<Buffer> {
    if (!this.repeatable) return this.#collect();
    this.#onCopyWanted?.();
    return (this.#whole ??= this.#copy ? this.#copy.then((copy) => this.#fromCopy(copy)) : this.#collect());
  }

  /** The bytes for a parser that keeps its own count. They are copied aside, so the raw body stays readable. */
  async *pass({ onWanted, isCopied, spare }: Passing): AsyncGenerator<Buffer> {
    if (this.#whole || this.#copy) return yield await this.bytes();
    if (!this.repeatable) return yield* this.#chunks(this.owner.streamLimit!);

    let finish!: (copy: Spool | Promise<never>) => void;
    this.#copy = new Promise((resolve) => (finish = resolve));
    this.#copy.catch(() => {});
    this.#onCopyWanted = onWanted;
    const copy = new Spool(() => this.owner.temporaryPath());
    const keptUpTo = this.#mostInMemory();
    try {
      for await (const chunk of this.#chunks(this.#mostInMultipart() + spare, formTooLarge)) {
        yield chunk;
        // Only now, as the parser may stop in front of a file in this chunk.
        if (copy.size <= keptUpTo && isCopied()) await copy.write(chunk);
      }
      finish(isCopied() ? copy : Promise.reject(formTooLarge()));
    } finally {
      if (this.#size === undefined) finish(Promise.reject(new BadRequestError(phrase('body.unreadable'))));
    }
  }

  #fromCopy(copy: Spool): Promise<Buffer> {
    const limit = this.#mostInMemory();
    if (copy.size > limit) throw this.owner.allowance.refusal('body', limit);
    return copy.bytes();
  }

  async #collect(): Promise<Buffer> {
    const { allowance } = this.owner;
    const limit = this.#mostInMemory();
    const refusal = (): HttpError => allowance.refusal('body', limit);
    const bytes = await (this.#codings.length > 0
      ? buffer(this.#chunks(limit, refusal))
      : arrivedWhole(
          this.#take(limit, refusal),
          { timeout: allowance.limits.bodyTimeout, most: limit, expected: this.input.size },
          refusal,
        ));
    this.#size = bytes.length;
    if (!this.#isMultipart) allowance.check('body', bytes.length);
    return bytes;
  }

  /** A raw multipart body holds its files too, so it gets room for one. */
  #mostInMemory(): number {
    const { body, fileSize } = this.owner.allowance.limits;
    return this.#isMultipart ? body + Math.min(fileSize, MOST_RAW_FILE_BYTES) : body;
  }

  /** More than any form within the limits can be, framing included. */
  #mostInMultipart(): number {
    const { body, fields, files, fileSize } = this.owner.allowance.limits;
    return body + (files * fileSize || 0) + (fields + files + 1) * PART_FRAMING;
  }

  #chunks(
    limit: number,
    refusal = (): HttpError => this.owner.allowance.refusal('body', limit),
  ): AsyncGenerator<Buffer> {
    const wire = arriving(this.#take(limit, refusal), this.owner.allowance.limits.bodyTimeout);
    // Compressed input is bounded too, since an endless run of it can inflate to nothing.
    const inflated = inflate(wire, this.#codings, (input) => upTo(input, 2 * limit + 1024, refusal));
    return upTo(inflated, limit, refusal, (size) => (this.#size = size));
  }

  #take(limit: number, refusal: () => HttpError): Readable {
    if (this.#taken) {
      throw new PlinthError(
        'E_BODY_CONSUMED',
        'The body has already been read. Its route has `stream: true`, so it passes only once and is not kept.',
      );
    }
    this.#taken = true;
    if ((this.size ?? 0) > limit) throw refusal();
    return this.input.open();
  }
}

async function* upTo(
  chunks: AsyncGenerator<Buffer>,
  most: number,
  refusal: () => HttpError,
  onEnd?: (size: number) => void,
): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > most) throw refusal();
    yield chunk;
  }
  onEnd?.(size);
}

function formTooLarge(): HttpError {
  return new HttpError(413, phrase('limits.wholeForm'), { code: 'limit_exceeded' });
}
