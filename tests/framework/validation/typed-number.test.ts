import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { SEED } from '../http/sending.js';
import { serveForm } from './typing.js';

const LANGUAGES = 'en de fr de-CH de-AT es es-MX pt-BR sv ru en-IN ar-EG fa bn mr my ja-u-nu-fullwide'.split(
  ' ',
);

/** Sends text as a program does, or as it is typed into the control that `field()` draws. */
async function start() {
  const form = await serveForm();
  const { sent } = await form.draw({ price: { type: 'number' } });
  const hidden = sent.filter(([name]) => name !== 'price');
  const reader =
    (others: string[][]) =>
    async (text: string, language?: string, price: z.ZodType = z.number()) => {
      const outcome = await form.post({ price }, [...others, ['price', text]], language);
      return outcome.errors?.[0].message ?? outcome.price;
    };
  return { ...form, send: reader([]), type: reader(hidden) };
}

test('a number with one reading is that number in every language', async () => {
  const { send } = await start();
  const numbers = {
    '12,50': 12.5,
    '1.234,50': 1234.5,
    '1,234.50': 1234.5,
    '1.234.567': 1_234_567,
    ' 1 234 ': 1234,
    '1\u00a0234,5': 1234.5,
    '1\u202f234\u2009567': 1_234_567,
    "1'234.5": 1234.5,
    '1’234': 1234,
    '12,34,567.8': 1_234_567.8,
    '－１２．５': -12.5,
    '\u061c-١٬٢٣٤٫٥': -1234.5,
    '१२': 12,
    '𝟗𝟘': 90,
    '−3': -3,
    '0,123': 0.123,
    '1234,567': 1234.567,
    ',5': 0.5,
    '1.234e3': 1234,
  };
  for (const language of [undefined, 'en', 'de'])
    for (const [text, number] of Object.entries(numbers))
      expect([text, await send(text, language)]).toEqual([text, number]);
});

test('bad grouping, and whatever else is no number, is refused', async () => {
  const { send } = await start();
  const texts = ['1,23,4', '12 34', '1.2.3', '1,234.567,8', '1 234,567.8', '0 123', '1.23,4', '12.34.567'];
  for (const text of [
    ...texts,
    '5²',
    '1½',
    '12 €',
    '5%',
    '-',
    ',',
    '1-',
    '--1',
    "5'",
    '1e999',
    '1'.repeat(2000),
  ])
    expect([text, await send(text, 'de')]).toEqual([text, 'Price must be a number.']);
});

test.each([
  ['1,234', 'en-US,de;q=0.9', 1234, 1234],
  ['1.234', 'en', 1.234, 1.234],
  ['1,234', 'en;q=0.5, de', 1.234, 1.234],
  ['1.234', undefined, 1.234, 1.234],
  ['1.234', 'de', 1234, 'Price could mean 1234 or the decimal 1.234. Write 1234 or 1.2340.'],
  ['-1.500', 'de', -1500, 'Price could mean -1500 or the decimal -1.500. Write -1500 or -1.5.'],
])(
  '%s in %s: typed it is %s, and from a program or a number input %s',
  async (text, language, typed, sent) => {
    const { send, type } = await start();
    expect([await type(text, language), await send(text, language)]).toEqual([typed, sent]);
  },
);

test('a language that is unknown, or has no such mark, leaves doubt and no error', async () => {
  const { type } = await start();
  for (const language of [undefined, '', '*', 'zz', 'de-CH', ';;q=,', 'en;q=0', 'x'.repeat(999), 'é']) {
    expect(await type('1,000', language)).toBe(
      'Price could mean 1000 or the decimal 1,000. Write 1000 or 1.',
    );
    expect(await type('1.234', language)).toBe(1.234);
  }
  expect(await type('1.234', 'fr')).toContain('could mean');
});

test('no kind of number schema guesses', async () => {
  const { send } = await start();
  for (const schema of [
    z.int('No.'),
    z.bigint(),
    z.coerce.number(),
    z.coerce.bigint(),
    z.int().or(z.literal('all')),
  ])
    expect(await send('1.000', 'de', schema)).toContain('could mean 1000 or the decimal 1.000');
  expect(await send('9 007 199 254 740 993,00', 'de', z.bigint())).toBe(9_007_199_254_740_993n);
  expect(await send('1,5', 'de', z.bigint())).toBe('Price must be a whole number.');
  expect(await send('1,5', 'de', z.int())).toBe('Price must be a whole number.');
  expect(await send('1,5', 'de', z.string())).toBe('1,5');
});

test('multipart is read as typed, and a query, XML and JSON are not', async () => {
  const { http, state } = await start();
  state.schema = z.object({ n: z.number() });
  const read = async (request) => {
    await request.set('Accept-Language', 'de');
    return state.outcome.n;
  };
  expect(await read(http.post('/').field('n', '12,50'))).toBe(12.5);
  expect(await read(http.get('/query?n=1.234'))).toBe(1.234);
  expect(await read(http.get('/query?n=12,50'))).toBeUndefined();
  expect(await read(http.post('/').type('xml').send('<r><n>12,50</n></r>'))).toBeUndefined();
  expect(await read(http.post('/').send({ n: '12,50' }))).toBeUndefined();
});

test("a number in any locale's format is that number, or is asked about, and never another", async () => {
  const { send, type } = await start();
  const whole = fc.oneof(fc.integer({ min: -999_999, max: 999_999 }), fc.integer());
  const number = fc
    .tuple(whole, fc.constantFrom(1, 100, 1000, 10_000))
    .map(([value, scale]) => value / scale);
  const property = fc.asyncProperty(number, fc.constantFrom(...LANGUAGES), async (value, language) => {
    const text = value.toLocaleString(language, { maximumFractionDigits: 4 });
    expect(await type(text, language)).toBe(value);
    expect([value, 'asked']).toContain(
      await send(text, language).then((read) => (/could mean/.test(read) ? 'asked' : read)),
    );
  });
  await fc.assert(property, { seed: SEED, numRuns: 300 });
});
