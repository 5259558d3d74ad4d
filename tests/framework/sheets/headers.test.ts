import { expect, test } from 'vitest';
import { columnsNamed } from '../../../app/framework/sheets/headers.js';
import { read } from './read.js';
import { workbook } from './workbook.js';

const names = [['Name'], ['Betrag', 'amount'], ['paid']];

test.each(['AMOUNT', 'Betrag *', 'Amount (EUR)', 'Amount [EUR]', 'Amount（元）'])(
  '%j names its field',
  (header) => {
    expect(columnsNamed(['Other', header], names)).toEqual([-1, 1, -1]);
  },
);

test('a header with no remark comes first', () => {
  expect(columnsNamed(['Amount (net)', 'Amount'], [['amount']])).toEqual([1]);
});

test.each([
  ['Customers\n\nName\nAnn', 3, [['Ann']]],
  ['# Exported: 2030-01-31\nName\nAnn', 2, [['Ann']]],
  ['Name\n\nAnn\nPaid', 1, [['Ann'], ['Paid']]],
  ['Customers, May 2030\nName,Amount\nAnn,1', 2, [['Ann', '1']]],
  ['Name:,Jo\n\nName,Amount\nAnn,1', 3, [['Ann', '1']]],
  ['Details,Values\nName,Amount (EUR)\nAnn,1', 2, [['Ann', '1']]],
  ['Name,,,Amount\nAnn,a,b,1', 1, [['Ann', 'a', 'b', '1']]],
  ['Who,State\nAnn,Paid', 1, [['Ann', 'Paid']]],
])('by the names of the fields, the header of %j is in row %i', async (file, headerLine, rows) => {
  expect(await read(file, { names })).toMatchObject({ headerLine, rows });
  expect(await read(file, { names, headerLine })).toMatchObject({ rows });
});

test('a sheet with the names comes before one of notes, unless that is chosen', async () => {
  const file = workbook({
    Notes: [['Read me'], ['Made in May']],
    Data: [
      ['Name', 'Amount'],
      ['Ann', 1],
    ],
  });
  expect(await read(file, { names })).toMatchObject({ sheet: 'Data', rows: [['Ann', 1]] });
  expect((await read(file, { names, sheet: 'Notes' })).sheet).toBe('Notes');
  expect((await read(file, { names: [['other']] })).sheet).toBe('Notes');
});
