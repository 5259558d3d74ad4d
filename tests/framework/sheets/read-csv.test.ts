import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ENCODINGS, readSheet, SheetError } from '../../../app/framework/sheets/read-sheet.js';
import { read } from './read.js';
import { zip } from './workbook.js';

const TABLE = 'Name;Price\r\nZoë;1,50\r\nAnn;2,50\r\n';
const READ = {
  headers: ['Name', 'Price'],
  rows: [
    ['Zoë', '1,50'],
    ['Ann', '2,50'],
  ],
};

test.each([
  ['semicolons', TABLE, 1],
  ['tabs', TABLE.replaceAll(';', '\t'), 1],
  ['bars', TABLE.replaceAll(';', '|'), 1],
  ['mixed line ends', 'Name,Price\rZoë,"1,50"\nAnn,"2,50"\r\n', 1],
  ['a space after each comma', 'Name, Price\nZoë, "1,50"\nAnn, "2,50"', 1],
  ['a sep line', `\uFEFFsep=;\r\n${TABLE}`, 1],
  ['a Ctrl-Z at its end', `${TABLE}\x1a`, 1],
  ['a title', `Prices, as of May\n\n${TABLE}`, 3],
  ['a padded title', `Prices;\n;\n${TABLE};\n`, 3],
  ['UTF-16', iconv.encode(TABLE, 'utf-16le', { addBOM: true }), 1],
  ['UTF-16 with no mark', iconv.encode(TABLE, 'utf-16be'), 1],
  ['UTF-32', iconv.encode(TABLE, 'utf-32le', { addBOM: true }), 1],
])('a file with %s is read', async (_, file, headerLine) => {
  expect(await read(file)).toMatchObject({ ...READ, headerLine, encoding: undefined, sheets: [] });
});

test.each([
  [{}, 'windows-1252', 'Zoë €'],
  [{ language: 'ru' }, 'windows-1251', 'Зоя'],
  [{ language: 'pl-PL' }, 'windows-1250', 'Łódź'],
  [{ language: 'zh' }, 'gb18030', '张伟'],
  [{ language: 'zh-TW' }, 'big5', '張偉'],
  [{ language: 'ru', encoding: 'macintosh' }, 'macintosh', 'Zoë'],
])('with %j, the code page is %s', async (options, encoding, name) => {
  expect(await read(iconv.encode(`Name\n${name}`, encoding), options)).toMatchObject({
    encoding,
    rows: [[name]],
  });
});

test('each code page on offer can be chosen, and none overrules UTF-8', async () => {
  for (const { value: encoding } of ENCODINGS) {
    expect((await read(Buffer.from('Name\n\xe4\xe4', 'latin1'), { encoding })).encoding).toBe(encoding);
    expect(await read(TABLE, { encoding })).toMatchObject({ ...READ, encoding: undefined });
  }
});

test('rows are numbered as in a spreadsheet, and keep their text', async () => {
  expect(await read(' a ,,a,,\n"one\r\ntwo", x \n\n,,,\n5" pipe,,1,2,3,4\n')).toMatchObject({
    headers: ['a', '', 'a'],
    lines: [2, 5],
  });
  expect((await read('a,b\n"one\r\ntwo", x \n5" pipe,,1\n"Big" Al\n')).rows).toEqual([
    ['one\r\ntwo', ' x '],
    ['5" pipe', null, '1'],
    ['"Big" Al'],
  ]);
});

test.each([
  ['Price\n1,50\n2,50', ['1,50', '2,50']],
  ['Name\nLee, Ann\nDoe, Jo', ['Lee, Ann', 'Doe, Jo']],
  ['Note\na;b\nc\nd', ['a;b', 'c', 'd']],
])('%j has one column', async (file, values) => {
  expect(await read(file)).toMatchObject({ headerLine: 1, rows: values.map((value) => [value]) });
});

test.each([
  ['Account:;123\nFrom:;May\nDay;Text;Sum\n1;a;2\n2;b;3', 3],
  [',Name,Age\n0,Ann,30\n1,Jo,40', 1],
  ['Sales\nName,2029,2030\nAnn,1,2', 2],
  ['Name,Age,City\nAnn,,\nJo,,\n', 1],
])('the header of %j is in row %i', async (file, headerLine) => {
  expect((await read(file)).headerLine).toBe(headerLine);
});

test('a remark beside the table is left out, and a row with a stray delimiter stays too long', async () => {
  expect((await read('Name,Sum,,\nAnn,1,,ask her\nJo,2,,\n,,,checked\nLee, Al,3,,\nBo,4,,\n')).rows).toEqual([
    ['Ann', '1'],
    ['Jo', '2'],
    ['Lee', ' Al', '3', null, null],
    ['Bo', '4'],
  ]);
});

test('a stray control character does not make a file binary', async () => {
  expect((await read('a,b\nx\0y,\x1b[0m')).rows).toEqual([['x\0y', '\x1b[0m']]);
});

test('the header row can be chosen', async () => {
  expect(await read(`a,b\nc,d\ne,f\ng,h\n${TABLE}`, { headerLine: 5 })).toMatchObject({
    ...READ,
    lines: [6, 7],
  });
  expect(await read(TABLE, { headerLine: 9 })).toMatchObject({ headers: [], rows: [] });
});

test('a long file can be read twice, and lets the event loop turn', async () => {
  const sheet = await readSheet(Buffer.from(`a,b\n${'é,"2\n3"\n'.repeat(20_000)}`));
  for (const _ of [1, 2]) {
    let [count, countAtTurn] = [0, 0];
    for await (const { cells } of sheet.rows()) {
      if (count === 0) setImmediate(() => (countAtTurn = count));
      if (cells.join() === 'é,2\n3') count++;
    }
    expect(count).toBe(20_000);
    expect(countAtTurn).toBeGreaterThan(0);
  }
});

test('empty columns do not count towards the limit', async () => {
  expect((await read(`a,b${','.repeat(500)}\n1,2${','.repeat(500)}`)).headers).toEqual(['a', 'b']);
  expect((await read(`${'a,'.repeat(199)}a`)).headers).toHaveLength(200);
});

test.each([
  ['nothing', '', 'is empty'],
  ['blank rows', '\uFEFF\r\n;;;\r\n', 'is empty'],
  ['an .xls', Buffer.from('d0cf11e0a1b11ae10000', 'hex'), 'old .xls workbook, or it has a password'],
  ['an .ods', zip({ 'content.xml': '<a/>' }), 'Save it as CSV or XLSX'],
  ['a PDF', '%PDF-1.7\n1 0 obj', 'Save it as CSV or XLSX'],
  ['a PNG', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'Save it as CSV or XLSX'],
  ['a page', '<html><table><tr><td>a', 'Save it as CSV or XLSX'],
  ['an open quote', 'a,b\n\n1,2\n"3,4\n5,6\n', 'in row 4 is never closed'],
  ['an open quote before another', 'a,b\n"1,2\n"3",4\n', 'in row 2 is never closed'],
  ['a late open quote', `a,b\n${'1,2\n'.repeat(2000)}"3`, 'in row 2002 is never closed'],
  ['201 columns', `${'a,'.repeat(200)}a`, 'more than 200 columns'],
])('%s is refused', async (_, file, message) => {
  const error = await read(file).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SheetError);
  expect(error).toMatchObject({ status: 422, message: expect.stringContaining(message) });
});
