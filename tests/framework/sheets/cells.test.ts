import { expect, test } from 'vitest';
import { booleanIn, textOf } from '../../../app/framework/sheets/cells.js';

test.each([
  [null, ''],
  [' as typed ', ' as typed '],
  [false, 'false'],
  [0.1 + 0.2, '0.3'],
  [1e21, '1000000000000000000000'],
  [-1.5e-7, '-0.00000015'],
  [9007199254740991, '9007199254740991'],
  [new Date('2030-01-31T00:00Z'), '2030-01-31'],
  [new Date('2030-01-31T09:30Z'), '2030-01-31 09:30:00'],
  [new Date('1899-12-30T09:30Z'), '09:30:00'],
])('%j is the text %j', (cell, text) => {
  expect(textOf(cell)).toBe(text);
});

test.each([
  [true, [true, 1, 'TRUE', ' Yes ', 'x', 'WAHR', 'VRAI', 'Sí', 'VERDADEIRO', '是']],
  [false, [false, 0, '0', 'No', 'FALSCH', 'faux', 'Não', 'FALSO', '否']],
  [undefined, [null, '', 2, 'maybe', 'yes please']],
])('the words for %s', (meaning, cells) => {
  expect(cells.filter((cell) => booleanIn(cell) !== meaning)).toEqual([]);
});
