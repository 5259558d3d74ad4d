import { expect, test } from 'vitest';
import { decimalIn, marksOf } from '../../../app/framework/sheets/numbers.js';

test.each([
  [12.5, undefined, '12.5'],
  ['12', undefined, '12'],
  [' +007 ', undefined, '7'],
  ['1 234', undefined, '1234'],
  ['12,50', [','], '12.50'],
  ['.5', ['.'], '0.5'],
  ['0,123', [','], '0.123'],
  ['1,234.50', ['.'], '1234.50'],
  ['−1.234,50', [','], '-1234.50'],
  ['1\u202f234,5', [','], '1234.5'],
  ["1'234.50", ['.'], '1234.50'],
  ['12,34,567', ['.'], '1234567'],
  ['(12.50)', ['.'], '-12.50'],
  ['12.50-', ['.'], '-12.50'],
  ['12,-', [','], '12.00'],
  ['1,5E+3', [','], '1500'],
  ['25e-4', undefined, '0.0025'],
  ['12345678901234567890.12', ['.'], '12345678901234567890.12'],
])('%j has the marks %j, and is %j under any', (cell, marks, decimal) => {
  expect(marksOf(cell)).toEqual(marks);
  for (const mark of [undefined, '.', ','] as const) expect(decimalIn(cell, mark)).toBe(decimal);
});

test('a number with two readings needs a mark', () => {
  expect([marksOf('1,234'), marksOf('(1.234 €)')]).toEqual([
    ['.', ','],
    ['.', ','],
  ]);
  expect([decimalIn('1,234', undefined), decimalIn('1,234', '.'), decimalIn('1,234', ',')]).toEqual([
    undefined,
    '1234',
    '1.234',
  ]);
});

test.each([
  null,
  true,
  new Date(0),
  '',
  '-',
  '1.2.3',
  '12,5%',
  'v1.2',
  '--1',
  '(-1)',
  '(1',
  '1-2',
  '1 2',
  '1e9999',
  '1.5 kg',
  '. 5',
])('%j is no number', (cell) => {
  expect([marksOf(cell), decimalIn(cell, '.', 'USD')]).toEqual([undefined, undefined]);
});

test.each([
  ['-$1,234.50', 'USD', '-1234.50'],
  ['US$ (5.00)', 'USD', '-5.00'],
  ['12,50 €', 'EUR', '12.50'],
  ['eur 12.50', 'EUR', '12.50'],
  ['R$ 12,50', 'BRL', '12.50'],
  ['kr.12,50', 'DKK', '12.50'],
  ['Fr. 12.–', 'CHF', '12.00'],
  ['￥12.50', 'CNY', '12.50'],
  ['12.50元', 'CNY', '12.50'],
  ['$12.50', 'EUR', undefined],
  ['CA$12.50', 'USD', undefined],
  ['12.50 GBP', 'USD', undefined],
  ['$12.50', undefined, undefined],
])('%j in %s is %j', (cell, currency, decimal) => {
  expect(marksOf(cell)).toHaveLength(1);
  expect(decimalIn(cell, undefined, currency)).toBe(decimal);
});

test.each([
  [' $-   ', 'USD', '0'],
  [' -   € ', 'EUR', '0'],
  [' R$ -   ', 'BRL', '0'],
  [' $-   ', 'EUR', undefined],
  ['$', 'USD', undefined],
])('%j of the accounting format in %s is %j', (cell, currency, decimal) => {
  expect([marksOf(cell), decimalIn(cell, undefined, currency)]).toEqual([undefined, decimal]);
});
