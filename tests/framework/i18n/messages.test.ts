import fc from 'fast-check';
import { DomUtils, parseDocument } from 'htmlparser2';
import { describe, expect, test } from 'vitest';
import { translationsOf } from './translated.js';

async function translatorWith(language: string, message: string, timeZone?: string) {
  const translations = await translationsOf({ [language]: { m: message } }, { defaultLanguage: language });
  return translations.for({ timeZone });
}

const FILES = '{n, plural, =0 {none} one {# plik} few {# pliki} many {# plików} other {# pliku}}';
const GUESTS = '{n, plural, offset:1 =1 {{host}} one {{host} and # other} other {{host} and # others}}';
const MOMENT = '2030-01-31T23:30:00Z';

test.each([
  ['pl', FILES, { n: 0 }, 'none'],
  ['pl', FILES, { n: 1 }, '1 plik'],
  ['pl', FILES, { n: 22 }, '22 pliki'],
  ['pl', FILES, { n: 12_345n }, '12\u00a0345 plików'],
  ['pl', FILES, { n: 1.5 }, '1,5 pliku'],
  ['en', GUESTS, { n: 1, host: 'Ada' }, 'Ada'],
  ['en', GUESTS, { n: 2, host: 'Ada' }, 'Ada and 1 other'],
  ['en', '{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}', { n: 22 }, '22nd'],
  [
    'en',
    '{n, plural, other {{g, select, a {a{n, number}} other {b}} <b>#</b>}}',
    { n: 1000, g: 'a' },
    'a1,000 1,000',
  ],
  ['en', '{role, select, admin {Boss} other {Guest}}', { role: 'constructor' }, 'Guest'],
  ['en', '{on, select, true {On} other {Off}}', { on: true }, 'On'],
  ['en', 'In {year}{nothing}', { year: 2030, nothing: null }, 'In 2030'],
  ['en', "It's '{'{x}'}', ''{x}'' and 1 < 2", { x: '{x}' }, "It's {{x}}, '{x}' and 1 < 2"],
  [
    'de',
    '{x, number} {x, number, integer} {x, number, percent}',
    { x: 1234.5 },
    '1.234,5 1.235 123.450\u00a0%',
  ],
  ['de', '{x, number, ::currency/EUR}', { x: '90071992547409.93' }, '90.071.992.547.409,93\u00a0€'],
  ['de', '{x, number, ::currency/EUR scale/0.01}', { x: 1250 }, '12,50\u00a0€'],
  [
    'de',
    '{d, date} | {d, date, long} | {d, time, short}',
    { d: MOMENT },
    '31.01.2030 | 31. Januar 2030 | 23:30',
  ],
  ['de', '{d, date, ::yMMMM}', { d: new Date(MOMENT) }, 'Januar 2030'],
])('%s: %s with %o', async (language, message, values, expected) => {
  expect((await translatorWith(language, message)).t('m', values)).toBe(expected);
});

test('a missing value, a wrong one and an unknown key are errors that name them', async () => {
  const { t } = await translatorWith('en', '{count, plural, other {#}} on {day, date}');
  expect(() => t('m', { day: MOMENT })).toThrow("The message 'm' needs a value for count.");
  expect(() => t('m', { count: 'many', day: MOMENT })).toThrow("'many' is not a number.");
  expect(() => t('m', { count: 1, day: '01/02/2030' })).toThrow("'01/02/2030' is not a date");
  expect(() => t('n')).toThrow("There is no message 'n' in en.json. The nearest: 'm'.");
  expect(() => t('plinth.constructor')).toThrow('E_UNKNOWN_MESSAGE');
});

