import { parseFeed } from 'plinth-mvc/feeds';
import { describe, expect, test } from 'vitest';
import { atom, firstItem, rss } from '../samples.js';

const published = new Date('2024-03-05T09:00:00Z');

const DOCUMENTS = {
  rss: `<rss version="2.0"><channel><title>Harbour news</title><link>https://harbour.example/</link>
    <description>Ships</description><language>en</language><image><url>/logo.png</url></image>
    <item><title>Fish &amp; chips</title><link>/1</link><guid isPermaLink="false">one</guid>
      <description>&lt;p&gt;Fried&lt;/p&gt;</description><author>Harbour Office</author><category>food</category>
      <pubDate>Tue, 05 Mar 2024 10:00:00 +0100</pubDate><enclosure url="/1.mp3" type="audio/mpeg" length="12"/>
    </item></channel></rss>`,
  atom: `<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en"><title>Harbour news</title><subtitle>Ships</subtitle>
    <link href="https://harbour.example/"/><logo>/logo.png</logo>
    <entry><title type="html">&lt;b&gt;Fish&lt;/b&gt; &amp;amp; chips</title><link rel="edit" href="/edit"/><link href="/1"/>
      <id>one</id><summary type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>Fried</p></div></summary>
      <author><name>Harbour Office</name></author><category term="food"/><published>2024-03-05T09:00:00Z</published>
      <link rel="enclosure" href="/1.mp3" type="audio/mpeg" length="12"/></entry></feed>`,
};

test.each(Object.entries(DOCUMENTS))('%s gives the one model', (format, document) => {
  expect(parseFeed(document)).toStrictEqual({
    format,
    id: 'https://harbour.example/',
    title: 'Harbour news',
    description: 'Ships',
    link: 'https://harbour.example/',
    language: 'en',
    logo: 'https://harbour.example/logo.png',
    updated: published,
    authors: [],
    categories: [],
    elements: {},
    items: [
      {
        id: 'one',
        title: 'Fish & chips',
        link: 'https://harbour.example/1',
        summary: '<p>Fried</p>',
        published,
        updated: published,
        authors: [{ name: 'Harbour Office' }],
        categories: [{ name: 'food' }],
        enclosures: [{ url: 'https://harbour.example/1.mp3', type: 'audio/mpeg', length: 12 }],
        elements: {},
      },
    ],
  });
});

test('RSS 1.0 keeps the items that its table of contents misses', () => {
  const feed = parseFeed(`<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
      xmlns="http://purl.org/rss/1.0/" xmlns:d="http://purl.org/dc/elements/1.1/">
    <channel><title>Tides</title><items><rdf:Seq><rdf:li rdf:resource="urn:b"/></rdf:Seq></items></channel>
    <item rdf:about="urn:a"><title>Low</title><d:date>2024-03-05T09:00Z</d:date><d:subject>sea</d:subject></item>
    <item rdf:about="urn:b"><title>High</title></item></rdf:RDF>`);
  expect(feed).toMatchObject({
    format: 'rdf',
    items: [{ id: 'urn:a', published, categories: [{ name: 'sea' }] }, { title: 'High' }],
  });
});

