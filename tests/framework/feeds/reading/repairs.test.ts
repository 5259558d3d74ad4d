import iconv from 'iconv-lite';
import { parseFeed } from 'plinth-mvc/feeds';
import { describe, expect, test } from 'vitest';
import { atom, firstItem, rss } from '../samples.js';

describe('encodings', () => {
  const titled = (title: string, declared?: string) =>
    (declared ? `<?xml version="1.0" encoding="${declared}"?>` : '') + rss(`<title>${title}</title>`);

  test.each([
    ['UTF-8 with a BOM', '東京', 'utf-8', '\uFEFF', undefined, undefined],
    ['UTF-16 with a BOM', '東京', 'utf-16be', '\uFEFF', 'utf-8', 'utf-8'],
    ['UTF-16 with no BOM', '東京', 'utf-16le', '\n', undefined, undefined],
    ['UTF-8 after a stray zero', '東京', 'utf-8', '\0', undefined, undefined],
    ['a declared charset', '東京', 'shift_jis', '', 'Shift_JIS', undefined],
    ['one declared after a warning', 'Привет', 'koi8-r', 'Warning: ', 'KOI8-R', 'utf-8'],
    ["one declared, against a server's default", 'Привет', 'windows-1251', '', 'windows-1251', 'ISO-8859-1'],
    ['a given charset', 'Привет', 'windows-1251', '', 'ISO-8859-1', 'windows-1251'],
    ['UTF-8 declared as Latin-1', 'Köln €', 'utf-8', '', 'ISO-8859-1', undefined],
    ['UTF-8 declared as UTF-16', 'Köln €', 'utf-8', '', 'UTF-16', undefined],
    ['Windows-1252 declared as UTF-8', '“Größe” €', 'windows-1252', '', 'UTF-8', undefined],
  ])('%s', (_, title, actual, before, declared, charset) => {
    expect(firstItem(iconv.encode(before + titled(title, declared), actual), { charset }).title).toBe(title);
  });

  test('stray Windows-1252 bytes in UTF-8', () => {
    expect(firstItem(Buffer.from(titled('K\xc3\xb6ln\x92s'), 'latin1')).title).toBe('Köln’s');
  });

  test('another script with no known charset is not guessed at', () => {
    expect(() => parseFeed(iconv.encode(titled('Привет'), 'koi8-r'))).toThrow('Pass its { charset }');
    expect(() => parseFeed(iconv.encode(titled('é', 'x-odd'), 'latin1'))).toThrow(
      '"x-odd", which is unknown',
    );
  });
});

describe('markup', () => {
  test.each([
    ['Fish & chips; R&D', 'Fish & chips; R&D'],
    ['Caf&eacute;&nbsp;&mdash; it&#146;s &#x1F6A2;', 'Café\u00a0— it’s 🚢'],
    ['It&amp;#8217;s', 'It’s'],
    ['<![CDATA[Q&amp;A <b>]]>', 'Q&A <b>'],
    ['a\0b\x1bc&#8;d\ve', 'abcd e'],
    ['1 < 2, I <3 it, a <b c', '1 < 2, I <3 it, a <b c'],
    ['&copyright; a<!-- </item> -->b', '&copyright; ab'],
  ])('the title %j', (written, title) => {
    expect(firstItem(rss(`<title>${written}</title>`)).title).toBe(title);
  });

  test('a bare ampersand in a link starts no entity', () => {
    const { link } = firstItem(rss('<link>https://harbour.example/?a=1&copy=2&amp;reg=3</link>'));
    expect(link).toBe('https://harbour.example/?a=1&copy=2&reg=3');
  });

  test('HTML is kept as it is, in CDATA or not escaped at all', () => {
    const html = '<p>a &amp; b<!--more--><script>x()</script>';
    expect(firstItem(rss(`<description><![CDATA[${html}]]></description>`)).summary).toBe(html);
    expect(firstItem(rss('<description><p>a<br>b</description><title>T</title>'))).toMatchObject({
      summary: '<p>a<br>b',
      title: 'T',
    });
  });

  test('text around the document is ignored', () => {
    const document = `\n<br /><b>Warning</b>: on line 3\n<?xml version="1.0"?>${rss('<title>Low</title>')}<p>Cached`;
    expect(firstItem(document).title).toBe('Low');
  });

  test("a DTD's entities are never expanded", () => {
    expect(firstItem(`<!DOCTYPE rss [<!ENTITY own "text">]>${rss('<title>&own;</title>')}`).title).toBe(
      '&own;',
    );
  });

  test('JSON after a warning, with escaped control characters', () => {
    const json = JSON.stringify({
      version: 'https://jsonfeed.org/version/1',
      items: [{ title: 'L\x1bow\0' }],
    });
    expect(firstItem(`<b>Warning</b>: on line 3\n${json}\n// cached`).title).toBe('Low');
    expect(firstItem(`${json}\n<!-- cached -->`).title).toBe('Low');
    expect(firstItem(rss(`<description>${json}</description>`)).summary).toBe(json);
  });

  test('JSON with raw line breaks and a comma too many', () => {
    expect(firstItem('{"title":"T","items":[{"title":"a,]\n\\"b\x01",},]}').title).toBe('a,]\n"b');
  });
});

