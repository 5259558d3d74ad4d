import { gzipSync } from 'node:zlib';
import { discoverFields } from 'plinth-mvc/xml';
import { expect, test, vi } from 'vitest';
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
  ['rows of attributes', '<data><r a="1"/><r a="2"/></data>', 'r'],
  ['a list of texts', `<set><head><by>A</by></head>${'<url>a</url>'.repeat(3)}</set>`, 'url'],
  ['prefixed records', '<a:all xmlns:a="urn:a"><a:job><a:b/></a:job><a:job><a:b/></a:job></a:all>', 'a:job'],
  ['a root of the same name', '<job><job><a/></job><job><a/></job></job>', '/job/job'],
  ['a root that is the record', '<job><title>A</title></job>', 'job'],
  ['an empty export', '<jobs/>', undefined],
])('suggests the record element of %s', async (_, xml, record) => {
  expect((await discover(xml)).record).toBe(record);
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
