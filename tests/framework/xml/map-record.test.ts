import { mapRecord } from 'plinth-mvc/xml';
import { expect, expectTypeOf, test } from 'vitest';

const job = {
  '@id': '7',
  title: '\n  Cook\n',
  pay: { '@currency': 'EUR', '#text': '50' },
  place: [{ city: '' }, { city: 'Köln' }, { city: ['Bonn', { '@main': 'yes', '#text': 'Ulm' }] }],
  note: ' ',
};

test('a path gives the first text there, with or without attributes', () => {
  const mapping = { id: '@id', title: 'title', pay: 'pay', currency: 'pay/@currency', city: 'place/city' };
  expect(mapRecord(job, mapping)).toEqual({
    id: '7',
    title: 'Cook',
    pay: '50',
    currency: 'EUR',
    city: 'Köln',
  });
});

test('a path in brackets gives a list, however many there are', () => {
  expect(mapRecord(job, { many: ['place/city'], one: ['title'], none: ['tag'] })).toEqual({
    many: ['Köln', 'Bonn', 'Ulm'],
    one: ['Cook'],
    none: [],
  });
});

test.each(['missing', 'note', 'place', '', 'title/length', 'constructor', '__proto__/constructor'])(
  '%j has no text',
  (path) => expect(mapRecord(job, { value: path })).toStrictEqual({ value: undefined }),
);

test('the result is typed by the mapping', () => {
  expectTypeOf(mapRecord(job, { title: 'title', cities: ['place/city'] })).toEqualTypeOf<{
    title: string | undefined;
    cities: string[];
  }>();
});

test.each([[undefined], [['a', 'b']], [7]])('%j is no path', (path) => {
  expect(() => mapRecord(job, { title: path as never })).toThrow(
    'E_INVALID_MAPPING: The mapping of title is',
  );
});
