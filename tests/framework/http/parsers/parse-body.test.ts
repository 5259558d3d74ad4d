import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { BadRequestError } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import {
  echo,
  field,
  file,
  FORM,
  JSON_TYPE,
  latin1,
  MULTIPART,
  multipart,
  refusal,
  SEED,
  serveBodies,
  XML,
} from '../sending.js';

test.each([JSON_TYPE, XML, FORM, MULTIPART, 'image/png', undefined])(
  'no body, labelled %s, is null',
  async (type) => {
    const { send } = await serveBodies();
    expect((await send(type)).data).toEqual({ body: null, files: {} });
  },
);

test.each([
  ['application/problem+json', '{"a":"é"}'],
  ['Application/JSON;Charset="UTF-8"', '{"a":"é"}'],
  ['text/json; charset=', '{"a":"é"}'],
  [JSON_TYPE, '\uFEFF{"a":"é"}\r\n'],
  ['application/atom+xml', '<r><a>é</a></r>'],
  ['TEXT/XML', '\uFEFF\n<?xml version="1.0"?><r><a>é</a></r>'],
  [FORM.toUpperCase(), '\uFEFFa=%C3%A9\r\n'],
  [FORM, 'a=é'],
  [FORM, 'a=é\n  \n\n'],
  ['Multipart/Form-Data; BOUNDARY="frontier"', multipart(field('a', 'é')).toString()],
])('%s with %j is parsed', async (type, body) => {
  const { send } = await serveBodies();
  expect((await send(type, body)).body).toEqual({ a: 'é' });
});

test('blanks at the end of a form value are kept', async () => {
  const { send } = await serveBodies();
  expect((await send(FORM, 'a=à \n')).body).toEqual({ a: 'à ' });
});

test('a body of another type, or of none, is a 415', async () => {
  const { send } = await serveBodies();
  expect(await send('text/csv', 'a')).toMatchObject(refusal(415, '"text/csv"'));
  expect(await send(undefined, 'a')).toMatchObject(refusal(415, 'no Content-Type'));
});

describe('charsets', () => {
  test.each([
    ['ISO-8859-1', 'city=K%F6ln', 'Köln'],
    ['latin1', 'city=%80', '€'],
    ['ISO_8859-1:1987', 'city=K%F6ln', 'Köln'],
    ['cp1251', 'city=%CA%E8%BF%E2', 'Київ'],
    ['Shift_JIS', 'city=%93%8C%8B%9E', '東京'],
    ['x-sjis', 'city=%83A', 'ア'],
    ['utf8', 'city=K%C3%B6ln', 'Köln'],
  ])('a form in %s with %s is decoded', async (charset, body, city) => {
    const { send } = await serveBodies();
    expect((await send(`${FORM}; charset=${charset}`, body)).body).toEqual({ city });
  });

  test('a form may name its charset in a _charset_ field', async () => {
    const { send } = await serveBodies();
    expect((await send(FORM, 'city=K%F6ln&_charset_=windows-1252')).body.city).toBe('Köln');
    const parts = multipart(field('city', latin1('Köln')), field('_charset_', 'windows-1252'));
    expect((await send(MULTIPART, parts)).body.city).toBe('Köln');
  });

  describe.each([
    [JSON_TYPE, '{"city":"Köln"}'],
    [XML, '<r><city>Köln</city></r>'],
    [FORM, 'city=Köln'],
  ])('%s', (type, text) => {
    test.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
      'in %s is read by its mark or its label',
      async (charset) => {
        const { send } = await serveBodies();
        const marked = iconv.encode(text, charset, { addBOM: true });
        expect((await send(`${type}; charset=utf-8`, marked)).body).toEqual({ city: 'Köln' });
        expect((await send(`${type}; charset=${charset}`, iconv.encode(text, charset))).body).toEqual({
          city: 'Köln',
        });
      },
    );

    test('in Latin-1 is read with a label, and refused without one', async () => {
      const { send } = await serveBodies();
      expect((await send(`${type}; charset=iso-8859-1`, latin1(text))).body).toEqual({ city: 'Köln' });
      expect(await send(type, latin1(text))).toMatchObject(refusal(400, 'not valid UTF-8'));
    });

    test.each(['klingon', 'utf-7', 'base64', 'constructor', '__proto__'])(
      'in "%s" is a 415',
      async (charset) => {
        const { send } = await serveBodies();
        expect(await send(`${type}; charset=${charset}`, text)).toMatchObject(refusal(415, `"${charset}"`));
      },
    );
  });
});

