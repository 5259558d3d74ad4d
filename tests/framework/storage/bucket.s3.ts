import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { describeStorage } from './contract.js';
import { expectSmallTransfers } from './measure.js';
import { startS3 } from './s3-server.js';
import { failingAfter, MIB, storageApp } from './storages.js';

let s3: Awaited<ReturnType<typeof startS3>>;
beforeAll(async () => {
  s3 = await startS3();
  return s3.stop;
});

describeStorage('a bucket', () => ({ url: `${s3.url}/${randomUUID()}` }));

test('a file lies below the prefix, and only a signed request gets it', async () => {
  const { storage } = await storageApp({ url: `${s3.url}/shop/live?region=eu-west-1` });
  for (const size of [1, 9 * MIB]) {
    await storage.put('uploads/a.html', Buffer.alloc(size));
    const address = `${s3.bucket}/shop/live/uploads/a.html`;
    const { status, headers } = await s3.signed(address, { method: 'HEAD' });
    expect([status, headers.get('Content-Disposition')]).toEqual([200, 'attachment']);
    expect((await fetch(address)).status).toBe(403);
  }
});

test('a wrong secret and a missing bucket are named, and not taken for a missing file', async () => {
  const stranger = await storageApp({ url: s3.url.replace('@', 'x@') });
  await expect(stranger.storage.stat('uploads/a.txt')).rejects.toThrow('SignatureDoesNotMatch');
  await expect(stranger.storage.put('uploads/a.txt', 'a')).rejects.toThrow('SignatureDoesNotMatch');
  const lost = await storageApp({ url: `${s3.url}-misspelt` });
  await expect(lost.storage.stat('uploads/a.txt')).rejects.toThrow('NoSuchBucket');
});

test('an upload that fails leaves no parts', async () => {
  const { storage } = await storageApp({ url: s3.url });
  const unfinished = async () => (await s3.signed(`${s3.bucket}?uploads=`)).text();
  let meanwhile;
  async function* source() {
    // A stream reads one chunk ahead, so the first has been written only when the second is taken.
    yield* [Buffer.alloc(9 * MIB), Buffer.alloc(MIB)];
    meanwhile = await unfinished();
    yield* failingAfter(1);
  }
  await expect(storage.put('uploads/broken.bin', source())).rejects.toThrow('The source broke.');
  expect(meanwhile).toContain('broken.bin');
  expect(await unfinished()).not.toContain('broken.bin');
});

test(
  '1 GiB in and out of a bucket grows the process by less than 100 MB',
  { timeout: 300_000 },
  ({ annotate }) => expectSmallTransfers(s3.url, annotate),
);
