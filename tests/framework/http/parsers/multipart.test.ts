import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { ServerRequest } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { echo, field, file, latin1, MULTIPART, multipart, refusal, SEED, serveBodies } from '../sending.js';

test('files are a tree, apart from the fields', async () => {
  const { send } = await serveBodies();
  const body = multipart(file('doc[scans][]', '1'), file('doc[scans][]', '2'), field('doc[title]', 'T'));
  expect((await send(MULTIPART, body)).data).toEqual({
    body: { doc: { title: 'T' } },
    files: { doc: { scans: ['a.txt: 1', 'a.txt: 2'] } },
  });
});

test.each(['POST', 'PUT', 'PATCH', 'DELETE'])('a field after a file is present on %s', async (method) => {
  const { send } = await serveBodies();
  const { data } = await send(MULTIPART, multipart(file('f', 'x'), field('a', '1')), { method });
  expect(data).toEqual({ body: { a: '1' }, files: { f: 'a.txt: x' } });
});

test('a file input left empty is no file, but an empty file is one', async () => {
  const { send } = await serveBodies({ limits: { files: 1 } });
  const { data } = await send(MULTIPART, multipart(file('none', '', ''), file('empty', '')));
  expect(data).toEqual({ body: {}, files: { empty: 'a.txt: ' } });
});

test.each([
  ['filename="Übersicht 東京.pdf"', 'Übersicht 東京.pdf'],
  ['filename=plain.txt', 'plain.txt'],
  [`filename="x"; filename*=UTF-8''%E2%82%AC.txt`, '€.txt'],
  [`filename*=iso-8859-1'de'K%F6ln.txt`, 'Köln.txt'],
  ['filename="a%22b; 5%20.txt"', 'a"b; 5%20.txt'],
  ['filename="a\\"b\\".txt"', 'a"b".txt'],
  ['filename="C:\\Users\\ann\\new.txt"', 'new.txt'],
  ['filename="../../up.txt"', 'up.txt'],
])('%s names the file %s', async (parameter, name) => {
  const { send } = await serveBodies();
  expect((await send(MULTIPART, multipart([`name="f"; ${parameter}`, 'x']))).files).toEqual({
    f: `${name}: x`,
  });
});

test('a part is read in its own charset, and a name that is not UTF-8 as Latin-1', async () => {
  const { send } = await serveBodies();
  const body = multipart(
    ['name="a"', 'Köln', 'Content-Type: text/plain; charset=latin1'],
    file('f', 'x', 'ö'),
  );
  expect((await send(MULTIPART, latin1(body.toString()))).data).toEqual({
    body: { a: 'Köln' },
    files: { f: 'ö: x' },
  });
});

const ONE_FIELD = multipart(field('a', '1')).toString();

test.each([
  ['text around its parts', `preamble\r\n${ONE_FIELD}epilogue`, { a: '1' }],
  ['no last line break', ONE_FIELD.trimEnd(), { a: '1' }],
  ['its closing boundary twice', `${ONE_FIELD}--frontier--\r\n`, { a: '1' }],
  ['boundaries after its end', `${ONE_FIELD}--frontier\r\n--frontier\r\n${ONE_FIELD}`, { a: '1' }],
  ['no parts', '--frontier--\r\n', {}],
])('a body with %s is read', async (_, body, fields) => {
  const { send } = await serveBodies();
  expect((await send(MULTIPART, body)).body).toEqual(fields);
});

test.each([
  ['no usable boundary', 'multipart/form-data', ONE_FIELD],
  ['no usable boundary', `multipart/form-data; boundary=${'é'.repeat(150)}`, ONE_FIELD],
  ['closing boundary', 'multipart/form-data; boundary=other', ONE_FIELD],
  ['closing boundary', MULTIPART, ONE_FIELD.slice(0, -16)],
  ['no name', MULTIPART, multipart(['filename="a"', 'x'])],
  ['malformed', MULTIPART, `--frontier\r\nno headers\r\n${ONE_FIELD}`],
  ['not valid UTF-8', MULTIPART, multipart(field('a', latin1('ö')))],
])('a 400 says "%s" (%#)', async (cause, type, body) => {
  const { send } = await serveBodies();
  expect(await send(type, body)).toMatchObject(refusal(400, cause));
});

test('an encoded part is refused, not passed on as it is', async () => {
  const { send } = await serveBodies();
  const body = multipart([...file('f', 'eA=='), 'Content-Transfer-Encoding: base64']);
  expect(await send(MULTIPART, body)).toMatchObject(refusal(415, 'base64'));
});

test('content that looks like a boundary is intact, however the body is cut into chunks', async () => {
  const { app } = await serveBodies({}, (r) => r.post('/', echo));
  const content = fc.string({
    unit: fc.constantFrom('\r\n', '\r', '\n', '-', '--', '\r\n--front', '\r\n--frontie', 'x', 'é'),
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const property = fc.asyncProperty(content, content, content, sizes, async (a, f, b, cuts) => {
    const whole = multipart(field('a', a), file('f', f), field('b', b));
    async function* chunks() {
      for (let at = 0, turn = 0; at < whole.length; turn++) {
        yield whole.subarray(at, (at += cuts[turn % cuts.length]!));
        await setImmediate();
      }
    }
    const request = new ServerRequest('POST', '/', {
      headers: { 'Content-Type': MULTIPART },
      body: chunks(),
    });
    const { data } = JSON.parse(await (await app.handle(request)).getBody().text());
    expect(data).toEqual({ body: { a, b }, files: { f: `a.txt: ${f}` } });
  });
  await fc.assert(property, { seed: SEED, numRuns: 300 });
});
