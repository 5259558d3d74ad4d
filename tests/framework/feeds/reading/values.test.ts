import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { parseFeed, writeFeed } from 'plinth-mvc/feeds';
import { describe, expect, test } from 'vitest';
import { atom, firstItem, json, rdf, rss } from '../samples.js';

const XML = Object.entries({ rss, rdf, atom });
const titledInEach = (title: string) => [
  ...XML.map(([, make]) => make(`<title>${title}</title>`)),
  json({ title }),
];

describe('bytes', () => {
  test('a gzip file is inflated, up to maxSize', () => {
    for (const document of titledInEach('Köln')) expect(firstItem(gzipSync(document)).title).toBe('Köln');
    const packed = gzipSync(rss(' '.repeat(5000)));
    expect(() => parseFeed(packed, { maxSize: 4096 })).toThrow(/E_INVALID_FEED.*maxSize/);
    expect(() => parseFeed(packed.subarray(0, -9))).toThrow('broken gzip file');
  });

  test.each([
    ['港口', 'gbk'],
    ['潮汐', 'gbk'],
    ['東京', 'shift_jis'],
    ['항구', 'euc-kr'],
    ['Мир', 'windows-1251'],
  ])('a word as short as %s in %s needs its charset', (title, charset) => {
    for (const bytes of titledInEach(title).map((document) => iconv.encode(document, charset))) {
      expect(() => parseFeed(bytes)).toThrow('Pass its { charset }');
      expect(firstItem(bytes, { charset }).title).toBe(title);
    }
  });

  test.each(['Größe', '«\u00a0été\u00a0»', 'Það er þú', 'ação', '½°', '“É”', '„groß“'])(
    '%s is still Western',
    (title) => {
      expect(firstItem(iconv.encode(json({ title }), 'windows-1252')).title).toBe(title);
    },
  );

  test('UTF-8 that was cut inside a character is still read', () => {
    const bytes = Buffer.from(
      rss(`<title>${Buffer.from('東京港').toString('latin1', 0, 8)}</title>`),
      'latin1',
    );
    expect(firstItem(bytes).title).toMatch(/^東京/);
  });
});

describe('text', () => {
  test('C1 controls are the punctuation of Windows-1252', () => {
    const documents = [
      ...titledInEach('\x93Low\x94\x9d'),
      json({ title: '?' }).replace('?', '\\u0093Low\\u0094'),
    ];
    for (const document of documents) expect(firstItem(document).title).toBe('“Low”');
    expect(parseFeed(rss('', '<description>Pilots\x92</description>')).description).toBe('Pilots’');
    expect(firstItem(json({ title: '\\u0093' })).title).toBe('\\u0093');
  });

  test('a CDATA marker that was escaped is dropped, from any field', () => {
    const marked = (text: string) => `&lt;![CDATA[${text}]]&gt;`;
    for (const [, make] of XML) expect(firstItem(make(`<title>${marked('Low')}</title>`)).title).toBe('Low');
    expect(firstItem(json({ content_html: '<![CDATA[<p>Low</p>]]>' })).content).toBe('<p>Low</p>');
    const item = `<title><![CDATA[<![CDATA[Low]]>]]></title><link> ${marked('https://harbour.example/1')} </link>
      <description>${marked('<p>a</p>')}</description><content:encoded>${marked('&lt;p>b&lt;/p>')}</content:encoded>
      <category>${marked('sea')}</category><pubDate>${marked('2024-03-05')}</pubDate>`;
    expect(parseFeed(rss(item, `<title>${marked('Tides')}</title>`))).toMatchObject({
      title: 'Tides',
      items: [
        {
          title: 'Low',
          link: 'https://harbour.example/1',
          summary: '<p>a</p>',
          content: '<p>b</p>',
          categories: [{ name: 'sea' }],
          published: new Date('2024-03-05'),
        },
      ],
    });
  });

  test('a text about CDATA keeps its marker', () => {
    const html = '<code>&lt;![CDATA[a]]&gt;</code>';
    expect(firstItem(rss(`<description><![CDATA[${html}]]></description>`)).summary).toBe(html);
    expect(firstItem(atom(`<content type="xhtml"><div>${html}</div></content>`)).content).toBe(html);
    expect(firstItem(json({ title: '<![CDATA[a]]> or <![CDATA[b]]>' })).title).toBe(
      '<![CDATA[a]]> or <![CDATA[b]]>',
    );
    for (const format of ['rss', 'atom', 'json'] as const)
      expect(parseFeed(writeFeed({ title: '<![CDATA[a]]>', items: [] }, format)).title).toBe('<![CDATA[a]]>');
  });

  test("Atom 0.3's Base64 and older names are read", () => {
    const coded = (name: string, type: string, text: string) =>
      `<${name} mode="base64" type="${type}">\n${Buffer.from(text).toString('base64')}\n</${name}>`;
    const feed = parseFeed(`<feed version="0.3" xmlns="http://purl.org/atom/ns#">
      ${coded('tagline', 'text/plain', 'Köln')}<copyright>Pilots</copyright>
      <author><name>Office</name><homepage>https://harbour.example/</homepage></author>
      <entry>${coded('summary', 'text/plain', 'a < b')}${coded('content', 'text/html', '<p>c</p>')}</entry></feed>`);
    expect(feed).toMatchObject({
      description: 'Köln',
      copyright: 'Pilots',
      authors: [{ name: 'Office', url: 'https://harbour.example/' }],
      items: [{ summary: 'a &lt; b', content: '<p>c</p>' }],
    });
  });
});

