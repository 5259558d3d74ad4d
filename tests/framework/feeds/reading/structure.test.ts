import { parseFeed } from 'plinth-mvc/feeds';
import { expect, test } from 'vitest';
import { atom, json, rdf, rss } from '../samples.js';

const LOW = '<title>Low</title>';

test.each([
  '<rss><channel/></rss>',
  '<rss version="2.0"><channel>\n</channel></rss>',
  '<feed xmlns="http://www.w3.org/2005/Atom"/>',
  rdf('', '').replace('<item></item>', ''),
  '{"version":"https://jsonfeed.org/version/1.1","items":[]}',
])('%j is an empty feed', (document) => {
  expect(parseFeed(document)).toMatchObject({ title: '', items: [] });
});

test.each([
  ['RSS with no channel', `<rss><item>${LOW}</item></rss>`],
  ['RDF with no channel', rdf(LOW).replace(/<channel>.*<\/channel>/, '')],
  ['prefixed RSS', rss(LOW).replaceAll(/<\/?/g, '$&p:')],
  ['JSON Feed with a short version', json({ title: 'Low' }).replace(/"https:.*?"/, '"1"')],
  ['JSON Feed with a numeric version', json({ title: 'Low' }).replace(/"https:.*?"/, '1.1')],
  ['a misspelt end of an RSS field', rss('<title>Low</titel>', '<ttl>5</time>')],
  ['a misspelt end of an RDF field', rdf('<title>Low</titel>')],
  ['a misspelt end of an Atom field', atom(`<author><name>Bo</nam></author>${LOW}`)],
  ['an end tag with no prefix', rss(`<dc:creator>Bo</creator>${LOW}`)],
  ['an end tag in other letters', rss(`<pubDate>2024-03-05</pubdate>${LOW}`)],
  ['a misspelt end of an item', rss(LOW).replace('</item>', '</itme>')],
  ['a misspelt end of the root', rss(LOW).replace('</rss>', '</rs>')],
])('%s is read', (_, document) => {
  expect(parseFeed(document).items).toMatchObject([{ title: 'Low' }]);
});

test("a stray end tag in a publisher's HTML is no misspelling", () => {
  expect(parseFeed(rss('<description>a</div>b</description>')).items[0]!.summary).toBe('a</div>b');
});

test('other JSON with a version is no feed', () => {
  expect(() => parseFeed('{"version":"1.0","items":[{"sku":"a"}]}')).toThrow('E_NOT_A_FEED');
});

test.each([
  [`\r\n<!--\r\n-->${rss('\r\n<title>Low')}`, '<title> on line 4 is not closed'],
  [atom(`<![CDATA[\n<id>]]>\n<summary>a${LOW}`), '<summary> on line 3 is not closed'],
  [`\n${rss(`${LOW}\n<item>${LOW}`)}`, '<item> on line 2 is not closed'],
  [rss(LOW, '\n<hub href="/">'), '<hub> on line 2 is not closed'],
  [`<rss><channel>\n<item>${LOW}</div></body></html>\n`, 'cut off: it ends on line 2'],
  ['\n{"title":"a\nb",\n"items":[] []\n}', 'not valid JSON, on line 4'],
  ['{"title":"Harbour news",\n"items":\n[oops],\n"description":"Ships"}', 'not valid JSON, on line 3'],
])('an error gives its line (%#)', (document, problem) => {
  expect(() => parseFeed(document)).toThrow(new RegExp(`E_INVALID_FEED.*${problem}`));
});
