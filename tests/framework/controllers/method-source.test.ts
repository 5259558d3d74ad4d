import { expect, test } from 'vitest';
import { MethodSource } from '../../../app/framework/controllers/method-source.js';

test.each([
  [`a.replace(/'/g, '') + b + 'c'`, 'a.replace(0, 0) + b + 0'],
  [String.raw`/^https?:\/\//.test(a) || /[/(]/.test(b)`, '0.test(a) || 0.test(b)'],
  ['a / b / (c) / 2', 'a / b / (c) / 2'],
  ["`${a ? `it's ${b}` : { c }.c}}`", '[a ? [b,] : { c }.c,]'],
  ['`\\`\\${a} // b` /* "c */', '[] '],
])('no text in %s passes for code, and no code for text', (written, bare) => {
  expect(new MethodSource(`show() { return ${written}; }`).body).toBe(` { return ${bare}; }`);
});

test('a regex as a default value is part of its parameter', () => {
  expect(new MethodSource('show(a = /[,)]/, b) {}').parameters).toEqual(['a=0', 'b']);
});
