import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { storeUpload, UploadedFile, uploadRules, validate, type UploadRules } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { folderWith } from '../harness.js';
import { catchWarnings } from '../warnings.js';
import { compoundFile } from './compound-file.js';
import { file, latin1, MULTIPART, multipart, refusal, serveBodies } from './sending.js';

const PNG = latin1(`\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0crc!\0\0\0\0IDATcrc!`);

async function store(content: string | Buffer, rules: UploadRules, filename = 'photo.jpg') {
  const directory = folderWith();
  const { send } = await serveBodies({}, (r) =>
    r.post('/', async (request) =>
      storeUpload((await request.getUploadedFiles()).f as UploadedFile, { directory, ...rules }),
    ),
  );
  const answer = await send(
    MULTIPART,
    multipart([...file('f', content, filename), 'Content-Type: image/jpeg']),
  );
  return { ...answer, directory, stored: readdirSync(directory) };
}

test.each(['image/png', 'Image/PNG', 'image/*', '*/*'])(
  '%s takes a PNG, under a name that fits its content',
  async (type) => {
    const { data, directory, stored } = await store(PNG, { types: [type], maxSize: PNG.length });
    expect(stored).toEqual([expect.stringMatching(/^[\da-f-]{36}\.png$/)]);
    expect(data).toEqual({
      name: stored[0],
      path: join(directory, stored[0]!),
      type: 'image/png',
      size: PNG.length,
    });
    expect(readFileSync(data.path)).toEqual(PNG);
  },
);

test('a file over maxSize is a 413', async () => {
  const answer = await store(PNG, { types: ['image/png'], maxSize: PNG.length - 1 });
  expect(answer).toMatchObject({ ...refusal(413, `${PNG.length - 1} bytes`), stored: [] });
});

test.each(['<script>alert(1)</script>', '<svg xmlns="http://www.w3.org/2000/svg"/>', ''])(
  '%j is no image, whatever its name and label say',
  async (content) => {
    expect(await store(content, { types: ['image/*'] })).toMatchObject({
      ...refusal(415, 'image/*'),
      stored: [],
    });
  },
);

test.each([
  ['UTF-8', 'city\r\nKöln\r\n'],
  ['Latin-1', latin1('city\nKöln\n')],
  ['UTF-16', Buffer.from('\uFEFFcity\r\nKöln\r\n', 'utf16le')],
  ['a start that a bitmap has too', 'BMI,age\n22,40\n'],
  ['markup', '<?xml version="1.0"?><a/>'],
])('text with %s is stored as text', async (_, content) => {
  const { data } = await store(content, { types: ['text/plain'] });
  expect(data).toMatchObject({ type: 'text/plain', name: expect.stringMatching(/\.txt$/) });
});

test('unknown bytes are no text, and a known format is not unknown bytes', async () => {
  expect((await store(Buffer.of(1, 2, 3), { types: ['text/plain'] })).status).toBe(415);
  expect((await store(Buffer.of(1, 2, 3), { types: ['application/octet-stream'] })).data.name).toMatch(
    /\.bin$/,
  );
  expect((await store(PNG, { types: ['application/*', 'text/plain'] })).status).toBe(415);
});

const APNG = Buffer.concat([
  PNG.subarray(0, 33),
  latin1('\0\0\0\x08acTL\0\0\0\x01\0\0\0\0crc!'),
  PNG.subarray(33),
]);
const XLS = 'application/vnd.ms-excel';
const PPT = 'application/vnd.ms-powerpoint';
const PAGE = '<!DOCTYPE html><script>alert(1)</script>';

test.each([
  [['image/png'], 'image/png', 'png', APNG],
  [['image/*'], 'image/apng', 'apng', APNG],
  [['image/jpg'], 'image/jpeg', 'jpg', latin1('\xff\xd8\xff\xe0\0\x10JFIF\0')],
  [['audio/x-wav'], 'audio/wav', 'wav', latin1('RIFF\0\0\0\0WAVEfmt ')],
  [[XLS], XLS, 'xls', compoundFile(['Workbook'])],
  [[XLS], XLS, 'xls', compoundFile(['Book'], { at: 15_000 })],
  [[XLS, 'application/msword'], 'application/msword', 'doc', compoundFile(['WordDocument'])],
  [[PPT], PPT, 'ppt', compoundFile(['PowerPoint Document'])],
  [['application/x-cfb'], 'application/x-cfb', 'cfb', compoundFile(['Workbook'])],
  [['text/csv'], 'text/csv', 'csv', 'BMI,age\n22,\x1b[1m40\n\x1a'],
  [['text/csv; charset=utf-8'], 'text/csv', 'csv', '<TICKER>;<DATE>\r\n'],
  [['text/csv'], 'text/csv', 'csv', Buffer.from('\uFEFFcity\r\nKöln\r\n', 'utf16le')],
  [['text/csv', 'application/json'], 'application/json', 'json', '\uFEFF {"a": 1}'],
  [['text/csv', 'text/plain'], 'text/plain', 'txt', 'a,b\n'],
  [['text/xml'], 'application/xml', 'txt', '<svg xmlns="http://www.w3.org/2000/svg"/>'],
  [['text/markdown'], 'text/markdown', 'md', PAGE],
])('%j takes a file as %s, stored as .%s (%#)', async (types, type, extension, content) => {
  const { data } = await store(content, { types }, 'page.html');
  expect([data.type, data.name.split('.')[1]]).toEqual([type, extension]);
});

test("the client's file name chooses among text types that fit", async () => {
  const { data } = await store('a,b', { types: ['text/csv', 'text/markdown'] }, 'Notes.MD');
  expect(data.type).toBe('text/markdown');
});

test.each([
  [XLS, 'a document with a sheet in it', compoundFile(['WordDocument'], { embedded: 'Workbook' })],
  [XLS, 'a file that is cut off', compoundFile(['Workbook']).subarray(0, 600)],
  [XLS, 'a signature with only zeros behind it', compoundFile([]).fill(0, 8)],
  ['text/csv', 'a page', PAGE],
  ['text/csv', 'a picture', PNG],
  ['application/json', 'prose', 'Hello'],
  ['application/*', 'text', '{}'],
  ['image/apng', 'a still picture', PNG],
])('%s refuses %s', async (type, _, content) => {
  expect(await store(content, { types: [type] })).toMatchObject(refusal(415, 'The file must be of type'));
});

test('a list that nothing can match is a mistake of the app, which a schema reports too', async () => {
  const upload = new UploadedFile({ path: join(folderWith({ f: PAGE }), 'f') });
  const schema = z.instanceof(UploadedFile).check(uploadRules({ types: ['text/html', '.png'] }));
  await expect(validate(schema, upload)).rejects.toThrow('No upload can match "text/html", ".png"');
});

test('such a type among others is warned of, and the others work', async () => {
  const warnings = catchWarnings();
  const types = ['image/png', 'image/svg+xml'];
  expect((await store(PNG, { types })).status).toBe(200);
  expect(await store('<svg/>', { types })).toMatchObject({ status: 415, stored: [] });
  expect(warnings).toEqual([expect.stringContaining('No upload can match "image/svg+xml"')]);
});
