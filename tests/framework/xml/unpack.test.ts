import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, inChunks, JOBS, read, RECORDS, zip, ZIP_STYLES } from './support.js';

describe('gzip', () => {
  test('may have several members, padding, or a second layer', async () => {
    const members = Buffer.concat([gzipSync(JOBS.slice(0, 30)), gzipSync(JOBS.slice(30))]);
    for (const bytes of [members, Buffer.concat([members, Buffer.alloc(512)]), gzipSync(members)]) {
      expect(await read(bytes)).toEqual(RECORDS);
      expect(await read(inChunks(bytes, [1]))).toEqual(RECORDS);
    }
  });

  test('that is cut short gives the records that are there, then the position', async () => {
    const bytes = gzipSync(`<jobs>\n${'<job/>\n'.repeat(30_000)}`);
    const { records, ...error } = await failure(bytes.subarray(0, -8));
    expect(records).toHaveLength(30_000);
    expect(error).toMatchObject({
      code: 'truncated',
      message: 'Line 30002, column 1: The gzip data is cut short.',
    });
  });

  test('with a wrong checksum is an error', async () => {
    const bytes = gzipSync(JOBS);
    bytes[bytes.length - 6]! ^= 1;
    expect((await failure(bytes)).code).toBe('invalid_archive');
  });

  test('within gzip has an end', async () => {
    expect((await failure(gzipSync(gzipSync(gzipSync(gzipSync(JOBS)))))).code).toBe('limit_exceeded');
  });
});

describe.each(ZIP_STYLES)('a zip archive written as %o', (style) => {
  test('gives the records of each XML file in it, and passes over the rest', async () => {
    const files = {
      'export/': '',
      'README.txt': 'Our jobs. PK\x07\x08 is no descriptor here.',
      'index.html': '<p>Not well-formed',
      '__MACOSX/export/._1.xml': '\0\x05\x16\x07',
      'export/1.XML': JOBS,
      'export/2.xml.gz': gzipSync('<job id="3"/>'),
      'log.csv.gz': gzipSync('id,title\n'.repeat(20_000)),
      'logo.png': '\x89PNG',
      '-': '\ufeff<job id="4"/>',
    };
    for (const source of [zip(files, style), inChunks(zip(files, style), [1])])
      expect(await read(source)).toEqual([...RECORDS, { '@id': '3' }, { '@id': '4' }]);
  });

  test('is an error wherever it is cut before its directory', async () => {
    const bytes = zip({ 'a.xml': JOBS, 'b.xml': JOBS }, style);
    for (let length = 4; length < bytes.indexOf('PK\x01\x02') + 4; length++)
      expect((await failure(bytes.subarray(0, length))).code).toBe('truncated');
  });
});

describe('a zip archive', () => {
  test('names the file that a fault is in', async () => {
    expect(await failure(zip({ 'a.xml': JOBS, 'b.xml': '<jobs>\n</job>' }))).toMatchObject({
      message: expect.stringContaining('Line 2, column 6 of "b.xml": '),
      position: { line: 2, column: 6, entry: 'b.xml' },
      records: RECORDS,
    });
  });

  test('passes over an office document in it', async () => {
    const slides = zip({ '[Content_Types].xml': '<Types/>', 'ppt/slide.xml': '<job/>' });
    expect(await read(zip({ 'about.pptx': slides, 'a.xml': JOBS }))).toEqual(RECORDS);
  });

  test('with a changed byte fails its checksum', async () => {
    const bytes = zip({ 'a.xml': JOBS }, { method: 0 });
    bytes.write('P', bytes.indexOf('Nurse'));
    expect((await failure(bytes)).message).toContain('"a.xml" does not match its checksum');
  });
});

test.each([
  ['holds no XML file. Its first file is "jobs.csv".', zip({ 'jobs.csv': 'id,title' })],
  ['holds no XML file. It is empty.', zip({})],
  ['"a.xml" is protected by a password.', zip({ 'a.xml': JOBS }, { encrypted: true })],
  ['"a.xml" is packed with Deflate64', zip({ 'a.xml': JOBS }, { method: 9 })],
  ['is an office document', zip({ '[Content_Types].xml': '<Types/>', 'xl/workbook.xml': '<workbook/>' })],
  ['is an office document', zip({ mimetype: 'application/vnd.oasis', 'content.xml': '<document/>' })],
  ['packed with bzip2', Buffer.from('BZh91AY&SY')],
  ['packed with xz', Buffer.from('fd377a585a00', 'hex')],
  ['packed with tar', gzipSync(`${'jobs.xml'.padEnd(257, '\0')}ustar\0`)],
])('what cannot be unpacked is named: %s', async (message, bytes) => {
  expect(await failure(bytes)).toMatchObject({
    code: 'unsupported_format',
    message: expect.stringContaining(message),
  });
});
