import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';
import { s3Outage, textIn, type S3Client } from './s3-client.js';

/** S3 takes up to 10,000 parts of at least 5 MiB. */
const PART_SIZE = 8 * 1024 ** 2;
const MOST_PARTS = 10_000;
// Whoever opens the bucket to the web must not get a page from it, and some services guess a type anyway.
const headers = { 'Content-Type': 'application/octet-stream', 'Content-Disposition': 'attachment' };

/** Sends a small file in one request, and a large one in parts, which are thrown away if anything fails. */
export async function upload(client: S3Client, key: string, chunks: AsyncIterable<Buffer>): Promise<void> {
  let query: string | undefined;
  const etags: string[] = [];
  try {
    for await (const { body, isLast } of partsOf(chunks)) {
      if (isLast && !query) {
        await client.send({ method: 'PUT', key, headers, body });
        return;
      }
      if (etags.length === MOST_PARTS)
        throw new PlinthError('E_FILE_TOO_LARGE', `${key} is over 78 GiB, the most that Plinth sends to S3.`);
      query ??= await begin(client, key);
      const part = `partNumber=${etags.length + 1}&${query}`;
      const { response } = await client.send({ method: 'PUT', key, query: part, body });
      etags.push(required(response.headers.etag, "a part's ETag"));
    }
    await complete(client, key, query!, etags);
  } catch (error) {
    // The first error is the one to tell. Parts that stay are left to the bucket's lifecycle rule.
    if (query) await client.send({ method: 'DELETE', key, query }).catch(() => {});
    throw error;
  }
}

async function begin(client: S3Client, key: string): Promise<string> {
  const { xml } = await client.send({ method: 'POST', key, query: 'uploads=', headers });
  return `uploadId=${encodeURIComponent(required(textIn(xml, 'UploadId'), "the upload's id"))}`;
}

async function complete(client: S3Client, key: string, query: string, etags: string[]): Promise<void> {
  const { escapeUTF8 } = load('entities');
  const parts = etags.map(
    (etag, at) => `<Part><PartNumber>${at + 1}</PartNumber><ETag>${escapeUTF8(etag)}</ETag></Part>`,
  );
  const body = `<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`;
  // A second try finds no upload if only the first one's answer was lost. That is an outage, and no refusal.
  const { xml } = await client.send({ method: 'POST', key, query, body }, ['NoSuchUpload']);
  required(textIn(xml, 'ETag'), 'word that the file is whole');
}

function required(value: string | undefined, what: string): string {
  if (value) return value;
  throw s3Outage(new Error(`its answer lacks ${what}`));
}

/** Each part is in the same buffer, so it is valid only until the next is asked for. */
async function* partsOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<{ body: Buffer; isLast: boolean }> {
  let buffer = Buffer.alloc(0);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      if (filled === PART_SIZE) {
        yield { body: buffer, isLast: false };
        filled = 0;
      } else if (filled === buffer.length) {
        buffer = Buffer.concat([buffer], Math.min(PART_SIZE, 4 * filled + chunk.length));
      }
      const copied = chunk.copy(buffer, filled, at);
      at += copied;
      filled += copied;
    }
  }
  yield { body: buffer.subarray(0, filled), isLast: true };
}
