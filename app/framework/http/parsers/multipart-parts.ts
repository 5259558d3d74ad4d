import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { load } from '../../commonjs.js';
import { phrase, type Phrase } from '../../wording/wording.js';
import { BadRequestError } from '../http-error.js';
import { findDecoder } from '../text/charset.js';
import { percentDecode } from '../text/percent-encoding.js';

type RawHeaders = Partial<Record<string, string[]>>;

export interface PartHeaders {
  /** The name and the file name hold one character for each byte: their charset is not yet known. */
  name: string;
  filename: string | undefined;
  /** The decoded `filename*`, which names its own charset. */
  extendedFilename: string | undefined;
  type: string | undefined;
  transferEncoding: string | undefined;
}

const SLICE = 64 * 1024;

/**
 * Splits a multipart body: each part's headers, then its bytes in pieces. This uses busboy's splitter alone,
 * because busboy proper skips parts it cannot read and misreads most charsets, both silently.
 */
export async function* splitParts(
  chunks: AsyncIterable<Buffer>,
  boundary: string,
): AsyncGenerator<PartHeaders | Buffer> {
  // Dicer is never asked to wait. Back-pressure comes from emptying its parts before it gets more.
  const dicer = new Dicer({ boundary, partHwm: 2 ** 30 } as { boundary: string });
  const finished = once(dicer, 'finish').then(
    () => true,
    () => false,
  );
  const parts: { stream: Readable; headers?: RawHeaders; announced?: true }[] = [];
  dicer.on('part', (stream) => {
    const part: (typeof parts)[number] = { stream };
    stream.on('error', () => {}).on('header', (headers) => (part.headers = headers as RawHeaders));
    parts.push(part);
  });

  function* arrived(): Generator<PartHeaders | Buffer> {
    for (const part of parts) {
      if (!part.headers && part === parts.at(-1)) break;
      if (!part.announced) yield readHeaders(part.headers ?? {});
      part.announced = true;
      for (let bytes; (bytes = part.stream.read() as Buffer | null);) yield bytes;
    }
    parts.splice(0, parts.length - 1);
  }

  let empty = true;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE) {
      empty = false;
      dicer.write(chunk.subarray(at, at + SLICE));
      yield* arrived();
    }
  }
  if (empty) return;
  dicer.end();
  if (!(await finished)) throw malformed(phrase('multipart.notClosed'));
  if (parts[0]?.headers === undefined && parts.length > 0)
    throw malformed(phrase('multipart.partWithoutHeaders'));
}

export function malformed(problem: Phrase): BadRequestError {
  return new BadRequestError(problem, { code: 'invalid_multipart' });
}

function readHeaders(headers: RawHeaders): PartHeaders {
  // Browsers leave a backslash as it is. Only older clients use one, to escape a quote inside the value.
  const disposition = (headers['content-disposition']?.[0] ?? '').replaceAll(
    /\\(?!"(?!\s*(?:;|$)))/g,
    '\\\\',
  );
  const { name, filename, 'filename*': extended } = load('content-type').parse(disposition).parameters;
  if (name === undefined) throw malformed(phrase('multipart.partWithoutName'));
  return {
    name: unescapeName(name),
    filename: filename === undefined ? undefined : unescapeName(filename),
    extendedFilename: extended === undefined ? undefined : decodeExtended(extended),
    type: headers['content-type']?.[0],
    transferEncoding: headers['content-transfer-encoding']?.[0]?.trim().toLowerCase(),
  };
}

/** Browsers escape these three characters and no other. */
function unescapeName(name: string): string {
  return name.replaceAll(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/** RFC 8187: `UTF-8''%e2%82%ac`. */
function decodeExtended(value: string): string | undefined {
  const [, charset = '', text = ''] = /^([^']*)'[^']*'(.*)$/.exec(value) ?? [];
  return findDecoder(charset)?.(percentDecode(text));
}
