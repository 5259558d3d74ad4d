import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import type { StorageOptions } from 'plinth-mvc/storage';
import { discoverFields } from 'plinth-mvc/xml';
import { describe, expect, test } from 'vitest';
import { failingAfter, MIB, storageApp, uploadOf } from './storages.js';

const KEY = 'uploads/a.txt';
const NO_KEYS = [
  [
    '',
    'app.sqlite',
    'mail/1.eml',
    'Uploads/a.txt',
    'uploads-old/a.txt',
    '/uploads/a.txt',
    'uploads',
    'uploads/',
  ],
  [
    'uploads/../app.sqlite',
    'uploads/./a.txt',
    'uploads//a.txt',
    'uploads/..',
    'uploads/.a.txt',
    'uploads/a.txt.',
  ],
  [
    'uploads/..\\app.sqlite',
    'uploads/%2e%2e/a.txt',
    'uploads/a%2fb.txt',
    'uploads/a\0.txt',
    'uploads/a.txt\n',
  ],
  [
    'uploads/é.txt',
    'uploads/．．/a.txt',
    'uploads/a b.txt',
    'uploads/a+b.txt',
    'uploads/a.txt?acl',
    'uploads/a.txt#',
  ],
  ['uploads/a.txt:b', 'uploads/a', 'uploads/a.txt/b.txt', `uploads/${'a'.repeat(244)}.txt`],
].flat();

