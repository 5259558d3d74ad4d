import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { discoverFields } from 'plinth-mvc/xml';
import { describe, expect, test, vi } from 'vitest';
import { folderWith } from '../harness.js';
import { endless, inChunks, JOBS, zip } from './support.js';

const discover = (xml: string, options = {}) => discoverFields(Buffer.from(xml), options);

test('lists the fields of the records with samples', async () => {
  const xml = `<jobs>
    <job id="1" xmlns:g="urn:g"><title> Cook </title><tags><tag>a</tag><tag>b</tag></tags><g:pay in="EUR">5</g:pay></job>
    <job id="2"><title>Cook</title><tags><tag>c</tag><tag>d</tag></tags><note/></job>
  </jobs>`;
  expect(await discoverFields(inChunks(gzipSync(xml), [7]))).toEqual({
    record: 'job',
    candidates: ['job', 'tag', 'g:pay'],
    sampled: 2,
    fields: [
      { path: '@id', samples: ['1', '2'], count: 2, repeated: false },
      { path: 'title', samples: ['Cook'], count: 2, repeated: false },
      { path: 'tags/tag', samples: ['a', 'b', 'c'], count: 2, repeated: true },
      { path: 'g:pay', samples: ['5'], count: 1, repeated: false },
      { path: 'g:pay/@in', samples: ['EUR'], count: 1, repeated: false },
      { path: 'note', samples: [], count: 1, repeated: false },
    ],
  });
});

const offer = '<offer><name>A</name><param n="1"/><param n="2"/><param n="3"/></offer>';

test.each([
  ['records with lists of their own', `<shop>${offer.repeat(2)}</shop>`, 'offer'],
  [
    'records after another list',
    `<shop><cats>${'<cat id="1"/>'.repeat(9)}</cats><all>${offer.repeat(5)}</all></shop>`,
    'offer',
  ],
  ['one record in its list', `<offers>${offer}</offers>`, 'offer'],
  [
    'one record after a header',
    '<source><by>A</by><job><title>B</title><tag>c</tag><tag>d</tag></job></source>',
    'job',
  ],
  [
    'a feed with one item',
    '<rss><channel><title>A</title><link>B</link><item><title>C</title></item></channel></rss>',
    'item',
  ],
  [
    'a few long pages after many short names',
    `<wiki><site>${'<space key="1" case="any">Talk</space>'.repeat(30)}</site>${`<page><text>${'word '.repeat(99)}</text></page>`.repeat(2)}</wiki>`,
    'page',
  ],
  [
    'many small rows after two larger notes',
    `<a>${`<note><by>${'x'.repeat(300)}</by></note>`.repeat(2)}${'<r a="1"/>'.repeat(2000)}</a>`,
    'r',
  ],
  [
    'records with items of their own',
    `<a>${`<order>${'<item n="1"/>'.repeat(3)}</order>`.repeat(2)}</a>`,
    'order',
  ],
  ['rows of attributes', '<data><r a="1"/><r a="2"/></data>', 'r'],
  ['a list of texts', `<set><head><by>A</by></head>${'<url>a</url>'.repeat(3)}</set>`, 'url'],
  ['prefixed records', '<a:all xmlns:a="urn:a"><a:job><a:b/></a:job><a:job><a:b/></a:job></a:all>', 'a:job'],
  ['a root of the same name', '<job><job><a/></job><job><a/></job></job>', '/job/job'],
  ['a root that is the record', '<job><title>A</title></job>', 'job'],
  ['an empty export', '<jobs/>', undefined],
])('suggests the record element of %s', async (_, xml, record) => {
  expect((await discover(xml)).record).toBe(record);
});