describe('registered parsers', () => {
  const cells = (text: string) => text.split(',');

  test('add a type, or replace one with its whole family', async () => {
    const { app, send } = await serveBodies({ parsers: { 'Text/CSV': cells } });
    app.registerParser(JSON_TYPE, async (text, request) => [request.getMediaType(), text]);
    expect((await send('text/csv; header=absent', 'a,b')).body).toEqual(['a', 'b']);
    expect((await send('application/ld+json', '{')).body).toEqual(['application/ld+json', '{']);
  });

  test('can be for one request alone', async () => {
    const { send } = await serveBodies({}, (r) => {
      r.post('/', echo);
      r.post('/csv', echo).middleware((request, next) => next(request.registerParser('text/csv', cells)));
    });
    expect((await send('text/csv', 'a,b', { path: '/csv' })).body).toEqual(['a', 'b']);
    expect((await send('text/csv', 'a,b')).status).toBe(415);
  });

  test('get text that is decoded as the built-in ones decode it', async () => {
    const { send } = await serveBodies({ parsers: { 'text/csv': cells, [XML]: (text) => text.slice(-8) } });
    expect((await send('text/csv', '\uFEFFé,b')).body).toEqual(['é', 'b']);
    expect((await send('text/csv', Buffer.from('\uFEFFé,b', 'utf16le'))).body).toEqual(['é', 'b']);
    expect((await send('text/csv; charset=latin1', latin1('é,b'))).body).toEqual(['é', 'b']);
    expect((await send(XML, latin1('<?xml version="1.0" encoding="latin1"?><a>é</a>'))).body).toBe(
      '<a>é</a>',
    );
    expect(await send('text/csv', latin1('é,b'))).toMatchObject(refusal(400, 'not valid UTF-8'));
  });

  test('read a binary format from the request', async () => {
    const { send } = await serveBodies({
      parsers: { 'application/cbor': async (_, request) => [...(await request.getBody().bytes())] },
    });
    expect((await send('application/cbor', Buffer.of(0xff, 0x80))).body).toEqual([0xff, 0x80]);
  });

  test('fail with a 400, which shows only the text of an HttpError', async () => {
    const { send } = await serveBodies({
      parsers: {
        'text/a': () => Promise.reject(new Error('A secret.')),
        'text/b': () => Promise.reject(new BadRequestError('Row 2 is short.')),
      },
    });
    expect(await send('text/a', 'x')).toMatchObject({ status: 400, error: 'The body is not valid text/a.' });
    expect(await send('text/b', 'x')).toMatchObject({ status: 400, error: 'Row 2 is short.' });
  });
});

describe.each([
  [JSON_TYPE, Buffer.from('{"a":[1,{"b":"é"}],"c":null}'), ''],
  [JSON_TYPE, gzipSync('{"a":[1,2]}'), 'gzip'],
  [
    XML,
    Buffer.from('<?xml version="1.0" encoding="utf-8"?><!DOCTYPE r [ ]><r a="&amp;"><![CDATA[x]]></r>'),
    '',
  ],
  [FORM, Buffer.from('a[b][]=%C3%A9&a[c]=1&_charset_=utf-8&_method=PUT'), ''],
  [MULTIPART, multipart(field('a[]', '1'), file('f', 'x'), field('a[]', '')), ''],
])('%s (sample %#)', (type, sample, coding) => {
  const headers = { 'Content-Encoding': coding };
  const noise = fc.uint8Array({ minLength: 16, maxLength: 200 });

  test('refuses random bytes with a 4xx', async () => {
    const { send } = await serveBodies();
    // Nearly any text is a form, so each body starts with a byte that no UTF-8 text has.
    const property = fc.asyncProperty(noise, async (bytes) => {
      expect((await send(type, Buffer.of(0xc0, ...bytes), { headers })).status).toBeOneOf([400, 413, 415]);
      expect((await send(type, bytes, { headers })).status).toBeLessThan(500);
    });
    await fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test('never answers a damaged body with a 500', async () => {
    const { send, expectCleanedUp } = await serveBodies();
    const at = fc.nat(sample.length);
    const slice = fc.tuple(at, at).map((ends) => sample.subarray(...ends.toSorted((a, b) => a - b)));
    const piece = fc.oneof(slice, fc.constant(sample), fc.uint8Array({ maxLength: 3 }));
    const property = fc.asyncProperty(
      at,
      fc.array(piece, { maxLength: 3 }),
      at,
      async (cut, middle, resume) => {
        const body = Buffer.concat([sample.subarray(0, cut), ...middle, sample.subarray(resume)]);
        expect((await send(type, body, { headers })).status).toBeLessThan(500);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 200 });
    await expectCleanedUp();
  });
});