/** What every storage does. `place` gives an empty one for each test. */
export function describeStorage(name: string, place: () => Partial<StorageOptions>) {
  describe(`files in ${name}`, () => {
    test('text, bytes, streams and uploads come back as they were put', async () => {
      const { storage, textOf } = await storageApp(place());
      const bytes = new TextEncoder().encode('Grüße');
      const streams = [Readable.from(['Grü', 'ße']), new Blob([bytes]).stream()];
      for (const [at, content] of ['Grüße', bytes, ...streams, uploadOf(bytes)].entries()) {
        await storage.put(`uploads/2030/A_${at}.tar.gz`, content);
        expect(await textOf(`uploads/2030/A_${at}.tar.gz`)).toBe('Grüße');
      }
      const longest = `uploads/${'a'.repeat(243)}.txt`;
      await storage.put(longest, await storage.read('uploads/2030/A_0.tar.gz'));
      expect(await textOf(longest)).toBe('Grüße');
      await expect(storage.put(KEY, undefined as never)).rejects.toThrow('E_INVALID_BODY');
    });

    test.each([0, 8 * MIB, 8 * MIB + 1, 16 * MIB])('a file of %i bytes is whole', async (size) => {
      const { storage, get } = await storageApp(place());
      const bytes = randomBytes(size);
      await storage.put(KEY, uploadOf(bytes));
      expect((await (await storage.read(KEY)).bytes()).equals(bytes)).toBe(true);
      expect(Buffer.from(await (await get(KEY)).arrayBuffer()).equals(bytes)).toBe(true);
    });

    test('stat() follows a file from before it is put until it is deleted', async () => {
      const { storage } = await storageApp(place());
      expect(await storage.stat(KEY)).toBeUndefined();
      await storage.put(KEY, 'one');
      const first = (await storage.stat(KEY))!;
      expect(first).toMatchObject({ size: 3, etag: expect.stringMatching(/^".+"$/) });
      expect(Math.abs(Date.now() - first.modifiedAt.getTime())).toBeLessThan(60_000);
      await storage.put(KEY, 'two');
      expect((await storage.stat(KEY))!.etag).not.toBe(first.etag);
      await storage.delete(KEY);
      await storage.delete(KEY);
      expect(await storage.stat(KEY)).toBeUndefined();
      await expect(storage.read(KEY)).rejects.toMatchObject({ status: 404 });
    });

    test('a range includes its end, and stops at the end of the file', async () => {
      const { storage, textOf } = await storageApp(place());
      await storage.put(KEY, '0123456789');
      const ranges = [{ start: 2, end: 4 }, { end: 0 }, { start: 8 }, { start: 8, end: 99 }, { start: 10 }];
      expect(await Promise.all(ranges.map((range) => textOf(KEY, range)))).toEqual([
        '234',
        '0',
        '89',
        '89',
        '',
      ]);
      for (const range of [{ start: -1 }, { start: 1.5 }, { start: 3, end: 2 }, { end: NaN }])
        await expect(storage.read(KEY, range)).rejects.toThrow('E_INVALID_POSITION');
    });

    test('a body can be read again, but never as another version', async () => {
      const { storage } = await storageApp(place());
      await storage.put(KEY, 'first');
      const body = await storage.read(KEY);
      await storage.put(KEY, 'second');
      expect([await body.text(), await body.text(), body.getSize()]).toEqual(['second', 'second', 6]);
      await storage.put(KEY, 'third');
      await expect(body.text()).rejects.toThrow('was replaced');
    });

    test('the XML reader takes a body for a file, and so looks far into it', async () => {
      const { storage } = await storageApp(place());
      const xml = `<shop><note>${'x'.repeat(MIB)}</note>${'<item><id>1</id></item>'.repeat(3)}</shop>`;
      await storage.put('imports/1.upload', xml);
      const found = await discoverFields(await storage.read('imports/1.upload'));
      expect(found).toEqual(await discoverFields(Buffer.from(xml)));
      expect(found.sampled).toBe(3);
    });

    test('a file stays as it was while another is written, and if that fails', async () => {
      const { storage, textOf } = await storageApp(place());
      await storage.put(KEY, 'old');
      let meanwhile;
      async function* slowly() {
        // A stream reads one chunk ahead, so the first has been written only when the second is taken.
        yield* [Buffer.alloc(9 * MIB), Buffer.alloc(MIB)];
        meanwhile = await textOf(KEY);
        yield* failingAfter(1);
      }
      await expect(storage.put(KEY, slowly())).rejects.toThrow('The source broke.');
      await expect(storage.put('uploads/new.txt', failingAfter(10))).rejects.toThrow('The source broke.');
      expect([meanwhile, await textOf(KEY), await storage.stat('uploads/new.txt')]).toEqual([
        'old',
        'old',
        undefined,
      ]);
    });

    test('what is no key is refused by every method', async () => {
      const { storage, get } = await storageApp(place());
      for (const key of NO_KEYS) {
        const stream = Readable.from(['x']);
        const calls = [storage.put(key, stream), storage.read(key), storage.stat(key), storage.delete(key)];
        await Promise.all(calls.map((call) => expect(call).rejects.toThrow('E_INVALID_KEY')));
        expect(stream.destroyed).toBe(true);
        expect([key, (await get(key)).status]).toEqual([key, key.startsWith('uploads/') ? 404 : 500]);
      }
    });

    test('an upload is checked, and named for its content', async () => {
      const { storage, textOf } = await storageApp(place());
      const page = uploadOf('<html>');
      const kept = await storage.putUpload('uploads', page, { types: ['text/plain'] });
      expect(kept.name).toMatch(/^[\da-f-]{36}\.txt$/);
      expect(kept).toMatchObject({ key: `uploads/${kept.name}`, type: 'text/plain', size: 6 });
      expect(await textOf(kept.key)).toBe('<html>');
      await expect(storage.putUpload('uploads', page, { types: ['image/*'] })).rejects.toMatchObject({
        status: 415,
      });
      await expect(storage.putUpload('uploads', page, { types: ['*/*'], maxSize: 5 })).rejects.toMatchObject({
        status: 413,
      });
    });

    test('a response has the type, the length and the tag, for HEAD too', async () => {
      const { storage, get } = await storageApp(place());
      await storage.put(KEY, '0123456789');
      for (const [method, text] of [
        ['GET', '0123456789'],
        ['HEAD', ''],
      ]) {
        const response = await get(KEY, {}, method);
        expect(await response.text()).toBe(text);
        expect(Object.fromEntries(response.headers)).toMatchObject({
          'content-type': 'text/plain; charset=utf-8',
          'content-length': '10',
          'cache-control': 'private, no-cache',
          'accept-ranges': 'bytes',
          etag: (await storage.stat(KEY))!.etag,
        });
        expect((await get('uploads/none.txt', {}, method)).status).toBe(404);
      }
    });

    test('a response follows conditions and ranges', async () => {
      const { storage, get } = await storageApp(place());
      const all = '0123456789';
      await storage.put(KEY, all);
      const { etag } = (await storage.stat(KEY))!;
      const cases: [object, number, string?, string?][] = [
        [{ 'If-None-Match': `"other", W/${etag}` }, 304, ''],
        [{ 'If-None-Match': '"other"' }, 200, all],
        [{ 'If-Match': etag }, 200, all],
        [{ 'If-Match': '"other"' }, 412],
        [{ Range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
        [{ Range: 'bytes=8-99', 'If-Range': etag }, 206, '89', 'bytes 8-9/10'],
        [{ Range: 'bytes=0-' }, 206, all, 'bytes 0-9/10'],
        [{ Range: 'bytes=-3' }, 206, '789', 'bytes 7-9/10'],
        [{ Range: 'bytes=-99' }, 206, all, 'bytes 0-9/10'],
        [{ Range: 'bytes=10-' }, 416, undefined, 'bytes */10'],
        [{ Range: 'bytes=2-4', 'If-Range': '"other"' }, 200, all],
        [{ Range: 'bytes=4-2' }, 200, all],
        [{ Range: 'bytes=0-1,4-5' }, 200, all],
      ];
      for (const [headers, status, text, range] of cases) {
        const response = await get(KEY, headers);
        const shown = response.status < 400 ? await response.text() : undefined;
        const got = [response.status, shown, response.headers.get('Content-Range') ?? undefined];
        expect([headers, ...got]).toEqual([headers, status, text, range]);
      }
    });
  });
}
