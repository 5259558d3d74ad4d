import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldHtml, idOf } from '../../../app/framework/validation/field-html.js';
import { SEED } from '../http/sending.js';
import { anyField, eachOf, serveForm } from './typing.js';

/** HTML's value sanitization. A browser test holds the same fields to Chromium's. */
function sanitized(type: unknown, text: string) {
  const time = String.raw`\d\d:\d\d(:\d\d(\.\d{1,3})?)?`;
  const shape = {
    date: /^\d{4}-\d\d-\d\d$/,
    month: /^\d{4}-\d\d$/,
    week: /^\d{4}-W\d\d$/,
    time: new RegExp(`^${time}$`),
    'datetime-local': new RegExp(String.raw`^\d{4}-\d\d-\d\dT${time}$`),
  }[type as string];
  if (shape && !shape.test(text)) return '';
  if (type === 'datetime-local') return text.replace(/(\.\d+?)0+$/, '$1').replace(/(T\d\d:\d\d):00$/, '$1');
  if (type === 'email' || type === 'url') return text.trim();
  if (type === 'color') return text.toLowerCase();
  return text.replaceAll('\n', type === 'textarea' || type === 'hidden' ? '\r\n' : '');
}

test('any field that is sent untouched gives the value that it was drawn with', async () => {
  const { draw, post } = await serveForm();
  const language = fc.constantFrom(undefined, 'en', 'de', 'fr');
  const property = fc.asyncProperty(fc.array(anyField, { minLength: 5 }), language, async (fields, tag) => {
    const options = eachOf(fields, 'options');
    const { sent } = await draw(options);
    const asBrowser = sent.map(([name, text]) => [name, sanitized(options[name]?.type, text)]);
    expect(await post(eachOf(fields, 'schema'), asBrowser, tag)).toEqual(eachOf(fields, 'expected'));
  });
  await fc.assert(property, { seed: SEED, numRuns: 150 });
});

test.each([
  ['datetime-local', '2031-03-04T05:06:07+02:00', '2031-03-04T03:06:07'],
  ['datetime-local', '2031-03-04 05:06:07.123456+02', '2031-03-04T03:06:07.123'],
  ['time', new Date('2031-03-04T05:06:07Z'), '05:06:07'],
  ['time', '05:06:07.123456', '05:06:07.123'],
  ['time', '05:06', '05:06'],
  ['datetime-local', '2031-03-04T05:06', '2031-03-04T05:06:00'],
  ['month', new Date('2031-03-04'), '2031-03'],
  ['week', new Date('2027-01-03'), '2026-W53'],
  ['week', '2024-12-30', '2025-W01'],
  ['date', '2031-03-04T00:30:00+02:00', '2031-03-04'],
  ['number', 1.234, '1.2340'],
  ['number', '1.234', '1.234'],
])('%s given %s shows %s', (type, value, shown) => {
  expect(fieldHtml('x', { type, value }, {})).toContain(` value="${shown}">`);
});

test('a moment that was edited is what was typed, and one that was not survives a failed attempt', async () => {
  const { draw, post } = await serveForm();
  const initial = '2031-03-04T05:06:07.123456+02:00';
  const { html, sent } = await draw({ at: { type: 'datetime-local', value: initial } });
  const edited = sent.map(([name, text]) => [name, name === 'at' ? '2032-01-01T10:00' : text]);
  expect(await post({ at: z.iso.datetime() }, edited)).toEqual({ at: '2032-01-01T10:00:00.000Z' });
  expect(await post({ at: z.string() }, sent)).toEqual({ at: initial });
  const again = fieldHtml(
    'at',
    { label: 'At', type: 'datetime-local', value: '2031-03-04T03:06:07.123' },
    { initial },
  );
  expect(html).toContain(again);
});

test('free text gets a day, or a time in UTC, as its control writes it', async () => {
  const { draw, post } = await serveForm();
  const value = '2031-03-04T05:06:07.000Z';
  const { sent } = await draw({ day: { type: 'date', value }, at: { type: 'datetime-local', value } });
  expect(await post({ day: z.string(), at: z.string() }, sent)).toEqual({
    day: '2031-03-04',
    at: '2031-03-04T05:06:07',
  });
});

test.each([
  [undefined, '1.234'],
  ['12,50', '12.50'],
  ['1.234', '1234'],
  ['007', '007'],
])('a number control gives a schema of text %j as %j', async (typed, given) => {
  const { draw, post } = await serveForm();
  const { sent } = await draw({ n: { type: 'number', value: '1.234' } });
  const fields = sent.map(([name, text]) => [name, name === 'n' ? (typed ?? text) : text]);
  expect(await post({ n: z.string() }, fields, 'de')).toEqual({ n: given });
});

