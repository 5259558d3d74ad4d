import fc from 'fast-check';
import { parseFeed, writeFeed, type Feed } from 'plinth-mvc/feeds';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';

const FORMATS = ['rss', 'atom', 'json'] as const;
const assertWellFormed = (xml: string) => void new SaxesParser({ xmlns: true }).write(xml).close();

const awkward = [
  '<',
  '>',
  '&',
  '&amp;',
  '&copy;',
  '&#1;',
  ']]>',
  '<![CDATA[',
  '<!--',
  '-->',
  '</item>',
  '<b>',
  '"',
  "'",
];
const piece = fc.oneof(
  fc.constantFrom(...awkward, ' ', '\r\n', '\t', '(', '\\', ',]', '0', 'true', '🚢'),
  fc.string({ unit: 'grapheme', maxLength: 3 }),
);
const text = fc
  .array(piece, { minLength: 1, maxLength: 6 })
  .map((pieces) => pieces.join('').trim())
  .filter(Boolean);
const url = fc.webUrl({ withQueryParameters: true, withFragments: true }).filter((one) => URL.canParse(one));
const date = fc.integer({ min: 1, max: 4_000_000_000 }).map((seconds) => new Date(seconds * 1000));
const few = <T>(one: fc.Arbitrary<T>) => fc.array(one, { maxLength: 3 });
const record = (required: object, optional: object = {}) =>
  fc.record(
    { ...required, ...optional },
    { requiredKeys: Object.keys(required) as never[], noNullPrototype: true },
  );

const author = record({}, { name: text, email: fc.emailAddress(), url }).filter(
  (one) => Object.keys(one).length > 0,
);
const shared = {
  id: text,
  updated: date,
  authors: few(author),
  categories: few(record({ name: text }, { label: text, scheme: url })),
  elements: record(
    {},
    { 'itunes:summary': text, 'media:group': record({ '@id': text, 'media:title': fc.tuple(text, text) }) },
  ),
};
const enclosure = record({ url, type: fc.constant('audio/mpeg') }, { length: fc.integer({ min: 1 }) });
const item = record(
  { ...shared, enclosures: few(enclosure) },
  { title: text, link: url, summary: text, content: text, published: date },
);
const feeds = record(
  { ...shared, title: text, items: few(item) },
  { description: text, link: url, feedUrl: url, language: fc.constant('de-AT'), copyright: text, logo: url },
) as fc.Arbitrary<Feed>;

describe.each(FORMATS)('%s', (format) => {
  test('any feed is well-formed, and reads back the same', () => {
    const property = fc.property(feeds, (feed) => {
      const written = writeFeed(feed, format);
      (format === 'json' ? JSON.parse : assertWellFormed)(written);
      expect(parseFeed(Buffer.from(written))).toEqual({ ...feed, format });
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });

  test('a sparse feed gains ids, types and absolute links, but no date', () => {
    const items = [{ link: '/1', content: '<img src="a.png">', enclosures: [{ url: '/1.mp3?a' }] }];
    const feed = parseFeed(writeFeed({ title: 'Tides', link: 'https://harbour.example', items }, format));
    expect(feed.items).toMatchObject([
      {
        id: 'https://harbour.example/1',
        content: '<img src="https://harbour.example/a.png">',
        enclosures: [{ url: 'https://harbour.example/1.mp3?a', type: 'audio/mpeg' }],
      },
    ]);
    expect([feed.updated, feed.items[0]!.updated]).toEqual([undefined, undefined]);
  });

  test('a namespace of your own is declared', () => {
    const feed = {
      title: 'Tides',
      namespaces: { port: 'urn:port' },
      items: [{ elements: { 'port:berth': '4' } }],
    };
    expect(parseFeed(writeFeed(feed, format))).toMatchObject(feed);
  });
});

test("other readers find everything in each format's own fields", () => {
  const feed: Feed = {
    title: 'Tides',
    items: [
      {
        id: '1',
        summary: '<p>a &amp; b</p>',
        published: new Date('2024-03-05'),
        authors: [{ name: 'Office', email: 'o@harbour.example' }],
      },
    ],
  };
  expect(writeFeed(feed, 'rss')).toContain('<pubDate>Tue, 05 Mar 2024 00:00:00 GMT</pubDate>');
  expect(writeFeed(feed, 'rss')).toContain('<author>o@harbour.example (Office)</author>');
  expect(writeFeed(feed, 'rss')).toContain('<guid isPermaLink="false">1</guid>');
  expect(writeFeed(feed, 'atom')).toContain('<updated>2024-03-05T00:00:00.000Z</updated>');
  expect(JSON.parse(writeFeed(feed, 'json')).items).toMatchObject([
    { summary: 'a & b', content_html: '<p>a &amp; b</p>', authors: [{ url: 'mailto:o@harbour.example' }] },
  ]);
});

test("elements stand beside those that RSS writes for the model's fields", () => {
  const written = writeFeed(
    {
      title: 'Tides',
      feedUrl: 'https://harbour.example/feed',
      elements: { 'atom:link': { '@rel': 'hub', '@href': 'https://hub.example/' } },
      items: [{ authors: [{ name: 'Office' }], elements: { 'dc:creator': 'Pilots' } }],
    },
    'rss',
  );
  expect(written).toContain('<atom:link rel="hub" href="https://hub.example/"/>');
  expect(parseFeed(written)).toMatchObject({
    feedUrl: 'https://harbour.example/feed',
    items: [{ authors: [{ name: 'Office' }, { name: 'Pilots' }] }],
  });
});

test('characters that XML cannot hold are left out', () => {
  const written = writeFeed({ title: 'a\0b\ud800c', items: [] }, 'atom');
  assertWellFormed(written);
  expect(parseFeed(written).title).toBe('abc');
});

test.each([
  [{ items: [{}, { published: new Date('soon') }] }, 'feed.items[1].published is "Invalid Date"'],
  [{ updated: '2024-03-05' }, 'feed.updated is "2024-03-05"'],
  [{ elements: { 'port:berth': '4' } }, 'unknown prefix'],
  [{ elements: { title: 'Other' } }, 'needs a prefix'],
  [{ elements: { 'itunes:a><b': '4' } }, 'not a valid XML name'],
  [{ title: undefined }, 'needs a title'],
])('%j is refused', (changes, problem) => {
  expect(() => writeFeed({ title: 'Tides', items: [], ...changes } as Feed, 'rss')).toThrow(problem);
});

test('an unknown format is refused', () => {
  expect(() => writeFeed({ title: 'Tides', items: [] }, 'xml' as 'rss')).toThrow('"xml" is no feed format');
});
