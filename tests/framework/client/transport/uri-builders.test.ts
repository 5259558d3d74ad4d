import { uriBuilders } from 'plinth-mvc/client';
import { expect, test } from 'vitest';

test.each([
  ['/users/{id}', { id: 'a/b?c#é%' }, '/users/a%2Fb%3Fc%23%C3%A9%25'],
  [
    '/{user-id}{?$top,page[size]}',
    { 'user-id': 1, $top: 2, 'page[size]': 3 },
    '/1?%24top=2&page%5Bsize%5D=3',
  ],
  ['/search{?q}', { q: '😀'.slice(0, 1) }, '/search?q=%EF%BF%BD'],
  ['/users/{id}', { id: 0 }, '/users/0'],
  ['/files/{+path}', { path: 'a/b c' }, '/files/a/b%20c'],
  ['/posts{?page,tags*,constructor}', { page: undefined, tags: ['a', 'b&c'] }, '/posts?tags=a&tags=b%26c'],
  ['/posts{?filter*}', { filter: { done: false } }, '/posts?done=false'],
  [
    '/{id}{?since}',
    { id: 2n ** 60n, since: new Date(0) },
    '/1152921504606846976?since=1970-01-01T00%3A00%3A00.000Z',
  ],
])('%s expands', (template, parameters, expected) => {
  expect(String(uriBuilders.template(template, parameters))).toBe(expected);
});

test.each([
  [{}, 'needs a value for "id"'],
  [{ id: '' }, 'needs a value for "id"'],
  [{ id: [] }, 'needs a value for "id"'],
  [{ id: {} }, 'needs a value for "id"'],
  [{ id: [{ a: 1 }] }, 'nested values of "id"'],
  [{ id: '..' }, 'another path'],
  [{ id: 1, page: 2 }, 'no place for "page"'],
])('/users/{id} refuses %j', (parameters, problem) => {
  expect(() => uriBuilders.template('/users/{id}', parameters)).toThrow(problem);
});

test.each([
  ['/users/{user-id}', 'needs a value for "user-id"'],
  ['/at/{x,y}', 'needs a value for "x"'],
  ['/users/{id', 'a brace'],
])('%s is refused with no parameters', (template, problem) => {
  expect(() => uriBuilders.template(template, {})).toThrow(problem);
});

test('the raw builder expands nothing, and adds parameters to the query', () => {
  expect(String(uriBuilders.raw('/{a}?b=1', { c: ['x y'] }))).toBe('/%7Ba%7D?b=1&c%5B%5D=x%20y');
});
