import { expect, onTestFinished, test, vi } from 'vitest';
import { SheetError } from '../../../app/framework/sheets/read-sheet.js';
import { read } from './read.js';
import { workbook } from './workbook.js';

const cellAt = (column, line) => `<row r="${line}"><c r="${column}${line}"><v>1</v></c></row>`;

test('cells keep their types and their text, below a title', async () => {
  const file = workbook({
    Orders: [
      ['Orders'],
      [],
      ['Name', 'Sum', 'Paid', 'At'],
      [" '=A1 ", 12.5, true, { serial: 47514.3958333333 }],
      [],
      ['Jo'],
    ],
  });
  expect(await read(file)).toMatchObject({
    headerLine: 3,
    headers: ['Name', 'Sum', 'Paid', 'At'],
    lines: [4, 6],
    rows: [
      [" '=A1 ", 12.5, true, new Date('2030-01-31T09:30Z')],
      ['Jo', null, null, null],
    ],
  });
});

test('the first sheet with data is read, unless another is chosen', async () => {
  const file = workbook({ Cover: [], One: [['a'], [1]], Two: [['b'], [2]] });
  expect(await read(file)).toMatchObject({ sheets: ['Cover', 'One', 'Two'], sheet: 'One', rows: [[1]] });
  expect(await read(file, { sheet: 'Two' })).toMatchObject({ sheet: 'Two', rows: [[2]] });
  await expect(read(file, { sheet: 'Three' })).rejects.toThrow('no sheet named "Three"');
});

test.each(['1', 'true'])('dates count from 1904 where date1904 is %s', async (flag) => {
  const file = workbook({ One: [['At'], [{ serial: 46052 }]] }, `date1904="${flag}"`);
  expect((await read(file)).rows).toEqual([[new Date('2030-01-31')]]);
});

test("a formula's error is not taken for an empty cell", async () => {
  const file = workbook({
    One: `${cellAt('A', 1)}<row r="2"><c r="A2" t="e"><f>NA()</f><v>#N/A</v></c></row>`,
  });
  expect((await read(file)).rows).toEqual([['#N/A']]);
});

test.each(['', '<f>B2+1</f>', '<f t="shared" si="0"/>'])(
  'a time in ISO 8601 after %j is the same in any zone of the server',
  async (formula) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Date(0).getHours()).toBe(9);
    const file = workbook({
      One: `${cellAt('A', 1)}<row r="2"><c r="A2" t="d">${formula}<v>2030-01-31T09:29:59.9999998</v></c></row>`,
    });
    expect((await read(file)).rows).toEqual([[new Date('2030-01-31T09:30Z')]]);
  },
);

test('an export that was saved as a workbook loses its apostrophes', async () => {
  const file = workbook({ One: [['Text'], ["'+49 30 123"], ["''=1"], ["'tis"]] });
  expect((await read(file)).rows).toEqual([['+49 30 123'], ["'=1"], ["'tis"]]);
});

test('formatting far from the table does no harm', async () => {
  const file = workbook({
    One: `${cellAt('A', 1)}${cellAt('A', 2)}<row r="9000"><c r="XFD9000" s="1"/></row>`,
  });
  expect((await read(file)).rows).toEqual([[1]]);
});

test.each([
  ['no data', () => workbook({ One: [] }), 'is empty'],
  ['its end cut off', () => workbook({ One: [['a']] }).subarray(0, 300), 'is damaged'],
  ['broken XML', () => workbook({ One: '<row r="1"><c r="A1" t="s"><v>7</v></c></row>' }), 'is damaged'],
  ['a row number that is none', () => workbook({ One: '<row r="1e9"></row>' }), 'is damaged'],
  ['too much XML', () => workbook({ One: ' '.repeat(17 * 2 ** 20) }), 'unpacks to more than 16'],
  ['a cell in the last corner', () => workbook({ One: cellAt('XFD', 1048576) }), 'more than 200 columns'],
  ['a cell in column 201', () => workbook({ One: cellAt('GS', 1) }), 'more than 200 columns'],
  ['a cell in the last row', () => workbook({ One: cellAt('Z', 1048576) }), 'more than 3,000,000 cells'],
])('a workbook with %s is refused', async (_, file, message) => {
  const error = await read(file()).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SheetError);
  expect(error.message).toContain(message);
});