describe('a blog export with 5,000 tags before its items', () => {
  const tag =
    '<wp:tag><wp:term_id>1</wp:term_id><wp:tag_slug>tide</wp:tag_slug><wp:tag_name>Tide</wp:tag_name></wp:tag>\n';
  const item = `<item><title>Quay</title><content:encoded>${'Tide. '.repeat(40)}</content:encoded></item>`;
  const blog = `<rss><channel>${tag.repeat(5000)}${item.repeat(100)}</channel></rss>`;

  test('has items for its records, as a file', async () => {
    const found = await discoverFields(join(folderWith({ 'blog.gz': gzipSync(blog) }), 'blog.gz'));
    expect(found).toMatchObject({ record: 'item', candidates: ['item', 'wp:tag'], sampled: 100 });
    expect(found.partial).toBeUndefined();
  });

  test('is said to be judged in part, as a stream or past surveySize', async () => {
    const partial = { record: 'wp:tag', partial: true };
    expect(await discoverFields(inChunks(Buffer.from(`<a>${tag.repeat(6000)}`), [65_536]))).toMatchObject(
      partial,
    );
    expect(await discover(blog, { surveySize: 1000 })).toMatchObject(partial);
  });

  test('is judged from what comes before a late fault', async () => {
    const found = await discover(blog.replace('</channel>', `${item.repeat(200)}<item>\x0b`));
    expect(found).toMatchObject({ record: 'item', sampled: 100, partial: true });
  });
});

test('every element that repeats is a candidate', async () => {
  const names = Array.from({ length: 30 }, (_, at) => `list${at}`);
  const { candidates } = await discover(`<a>${names.map((name) => `<${name}/><${name}/>`).join('')}</a>`);
  expect(candidates).toEqual(names);
});

test('lists the files of an archive, and with recover reports each repair once', async () => {
  const repairs: unknown[] = [];
  const bytes = zip({ 'side.xml': '<a/><b/>', 'jobs.xml': JOBS });
  const found = await discoverFields(bytes, { recover: true, onRepair: (repair) => repairs.push(repair) });
  expect(found).toMatchObject({ record: 'job', sampled: 2, entries: ['side.xml', 'jobs.xml'] });
  expect(repairs).toHaveLength(1);
});

test.each([
  ['a first record with no end tag', '<data><r><a>1</a><r><a>2</a></r><r><a>3</a></r></data>'],
  ['more line breaks than maxDepth', `<data>${`<r><a>${'x<br>'.repeat(99)}</a></r>`.repeat(3)}</data>`],
])('with recover, finds the records despite %s', async (_, xml) => {
  expect(await discover(xml, { recover: true })).toMatchObject({ record: 'r', sampled: 3 });
});

test('suggests the root where an archive has a file for each record', async () => {
  const job = '<job><title>A</title><place><city>B</city></place></job>';
  expect(await discoverFields(zip({ '1.xml': job, '2.xml': job }))).toMatchObject({
    record: 'job',
    sampled: 2,
  });
});

test('takes the record element and the sample size from the caller', async () => {
  expect(await discover(JOBS, { record: 'title', sampleSize: 1 })).toMatchObject({
    record: 'title',
    fields: [{ path: '#text', samples: ['Café cook'] }],
  });
});

test('reads only the start of a document, and closes it', async () => {
  const { source, state } = endless();
  expect(await discoverFields(source)).toMatchObject({ record: 'job', sampled: 100 });
  expect(state.bytes).toBeLessThan(600_000);
  await vi.waitFor(() => expect(state.closed).toBe(true));
});

test('gives up on a record element that does not come', async () => {
  const { source, state } = endless();
  expect(await discoverFields(source, { record: 'offer', maxRecordSize: 1000 })).toMatchObject({
    sampled: 0,
  });
  expect(state.bytes).toBeLessThan(600_000);
});

test('reads on to the end of a long first record, and cuts its sample', async () => {
  const { record, fields } = await discover(`<jobs><job><body>${'😀'.repeat(500_000)}</body></job></jobs>`);
  expect(record).toBe('job');
  expect(fields[0]!.samples).toEqual([`${'😀'.repeat(99)}…`]);
});

test('reports a fault in what it reads', async () => {
  await expect(discover('<jobs>\n<job></jobs>')).rejects.toMatchObject({
    code: 'invalid_xml',
    position: { line: 2 },
  });
});
