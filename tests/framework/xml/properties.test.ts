import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { discoverFields, mapRecord } from 'plinth-mvc/xml';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';
import { failure, inChunks, read, recovered, zip, ZIP_STYLES } from './support.js';

const settings = { seed: 20_240_607, numRuns: 150 };

const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((parts) => parts.join(''));
const name = fc.constantFrom('title', 'tag', 'job', 'g:pay', 'größe', 'a.b', 'constructor', '__proto__');
const text = joined(
  fc.constantFrom('a', 'longer words', ' ', '\n', '\r\n', '\r', 'é', '€', '😀', '&amp;', '&#x1F600;', ']'),
  6,
);
const attributes = fc
  .uniqueArray(fc.tuple(name, text), { maxLength: 2, selector: ([key]) => key })
  .map((pairs) => pairs.map(([key, value]) => ` ${key}="${value}"`).join(''));
const tag = (names: fc.Arbitrary<string>, content: fc.Arbitrary<string>) =>
  fc
    .tuple(names, attributes, content)
    .map(([n, a, inner]) => (inner ? `<${n}${a}>${inner}</${n}>` : `<${n}${a}/>`));
const content = (depth: number): fc.Arbitrary<string> => {
  const leaves = [
    text,
    text.map((inner) => `<![CDATA[<b>${inner}]]>`),
    fc.constantFrom('<!-- <job> -->', '<?a b?>'),
  ];
  return joined(
    fc.oneof(...leaves, ...(depth > 0 ? [{ weight: 3, arbitrary: tag(name, content(depth - 1)) }] : [])),
    4,
  );
};
const job = tag(
  fc.constant('job'),
  content(2).map((inner) => `<id>1</id>${inner}`),
);
const jobs = fc.array(job, { minLength: 1, maxLength: 4 });
const documentOf = (records: string[]) => `<?xml version="1.0"?>\n<jobs>${records.join('\n')}</jobs>`;

const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });
const encoding = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
const packing = fc.oneof(
  fc.constant((bytes: Buffer) => bytes),
  fc.constant((bytes: Buffer) => gzipSync(bytes)),
  fc.constantFrom(...ZIP_STYLES).map((style) => (bytes: Buffer) => zip({ 'jobs.xml': bytes }, style)),
);

test('any split, encoding and packing gives the same records', async () => {
  const property = fc.asyncProperty(jobs, sizes, encoding, packing, async (records, split, charset, pack) => {
    const expected = await read(Buffer.from(documentOf(records)));
    const bytes = pack(iconv.encode(documentOf(records), charset, { addBOM: true }));
    expect(expected).toHaveLength(records.length);
    expect(await read(inChunks(bytes, split))).toEqual(expected);
  });
  await fc.assert(property, settings);
});

const prolog = fc.constantFrom(
  '',
  '\ufeff\n<?xml version="1.0" encoding=\'UTF-8\' ?>\r\n<?xml-stylesheet href="a>b"?>',
  '<?xml version="1.1"?>',
  `<!DOCTYPE jobs SYSTEM "a>[" [<!-- it's ]> --><!ENTITY a "]>"><?a ' ?>]><!---->`,
);
const oddity = fc.constantFrom(
  `<job\ta = '">&#10;\t'\n b="/>" ><br>a</br ><img/>]]&gt;&#x26;amp;></job\n>`,
  '<job><job><job/>a</job><![CDATA[&nbsp;]]]]><![CDATA[>]]><![CDATA[]]></job>',
  '<job>a\r\x85b\u2028\ufffd\ufeff&#55000;&#57400;&#065;<𐐀 é·="1"/></job>',
  '<list><list><job/></list><list/></list>',
);

test('recover changes nothing in a well-formed document, however it is split', async () => {
  const parts = fc.array(fc.oneof(job, oddity), { maxLength: 4 });
  const property = fc.asyncProperty(prolog, parts, sizes, async (start, records, split) => {
    const bytes = Buffer.from(`${start}<jobs>${records.join('\n')}</jobs>\n<!-- end -->`);
    const expected = JSON.stringify({ records: await read(bytes), repairs: [], messages: [] });
    expect(JSON.stringify(await recovered(inChunks(bytes, split)))).toBe(expected);
  });
  await fc.assert(property, settings);
});

test('dirt anywhere in a record is reported, spares the others, and is repaired alike for any split', async () => {
  const dirt = fc.constantFrom(
    '&',
    '<',
    '"',
    '\x0b',
    '\xe9',
    '&#0;',
    '&nbsp;',
    '<br>',
    '</a>',
    '<a ',
    ']]>',
    '',
  );
  const cut = fc.nat({ max: 3 });
  const property = fc.asyncProperty(
    job,
    fc.nat(),
    cut,
    dirt,
    sizes,
    async (xml, place, length, junk, split) => {
      const record = Buffer.from(xml);
      const at = place % record.length;
      const damaged = [record.subarray(0, at), Buffer.from(junk, 'latin1'), record.subarray(at + length)];
      const bytes = Buffer.concat([
        Buffer.from('<jobs><job n="1"/>'),
        ...damaged,
        Buffer.from('<job n="2"/></jobs>'),
      ]);
      const result = await recovered(bytes);
      const isSound = await read(bytes).then(
        () => true,
        () => false,
      );
      expect(result.repairs.length === 0).toBe(isSound);
      expect([result.records[0], result.records.at(-1)]).toEqual([{ '@n': '1' }, { '@n': '2' }]);
      expect(await recovered(inChunks(bytes, split))).toEqual(result);
    },
  );
  await fc.assert(property, settings);
});

test('a record is what getParsedBody gives for the same element', async () => {
  const { http } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => void r.post('/', (request) => request.getParsedBody())),
  );
  const property = fc.asyncProperty(job, async (xml) => {
    const { body } = await http.post('/').type('application/xml').send(xml);
    expect(await read(Buffer.from(documentOf([xml])))).toEqual([body.data]);
  });
  await fc.assert(property, settings);
});

test('a document cut anywhere gives its whole records, then the same error for any split', async () => {
  const property = fc.asyncProperty(jobs, fc.nat(), sizes, async (records, cut, split) => {
    const whole = Buffer.from(documentOf(records));
    const bytes = whole.subarray(0, cut % whole.length);
    const endOf = (at: number) => Buffer.byteLength(documentOf(records.slice(0, at + 1))) - '</jobs>'.length;
    const complete = (await read(whole)).filter((_, at) => endOf(at) <= bytes.length);
    const result = await failure(bytes);
    expect(result).toMatchObject({ code: 'truncated', records: complete });
    expect(await failure(inChunks(bytes, split))).toEqual(result);
  });
  await fc.assert(property, settings);
});

test('every discovered path maps to its samples', async () => {
  const property = fc.asyncProperty(jobs, async (records) => {
    const bytes = Buffer.from(documentOf(records));
    const [{ fields }, all] = [await discoverFields(bytes, { record: 'job' }), await read(bytes)];
    expect(fields.map(({ path }) => path)).toContain('id');
    for (const { path, samples } of fields) {
      const values = new Set(all.flatMap((record) => mapRecord(record, { texts: [path] }).texts));
      expect(samples).toEqual([...values].slice(0, 3));
    }
  });
  await fc.assert(property, settings);
});
