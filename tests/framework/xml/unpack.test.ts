import { gzipSync } from 'node:zlib';
import { readRecords } from 'plinth-mvc/xml';
import { describe, expect, test } from 'vitest';
import {
  endless,
  failure,
  inChunks,
  JOBS,
  read,
  RECORDS,
  recovered,
  tar,
  zip,
  ZIP_STYLES,
} from './support.js';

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

describe('a tar archive', () => {
  const long = `${'földer/'.repeat(40)}2.xml.gz`;
  const files = {
    './export/': '',
    './README': 'Our jobs',
    './._1.xml': '\0',
    './1.xml': JOBS,
    [long]: gzipSync('<job id="3"/>'),
  };

  test('gives the records of each XML file in it, gzipped or not', async () => {
    const bytes = await tar(files);
    for (const source of [bytes, gzipSync(bytes), inChunks(bytes, [97])])
      expect(await read(source)).toEqual([...RECORDS, { '@id': '3' }]);
    expect(await read(bytes, { entry: '1.xml' })).toEqual(RECORDS);
    expect(await read(bytes, { entry: long })).toEqual([{ '@id': '3' }]);
  });

  test('that is cut short gives the records that are there, then the error', async () => {
    const bytes = await tar({ 'a.xml': `<jobs>${'<job/>'.repeat(30_000)}</jobs>` });
    const { code, records } = await failure(bytes.subarray(0, 512 + 6 + 6 * 20_000));
    expect([code, records.length]).toEqual(['truncated', 20_000]);
  });

  test('is an error if it is cut between files, or a header is damaged', async () => {
    const bytes = await tar({ 'a.xml': JOBS, 'b.xml': JOBS });
    expect(await failure(bytes.subarray(0, 1024))).toMatchObject({ code: 'truncated', records: RECORDS });
    bytes[1024]! ^= 1;
    expect((await failure(bytes)).code).toBe('invalid_archive');
  });

  test('is read only as fast as its records are taken', async () => {
    const header = (await tar({ 'a.xml': '<jobs>'.padEnd(5_000_000) })).toString('latin1', 0, 512 + 6);
    const { source, state } = endless(undefined, header);
    for await (const job of readRecords(source, { record: 'job' })) if (job) break;
    expect(state.bytes).toBeLessThan(10_000);
  });
});

describe('an entry', () => {
  const files = { 'side.xml': '<a></b>', 'data/jobs.xml': JOBS, 'page.html': '<job id="3"/>' };

  test.each(ZIP_STYLES)('can be chosen in an archive written as %o', async (style) => {
    expect(await read(zip(files, style), { entry: 'data/jobs.xml' })).toEqual(RECORDS);
    expect(await read(zip(files, style), { entry: 'page.html' })).toEqual([{ '@id': '3' }]);
  });

  test('that is not there is an error, which lists those that are', async () => {
    expect((await failure(zip(files), { entry: 'jobs.xml' })).message).toBe(
      'The archive has no entry "jobs.xml". Its XML files are "side.xml", "data/jobs.xml".',
    );
    expect((await failure(gzipSync(JOBS), { entry: 'jobs.xml' })).message).toContain('is no archive');
  });

  test('that is malformed has both options named', async () => {
    expect((await failure(zip(files))).message).toMatch(/of "side.xml": .*"recover" option.*"entry" option/);
  });
});

describe('recover', () => {
  const withFirst = (first: string | Buffer, style = {}) =>
    zip({ 'bad.xml': first, 'jobs.xml': JOBS }, style);
  const changed = (bytes: Buffer, at: number, value: number) => bytes.fill(value, at, at + 1);
  const [FLAGS, METHOD, CHECKSUM, DATA] = [6, 8, 14, 37];

  test.each([
    ['is empty', withFirst(''), 'truncated'],
    ['is no XML', withFirst('id,title'), 'invalid_xml'],
    ['is in an unknown encoding', withFirst('<?xml version="1.0" encoding="x"?><job/>'), 'invalid_encoding'],
    ['is past a limit', withFirst(`<job>${'<a>'.repeat(70)}${'</a>'.repeat(70)}</job>`), 'limit_exceeded'],
    ['is packed with bzip2', withFirst('BZh91AY&SY'), 'unsupported_format'],
    ['has a password', changed(withFirst('<a/>'), FLAGS, 1), 'unsupported_format'],
    [
      'has another method',
      changed(withFirst('<a/>', { descriptor: 'signed' }), METHOD, 9),
      'unsupported_format',
    ],
    ['fails its checksum', changed(withFirst('<a/>'), CHECKSUM, 0), 'invalid_archive'],
    ['cannot be inflated', changed(withFirst('<a/>'), DATA, 0xff), 'invalid_archive'],
  ])('reports and skips an entry that %s', async (_, bytes, code) => {
    for (const source of [bytes, inChunks(bytes, [3])]) {
      const { records, repairs } = await recovered(source);
      expect(records).toEqual(RECORDS);
      expect(repairs.at(-1)).toMatchObject({
        code,
        lost: true,
        message: expect.stringContaining('"bad.xml"'),
      });
    }
    expect(await read(bytes, { entry: 'jobs.xml' })).toEqual(RECORDS);
  });

  test('says so where the entries after a damaged one cannot be found', async () => {
    const bytes = zip({ 'a.xml': JOBS, 'bad.xml': JOBS, 'c.xml': JOBS }, { descriptor: 'signed' });
    const { records, messages } = await recovered(changed(bytes, bytes.indexOf('bad.xml') + 7, 0xff));
    expect(records).toEqual(RECORDS);
    expect(messages.at(-1)).toContain('no file after "bad.xml" can be found');
  });

  test('gives the records of gzip data that is cut short', async () => {
    const { records, repairs } = await recovered(gzipSync(JOBS).subarray(0, -4));
    expect(records).toEqual(RECORDS);
    expect(repairs).toMatchObject([{ code: 'truncated', lost: true }]);
  });

  test('fails where no entry can be read', async () => {
    const bytes = zip({ 'a.xml': JOBS }, { encrypted: true });
    await expect(recovered(bytes)).rejects.toThrow('protected by a password');
  });
});

test.each([
  ['holds no XML file. Its first file is "jobs.csv".', zip({ 'jobs.csv': 'id,title' })],
  ['holds no XML file. It is empty.', zip({})],
  ['"a.xml" is protected by a password.', zip({ 'a.xml': JOBS }, { encrypted: true })],
  ['"a.xml" is packed with Deflate64', zip({ 'a.xml': JOBS }, { method: 9 })],
  ['is an office document', zip({ '[Content_Types].xml': '<Types/>', 'xl/workbook.xml': '<workbook/>' })],
  ['is an office document', zip({ mimetype: 'application/vnd.oasis', 'content.xml': '<document/>' })],
  [
    'packed with bzip2. Use gzip or zip instead, or a pipe: bzip2 -dc FILE | npx plinth xml records -',
    Buffer.from('BZh91AY&SY'),
  ],
  ['packed with xz. Use gzip or zip instead, or a pipe: xz -dc', Buffer.from('fd377a585a00', 'hex')],
  ['a pipe: zstd -dc', Buffer.from('28b52ffd0458', 'hex')],
  ['a pipe: 7z x -so', Buffer.from('377abcaf271c', 'hex')],
  ['packed with bzip2', zip({ 'a.xml': JOBS, 'b.xml.bz2': 'BZh91AY&SY' })],
])('what cannot be unpacked is named: %s', async (message, bytes) => {
  expect(await failure(bytes)).toMatchObject({
    code: 'unsupported_format',
    message: expect.stringContaining(message),
  });
});