describe('authors', () => {
  const [name, email, url] = ['Bo Pier', 'bo@harbour.example', 'https://harbour.example/bo'];

  test.each([
    [`${name} (${email})`, { name, email }],
    [`${email} (${name})`, { name, email }],
    [`"${name}" <${email}>`, { name, email }],
    [`${name} (${url})`, { name, url }],
    [`<a href="${url}">${name}</a>`, { name, url }],
    [`<a href="mailto:${email}?subject=Hi">${name}</a>`, { name, email }],
    [`<em>${name}</em>`, { name }],
    [email, { email }],
    ['Pier, Bo (Port Press)', { name: 'Pier, Bo (Port Press)' }],
  ])('%s', (written, author) => {
    const text = `<![CDATA[${written}]]>`;
    const items = [
      ...XML.flatMap(([, make]) =>
        ['creator', 'author'].map((tag) => make(`<dc:${tag}>${text}</dc:${tag}>`)),
      ),
      atom(`<author><name>${text}</name></author>`),
      atom(`<author>${text}</author>`),
      json({ id: '1', authors: [{ name: written }] }),
      rss(`<author>${text}</author>`),
    ];
    expect(items.map((document) => firstItem(document).authors)).toEqual(items.map(() => [author]));
    expect(parseFeed(rss('', `<managingEditor>${text}</managingEditor>`)).authors).toEqual([author]);
  });

  test.each([
    [`<author><a href="${url}">${name}</a></author><dc:creator>${name}</dc:creator>`, { name, url }],
    [`<author>${name}</author><dc:creator>${name} (${email})</dc:creator>`, { name, email }],
    [`<author><name>${name}</name><title>Pilot</title><email>${email}</email></author>`, { name, email }],
    ['<dc:creator>@bo@harbour.example</dc:creator>', { name: '@bo@harbour.example' }],
    [`<dc:creator>${email}, al@harbour.example</dc:creator>`, { name: `${email}, al@harbour.example` }],
    ['<author>&lt;a href="javascript:x()">Bo&lt;/a></author>', { name: 'Bo' }],
  ])('%s is one author', (item, author) => {
    expect(firstItem(rss(item)).authors).toEqual([author]);
  });
});

describe('xml:base', () => {
  const url = 'https://harbour.example/feed';

  test("counts on Atom's links, people and pictures", () => {
    const parts = `<link xml:base="pages/" href="1"/><link rel="enclosure" href='1.mp3' xml:base="//cdn.example/"/>
      <author xml:base="/people/"><name>Bo</name><uri xml:base="b/">bo</uri></author>`;
    const document = atom(parts, 'xml:base="/news/"').replace(
      '<entry>',
      `${parts}<logo xml:base="/img/">a.png</logo>$&`,
    );
    const shared = {
      link: 'https://harbour.example/news/pages/1',
      authors: [{ url: 'https://harbour.example/people/b/bo' }],
    };
    expect(parseFeed(document, { url })).toMatchObject({
      ...shared,
      logo: 'https://harbour.example/img/a.png',
      items: [{ ...shared, enclosures: [{ url: 'https://cdn.example/1.mp3' }] }],
    });
  });

  test("counts on RSS's channel and fields", () => {
    const item = `<link>1</link><enclosure url="1.mp3"/><description xml:base="img/">&lt;img src="a.png"></description>`;
    expect(firstItem(rss(item).replace('<channel', '$& xml:base="/news/"'), { url })).toMatchObject({
      link: 'https://harbour.example/news/1',
      summary: '<img src="https://harbour.example/news/img/a.png">',
      enclosures: [{ url: 'https://harbour.example/news/1.mp3' }],
    });
    expect(firstItem(rdf('<link xml:base="/a/">1</link>'), { url }).link).toBe('https://harbour.example/a/1');
  });
});

describe.each(XML)('other namespaces fill empty fields in %s', (_, make) => {
  test('dates', () => {
    const modified = '<dcterms:modified>2024-03-07</dcterms:modified>';
    const item =
      '<dcterms:created>2024-03-05</dcterms:created><dcterms:modified>2024-03-06</dcterms:modified>';
    expect(parseFeed(make(item).replace('</title>', `$&${modified}`))).toMatchObject({
      updated: new Date('2024-03-07'),
      items: [{ published: new Date('2024-03-05'), updated: new Date('2024-03-06') }],
    });
  });

  test('the summary', () => {
    const group = '<media:group><media:description>a &lt; b</media:description></media:group>';
    expect(firstItem(make(group)).summary).toBe('a &lt; b');
    expect(firstItem(make('<media:description type="html">&lt;p>a</media:description>')).summary).toBe(
      '<p>a',
    );
    expect(firstItem(make(`${group}<dc:description>Own</dc:description>`)).summary).toBe('Own');
  });
});