test('stored text is drawn with one reading, and text that may have been typed is asked about', async () => {
  const { draw, post } = await serveForm();
  expect(fieldHtml('n', { type: 'number', value: '1.234' }, { initial: '1.234' })).toContain('"1.2340"');
  const html = fieldHtml('n', { type: 'number', value: '1.234' }, { initial: 5 });
  expect(html).not.toContain('_control');
  const { sent } = await draw({ n: { type: 'number', value: '1.234' } });
  expect((await post({ n: z.number() }, sent, 'de')).n).not.toBe(1234);
});

test.each([
  [{}, ''],
  [{ min: -5, max: 5 }, ''],
  [{ min: 0, step: 'any' }, ' inputmode="decimal"'],
  [{ min: 1, step: 1 }, ' inputmode="numeric"'],
])('a number with %o is text, with a keypad only where no minus is needed', (options, keypad) => {
  expect(fieldHtml('n', { type: 'number', ...options }, {})).toContain(
    `<input type="text"${keypad} name="n" id="field-n" value="">`,
  );
});

test('a disabled control sends nothing', async () => {
  const { draw } = await serveForm();
  const { sent } = await draw({
    box: { type: 'checkbox', value: true, disabled: true },
    list: { type: 'select', multiple: true, options: ['a'], disabled: true },
    group: { type: 'checkbox', options: ['a'], value: ['a'], disabled: true },
    unseen: { type: 'hidden', value: 'a', disabled: true },
  });
  expect(sent).toEqual([]);
});

test('a list with nothing chosen is empty, at any depth, and one that was not drawn is left alone', async () => {
  const { draw, post } = await serveForm();
  const list = z.array(z.string());
  const group = { type: 'checkbox', options: ['a'] };
  const { sent } = await draw({
    'tags[]': group,
    'rows[0][tags]': group,
    'rows[7][tags]': group,
    none: group,
  });
  const shape = {
    tags: list.optional(),
    other: list.optional(),
    none: list.nullable(),
    rows: z.array(z.object({ tags: list }).partial()),
  };
  expect(await post(shape, [...sent, ['rows[0][tags]', 'a']])).toEqual({
    tags: [],
    none: null,
    rows: [{ tags: ['a'] }, { tags: [] }],
  });
  expect(fieldHtml('tags', group, { isQuery: true })).not.toContain('_control');
});

test('an app that reads the fields itself, or a query, meets no mark', async () => {
  const { draw, http, state } = await serveForm();
  const { sent } = await draw({
    n: { type: 'number', value: 7 },
    tags: { type: 'checkbox', options: ['a'] },
  });
  const fields = String(new URLSearchParams(sent));
  expect(fields).toContain('_control');
  expect((await http.post('/raw').type('form').send(fields)).body.data).toEqual({ n: '7' });
  state.schema = z.strictObject({ n: z.int() });
  await http.get(`/query?${fields}`);
  expect(state.outcome).toEqual({ n: 7 });
});

test('a forged mark does no harm', async () => {
  const { post } = await serveForm();
  const lists = ['__proto__[admin]', 'a[4000000000]', 'a[length][x]', `b${'[b]'.repeat(9999)}`];
  const marks = [
    '{',
    'null',
    '{"name":1}',
    '{"name":"t","shown":1}',
    '{"name":"t","whole":"long","isText":true}',
  ];
  const all = [...marks, ...lists.map((name) => JSON.stringify({ name, isList: true }))];
  const fields = [['a[]', '1'], ['t', 'x'], ...all.map((mark) => ['_control', mark])];
  expect(await post({ a: z.unknown(), t: z.string().max(1) }, fields)).toMatchObject({ t: 'x' });
  expect(({} as any).admin).toBeUndefined();
});

test('a group of checkboxes has one box for each choice, one focus, and demands none', () => {
  const options = { type: 'checkbox', options: ['a', 'b'], value: ['b'], required: true, autofocus: true };
  expect(fieldHtml('x', { ...options, label: 'X' }, { isQuery: true })).toBe(
    '<fieldset class="field radio" id="field-x" tabindex="-1"><legend>X</legend>' +
      '<label><input type="checkbox" name="x" id="field-x-0" autofocus value="a"> a</label>' +
      '<label><input type="checkbox" name="x" id="field-x-1" value="b" checked> b</label></fieldset>',
  );
});

test('names in any script get ids of their own', () => {
  const names = ['extras[сыр]', 'extras[лук]', 'extras[東]', 'extras[😀]', 'extras[C++]', 'extras[C#]'];
  expect(new Set(names.map((name) => idOf(name, {}))).size).toBe(names.length);
  expect(idOf('title', {})).toBe('field-title');
});