describe('a message with a link', () => {
  const MESSAGE = 'A & B: <link>ask <strong>{name}</strong></link>';

  test('is HTML in a page, and has its address in plain text', async () => {
    const { t, tHtml } = await translatorWith('en', MESSAGE);
    const values = { name: '<i>', link: '/a?b=1&c="' };
    expect(tHtml('m', values)).toBe(
      'A &amp; B: <a href="/a?b=1&amp;c=&quot;">ask <strong>&lt;i&gt;</strong></a>',
    );
    expect(t('m', values)).toBe('A & B: ask <i> (/a?b=1&c=")');
  });

  test('takes no script for an address, and any element from a function', async () => {
    const { tHtml } = await translatorWith('en', '<link>{name}</link>');
    expect(tHtml('m', { name: 'x', link: 'javascript:alert(1)' })).toBe('<a href="#">x</a>');
    expect(tHtml('m', { name: '&', link: (html: string) => `<kbd>${html}</kbd>` })).toBe('<kbd>&amp;</kbd>');
    expect(tHtml('m', { name: 'x', link: null })).toBe('x');
  });

  test('keeps any value text', async () => {
    const { tHtml } = await translatorWith('en', MESSAGE);
    const pieces = fc.constantFrom('<', '>', '</link>', '<b>', '&amp;', '"', "'", '{name}', '#', '$&', 'x');
    fc.assert(
      fc.property(fc.string({ unit: pieces }), (name) => {
        const page = parseDocument(tHtml('m', { name, link: `/${name}` }));
        const elements = DomUtils.findAll(() => true, page.children);
        expect(elements.map((each) => [each.name, each.attribs])).toEqual([
          ['a', { href: `/${name}` }],
          ['strong', {}],
        ]);
        expect(DomUtils.textContent(page)).toBe(`A & B: ask ${name}`);
      }),
      { seed: 1 },
    );
  });
});

test('a key falls back from the region to its language, and then to the default', async () => {
  const translations = await translationsOf({
    en: { a: 'a', b: 'b', c: '{n, plural, one {# thing} other {# things}}', d: 'd' },
    fr: { a: 'a fr', b: 'b fr', c: null, d: '' },
    fr_ch: { a: 'a ch' },
  });
  const { t, language } = translations.for({ language: 'fr-CH' });
  // In French 0 is singular, but the message is English.
  expect([language, t('a'), t('b'), t('c', { n: 0 }), t('d')]).toEqual([
    'fr-CH',
    'a ch',
    'b fr',
    '0 things',
    'd',
  ]);
  expect(translations.languages).toEqual([
    { tag: 'en', name: 'English' },
    { tag: 'fr', name: 'Français' },
    { tag: 'fr-CH', name: 'Français (Suisse)' },
  ]);
});

test("numbers, money and moments are written in the reader's way", async () => {
  const translator = await translatorWith('de', '', 'Asia/Tokyo');
  expect(translator.formatNumber(1234.5)).toBe('1.234,5');
  expect(translator.formatMoney('12.5', 'EUR')).toBe('12,50\u00a0€');
  expect(translator.formatMoney(1200, 'JPY')).toBe('1.200\u00a0¥');
  expect(translator.formatDate(MOMENT)).toBe('01.02.2030');
  expect(translator.formatDateTime(MOMENT)).toBe('01.02.2030, 08:30');
  expect(translator.formatDate(MOMENT, { weekday: 'long', timeZone: 'UTC' })).toBe('Donnerstag');
  expect([translator.formatDate(null), translator.formatMoney(undefined, 'EUR')]).toEqual(['', '']);
});

test('a day, or a time with no zone, is not moved by a time zone', async () => {
  const translator = await translatorWith('de', '', 'America/Los_Angeles');
  expect(translator.formatDate('2030-01-31')).toBe('31.01.2030');
  expect(translator.formatDateTime('2030-01-31T00:30')).toBe('31.01.2030, 00:30');
  expect(translator.formatDateTime('2030-01-31 00:30:00+00')).toBe('30.01.2030, 16:30');
  expect(translator.formatDateTime('2030-01-31T02:30:00+02')).toBe('30.01.2030, 16:30');
  expect(() => translator.formatDate('2030-02-31')).toThrow('is not a date');
});

test.each(
  Object.entries({
    ar: 'rtl',
    he: 'rtl',
    fa: 'rtl',
    ur: 'rtl',
    'pa-Arab': 'rtl',
    ckb: 'rtl',
    dv: 'rtl',
    de: 'ltr',
    pa: 'ltr',
    qaa: 'ltr',
  }),
)('%s is written %s', async (language, direction) => {
  expect((await translatorWith(language, '')).direction).toBe(direction);
});
