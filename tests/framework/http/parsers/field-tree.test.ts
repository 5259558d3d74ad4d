import fc from 'fast-check';
import { ServerRequest } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { FORM, SEED, serveBodies } from '../sending.js';

/** Sends fields as a query, a form and multipart, each encoded by the platform, and gives the three answers. */
async function serveThreeWays() {
  const { send } = await serveBodies({}, (r) => {
    r.get('/', (request) => request.getQueryParams());
    r.post('/', async (request) => (await request.getParsedBody()) ?? {});
  });
  return (fields: URLSearchParams) => {
    const parts = new FormData();
    for (const [name, value] of fields) parts.append(name, value);
    return Promise.all([
      send(undefined, undefined, { method: 'GET', path: `/?${fields.toString()}` }),
      send(FORM, fields.toString()),
      send(undefined, parts),
    ]);
  };
}

const indexes = Array.from({ length: 31 }, (_, index) => String(index));

test.each([
  [indexes.map((index) => `a[${index}]=${index}`).join('&'), { a: indexes }],
  ['a[]=1&a[]=', { a: ['1', ''] }],
  ['m[x.y][z]=1&n.o=2', { m: { 'x.y': { z: '1' } }, 'n.o': '2' }],
  ['t=1&t=2&t=3', { t: ['1', '2', '3'] }],
  ['t=&t[]=1', { t: ['', '1'] }],
  ['a[1]=y&a[0]=x', { a: ['x', 'y'] }],
  ['a[3]=x&a[900]=y&a[]=z', { a: { 3: 'x', 900: 'y', 901: 'z' } }],
  ['a[0]=x&a[01]=y', { a: { 0: 'x', '01': 'y' } }],
  ['r[0][n]=a&r[0][q]=1&r[1][n]=b', { r: [{ n: 'a', q: '1' }, { n: 'b' }] }],
  ['a[=1&b]=2&[c]=3&d[e]f=4', { 'a[': '1', 'b]': '2', '[c]': '3', 'd[e]f': '4' }],
  ['first+name=a+b%2B&flag&=lost', { 'first name': 'a b+', flag: '' }],
  ['"a"\\=1&東京=é', { '"a"\\': '1', 東京: 'é' }],
  ['toString=1&a[length]=2', { toString: '1', a: { length: '2' } }],
])('%s is the same in a query, a form and multipart', async (fields, value) => {
  const answers = await (await serveThreeWays())(new URLSearchParams(fields));
  expect(answers.map(({ data }) => data)).toEqual([value, value, value]);
});

test.each(['a=1&a[b]=2', 'a[b]=2&a=1'])('%s is a 400, so that no value is lost', async (fields) => {
  for (const answer of await (
    await serveThreeWays()
  )(new URLSearchParams(fields))) {
    expect(answer).toMatchObject({ status: 400, error: expect.stringContaining('clashes') });
  }
});

test('no key changes a prototype', () => {
  const query = '__proto__[admin]=1&a[__proto__][admin]=1&a[b]=1&constructor[prototype][admin]=1';
  const fields: any = new ServerRequest('GET', `/?${query}`).getQueryParams();
  expect([fields.admin, fields.a.admin, ({} as any).admin]).toEqual([undefined, undefined, undefined]);
  expect(Object.keys(fields)).toEqual(['a', 'constructor']);
});

test('a query with stray percent signs is readable', () => {
  expect(new ServerRequest('GET', '/?a=5%&b=%zz&c=%FF&d==').getQueryParams()).toEqual({
    a: '5%',
    b: '%zz',
    c: '\uFFFD',
    d: '=',
  });
});

test('any fields parse the same from a query, a form and multipart', async () => {
  const sendThreeWays = await serveThreeWays();
  // Multipart clients rewrite line breaks, so those differ before they are sent.
  const text = fc.string({ unit: 'grapheme', maxLength: 4 }).filter((value) => !/[\r\n]/.test(value));
  const key = fc.oneof(
    fc.constantFrom(
      'a',
      'b',
      '',
      '0',
      '1',
      '5',
      'x.y',
      '__proto__',
      '[',
      ']',
      '"',
      '\\',
      '";',
      ' ',
      '%',
      '+',
    ),
    text,
  );
  const name = fc
    .tuple(key, fc.array(key, { maxLength: 3 }))
    .map(([first, keys]) => first + keys.map((each) => `[${each}]`).join(''));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(name, text), { minLength: 1, maxLength: 8 }),
    async (fields) => {
      const [query, form, parts] = await sendThreeWays(new URLSearchParams(fields));
      expect(query.status).toBeLessThan(500);
      expect([form, parts]).toEqual([query, query]);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});
