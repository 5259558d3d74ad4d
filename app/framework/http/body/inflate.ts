import { pipeline, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { messageOf } from '../../plinth-error.js';
import { phrase } from '../../wording/wording.js';
import { BadRequestError, HttpError, UnsupportedMediaTypeError } from '../http-error.js';
import { tokensOf } from '../message/header-bag.js';

type Inflater = (firstChunk: Buffer) => Transform;

const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Transform };

const INFLATERS = new Map<string, Inflater | undefined>([
  ['gzip', () => zlib.createGunzip()],
  ['x-gzip', () => zlib.createGunzip()],
  // Some clients leave out the zlib header that the standard asks for.
  ['deflate', (first) => ((first[0]! & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw())],
  ['br', () => zlib.createBrotliDecompress()],
  ['zstd', createZstdDecompress && (() => createZstdDecompress())],
]);
const MOST_CODINGS = 3;

/** The codings that a Content-Encoding header lists, in the order in which to undo them. */
export function codingsOf(header: string): string[] {
  if (header === '') return [];
  return tokensOf(header)
    .filter((coding) => coding !== 'identity')
    .toReversed();
}

/** Undoes `codings`. `bound` wraps the input of each stage. */
export function inflate(
  chunks: AsyncGenerator<Buffer>,
  codings: string[],
  bound: (input: AsyncGenerator<Buffer>) => AsyncGenerator<Buffer>,
): AsyncGenerator<Buffer> {
  if (codings.length > MOST_CODINGS || !codings.every((coding) => INFLATERS.get(coding))) {
    const message = phrase('body.unsupportedEncoding', { encoding: codings.toReversed().join(', ') });
    throw new UnsupportedMediaTypeError(message, {
      code: 'unsupported_encoding',
      headers: { 'Accept-Encoding': 'gzip, deflate, br' },
    });
  }
  return codings.reduce((input, coding) => undo(bound(input), coding), chunks);
}

async function* undo(input: AsyncGenerator<Buffer>, coding: string): AsyncGenerator<Buffer> {
  const first = await input.next();
  if (first.done) return;
  const inflater = INFLATERS.get(coding)!(first.value);
  inflater.write(first.value);
  try {
    yield* pipeline(input, inflater, () => {}) as AsyncIterable<Buffer>;
  } catch (cause) {
    if (cause instanceof HttpError) throw cause;
    const message = phrase('body.invalidEncoding', { encoding: coding, detail: messageOf(cause) });
    throw new BadRequestError(message, { code: 'invalid_encoding', cause });
  }
}