describe('links', () => {
  const url = 'https://harbour.example/news/feed.xml';

  test.each([
    ['1.html', 'https://harbour.example/news/1.html'],
    ['//cdn.example/a b', 'https://cdn.example/a%20b'],
    ['www.port.example/1', 'http://www.port.example/1'],
    ['Java\tScript:x()', undefined],
    ['data:text/html,a', undefined],
  ])('%j', (written, link) => {
    expect(firstItem(rss(`<link>${written}</link>`), { url }).link).toBe(link);
  });

  test('xml:base counts at each level', () => {
    const entry = `<link href="1"/><content type="html" xml:base="img/">&lt;img src="a.png"&gt;</content>`;
    expect(firstItem(atom(entry, 'xml:base="/2024/"'), { url })).toMatchObject({
      link: 'https://harbour.example/2024/1',
      content: '<img src="https://harbour.example/2024/img/a.png">',
    });
  });

  test("links in HTML follow the item's page", () => {
    const html = `<a class=x HREF=../b?c&amp;d>href="e"</a><a href='#f'><img srcset='a.png 1x, /b.png 2x' src='c.png'/>`;
    expect(
      firstItem(rss(`<link>/posts/1/</link><description><![CDATA[${html}]]></description>`), { url }).summary,
    ).toBe(
      `<a class=x href="https://harbour.example/posts/b?c&amp;d">href="e"</a><a href='#f'>` +
        '<img srcset="https://harbour.example/posts/1/a.png 1x, https://harbour.example/b.png 2x" ' +
        'src="https://harbour.example/posts/1/c.png"/>',
    );
  });
});

describe('ids', () => {
  test('a JSON id that is a long number keeps every digit', () => {
    expect(firstItem('{"title":"T","items":[{"id": 12345678901234567891 }]}').id).toBe(
      '12345678901234567891',
    );
  });

  test('a link and a permanent guid stand in for each other', () => {
    expect(firstItem(rss('<link>https://harbour.example/1</link>')).id).toBe('https://harbour.example/1');
    expect(firstItem(rss('<guid>https://harbour.example/1</guid>')).link).toBe('https://harbour.example/1');
  });

  test('items with no link of their own get ids that differ, and stay the same', () => {
    const link = '<link>https://harbour.example/</link>';
    const ids = () =>
      parseFeed(rss(`${link}<title>Low</title></item><item>${link}<title>High</title>`)).items.map(
        ({ id }) => id,
      );
    expect(new Set(ids()).size).toBe(2);
    expect(ids()).toEqual(ids());
  });
});
