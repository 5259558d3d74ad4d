import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { booleanIn } from '../../../app/framework/sheets/cells.js';
import { decimalIn } from '../../../app/framework/sheets/numbers.js';
import { csvOf } from '../../../app/framework/sheets/write-csv.js';
import { read } from './read.js';

const written = async (rows, language = 'en') => (await buffer(csvOf(rows, language))).toString();

test.each([
  ['en', '\uFEFFZoë,-12.50,1.2340,true,,"a;""b"""\r\n'],
  ['de', '\uFEFFZoë;"-12,50";"1,2340";true;;"a;""b"""\r\n'],
])('a row is written as Excel expects it in %s', async (language, csv) => {
  expect(
    await written([['Zoë', { decimal: '-12.50' }, { decimal: '1.234' }, true, null, 'a;"b"']], language),
  ).toBe(csv);
});

test.each(['=1+1', '+1', '-1', '@A1', '\tx', '\rx', '  =1', '\n=1', '\0=1', '＝1', "'=1"])(
  '%j is kept as text',
  async (text) => {
    expect((await written([[text]])).replaceAll('"', '')).toBe(`\uFEFF'${text}\r\n`);
  },
);

test('a decimal that is none cannot bring in a formula', async () => {
  expect(await written([[{ decimal: '-1+A1' }]])).toBe("\uFEFF'-1+A1\r\n");
});

test('rows are taken only as chunks are asked for', async () => {
  let taken = 0;
  async function* endless() {
    for (; ; taken++) yield ['x'.repeat(98)];
  }
  const chunks = csvOf(endless(), 'en');
  const [first, second] = [(await chunks.next()).value, (await chunks.next()).value];
  expect([first.length, second.length, taken]).toEqual([65_603, 65_600, 1311]);
});

test('an export is read back as the same values', async () => {
  const piece = fc.constantFrom(
    ...',;\t|"\'=-+@ \r\n\0\x1aa1é😀＝\uFEFF'.split(/(?:)/u),
    'sep=',
    '%PDF-',
    'PK',
  );
  const text = fc.oneof(fc.string({ unit: piece, maxLength: 6 }), fc.string({ unit: 'grapheme' }));
  const decimal = fc
    .stringMatching(/^-?[1-9]\d{0,4}(?:\.\d{0,3}[1-9])?$/)
    .map((digits) => ({ decimal: digits }));
  const cell = fc.oneof(text, decimal, fc.boolean(), fc.constant(null));
  const table = fc.integer({ min: 1, max: 4 }).chain((length) => {
    const row = (of) => fc.array(of, { minLength: length, maxLength: length });
    return fc.tuple(row(text.filter((name) => name.trim() !== '')), fc.array(row(cell), { maxLength: 5 }));
  });
  const like = (sent, got) => {
    if (typeof sent === 'boolean') return booleanIn(got);
    return sent?.decimal ? { decimal: String(Number(decimalIn(got, undefined))) } : got;
  };

  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom('en', 'de'), async ([headers, rows]: any, language) => {
      const sheet = await read(await buffer(csvOf([headers, ...rows], language)));
      const sent = rows.filter((row) => row.some((value) => value !== null && value.trim?.() !== ''));
      expect([sheet.headerLine, sheet.headers]).toEqual([1, headers.map((name) => name.trim())]);
      expect(sheet.rows.map((row, line) => row.map((got, at) => like(sent[line][at], got)))).toEqual(
        sent.map((row) => row.map((value) => (value === '' ? null : value))),
      );
    }),
    { seed: 7, numRuns: 500 },
  );
});