test.each([
  [
    'RSS 0.90',
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://my.netscape.com/rdf/simple/0.9/">
      <channel><title>Tides</title></channel><item><title>Low</title></item></rdf:RDF>`,
  ],
  ['RSS 0.91', `<!DOCTYPE rss SYSTEM "rss-0.91.dtd">${rss('<title>Low</title>').replace('2.0', '0.91')}`],
  [
    'Atom 0.3',
    '<feed version="0.3" xmlns="http://purl.org/atom/ns#"><entry><title>Low</title></entry></feed>',
  ],
  [
    'prefixed Atom',
    '<a:feed xmlns:a="http://www.w3.org/2005/Atom"><a:entry><a:title>Low</a:title></a:entry></a:feed>',
  ],
  ['a lone Atom entry', '<entry xmlns="http://www.w3.org/2005/Atom"><title>Low</title></entry>'],
  ['Atom that quotes RSS', atom('<title>Low</title><content><![CDATA[ <rss version="2.0"> ]]></content>')],
  [
    'JSON Feed that quotes RSS',
    '{"title":"T","items":[{"title":"Low","content_html":" <rss version=\'2\'>"}]}',
  ],
])('%s is recognised', (_, document) => {
  expect(parseFeed(document).items).toMatchObject([{ title: 'Low' }]);
});

test('JSON Feed 1.0 is read, and its plain text becomes HTML', () => {
  const items = [
    {},
    { id: 7, summary: 'a < b', content_text: 'one\n<two>', tags: ['sea'], _plinth: { authors: 1 } },
  ];
  const document = {
    version: 'https://jsonfeed.org/version/1',
    title: 'Tides',
    author: { name: 'Office' },
    items,
  };
  expect(parseFeed(JSON.stringify(document))).toMatchObject({
    format: 'json',
    authors: [{ name: 'Office' }],
    items: [{ id: '7', summary: 'a &lt; b', content: 'one<br>\n&lt;two&gt;', categories: [{ name: 'sea' }] }],
  });
  expect(firstItem(atom('<summary>a &lt;b&gt;</summary>')).summary).toBe('a &lt;b&gt;');
});

test('elements of other namespaces are kept, well-known ones under their usual prefix', () => {
  const feed =
    parseFeed(`<rss xmlns:i="https://www.itunes.com/DTDs/Podcast-1.0.dtd" xmlns:port="urn:port"><channel>
    <i:owner> <i:name> Office </i:name> </i:owner><item/>
    <item xml:id="x"><i:image href="a.jpg"/><port:berth port:deep="yes">4</port:berth><port:berth>5</port:berth>
      <dc:creator>Office</dc:creator></item></channel></rss>`);
  expect(feed.elements).toEqual({ 'itunes:owner': { 'itunes:name': 'Office' } });
  expect(feed.namespaces).toEqual({ port: 'urn:port' });
  expect(feed.items[1]!.elements).toEqual({
    'itunes:image': { '@href': 'a.jpg' },
    'port:berth': [{ '@port:deep': 'yes', '#text': '4' }, '5'],
  });
});

describe('what cannot be read', () => {
  test.each([
    ['', 'It is empty'],
    ['<!DOCTYPE html><html><body><feed><title>A</title></feed></body></html>', 'It is a web page'],
    ['https://harbour.example/feed', 'It is an address'],
    ['{{ template }}', 'It starts with'],
    [Buffer.from('PK\x03\x04\0\0'), 'It is a binary file'],
    [Buffer.from('<html>\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1'), 'It is a web page'],
    ['{"error":"gone"}', 'It starts with'],
    ['<?xml version="1.0"?><export><feed><title>A</title></feed></export>', 'It starts with "<export>'],
    ['<feed><job>Pilot</job></feed>', 'It starts with'],
    ['<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><a/></rdf:RDF>', 'It starts with'],
  ])('another kind of document is no feed (%#)', (document, hint) => {
    expect(() => parseFeed(document)).toThrow(
      `E_NOT_A_FEED: The document is no RSS, Atom or JSON feed. ${hint}`,
    );
  });

  test.each([
    [rss('<title>Low</title>').slice(0, -30), 'cut off'],
    [rss('<title>Low</title><item><title>High</title>'), 'not closed'],
    [rss('<title>Low</item><item><title>High</title>'), 'E_INVALID_FEED'],
    [rss('<b>'.repeat(6000)), 'nest more than'],
    ['{"title":"Tides","items":[', 'not valid JSON'],
    ['{"title":"Tides","items":[{"id":"1"},{"id', 'not valid JSON'],
  ])('a broken feed is an error, never a shorter feed (%#)', (document, problem) => {
    expect(() => parseFeed(document)).toThrow(problem);
  });
});
