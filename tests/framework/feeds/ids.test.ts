import { parseFeed } from 'plinth-mvc/feeds';
import { expect, test } from 'vitest';
import { atom, firstItem, json, rss } from './samples.js';

const idsIn = (document: string) => parseFeed(document).items.map(({ id }) => id);

type Item = { id?: string; url?: string; title: string };
const tag = (name: string, text?: string) => (text ? `<${name}>${text}</${name}>` : '');
const FORMATS = Object.entries({
  rss: (...items: Item[]) =>
    rss(
      items
        .map(({ id, url, title }) => tag('guid', id) + tag('link', url) + tag('title', title))
        .join('</item><item>'),
    ),
  atom: (...items: Item[]) =>
    atom(
      items
        .map(({ id, url = '', title }) => `${tag('id', id)}<link href="${url}"/>${tag('title', title)}`)
        .join('</entry><entry>'),
    ),
  json,
});

test.each(FORMATS)('in %s, items that share an id get ones that last', (_, make) => {
  const [a, b, c] = ['a', 'b', 'c'].map((title) => ({
    id: '0',
    url: `https://harbour.example/${title}`,
    title,
  }));
  const before = idsIn(make(b!, a!, { id: 'own', title: 'd' }));
  expect([new Set(before).size, before[2]]).toEqual([3, 'own']);
  expect(idsIn(make(c!, { ...b!, title: 'Edited' }, a!)).slice(1)).toEqual(before.slice(0, 2));

  const [low, high] = [
    { id: '0', title: 'Low' },
    { id: '0', title: 'High' },
  ];
  expect(idsIn(make(low, high))).toEqual(idsIn(make(high, low)).toReversed());
  expect(new Set(idsIn(make(low, high, low, { title: 'Slack' }, { title: 'Slack' }))).size).toBe(5);
});

test('of two copies of an item, the first keeps the id', () => {
  const ids = idsIn(json({ id: '7', title: 'Low' }, { id: '7', title: 'Low' }));
  expect(ids).toEqual(['7', expect.stringMatching(/^urn:sha256:/)]);
});

// Users have stored these, from version 0.1.0.
test.each([
  [
    rss('<title>Pilots\x92</title>'),
    'urn:sha256:636eecfabf715b6bb036cabae710f7733417127316e89513d9fde04d5d6f6011',
  ],
  [
    rss('<title>&lt;![CDATA[Low]]&gt;</title>'),
    'urn:sha256:fcdc369a81e23ce7544cb4ae1baf5dbdb8ac8a61147ae12cf00132273ed7e4dd',
  ],
  [
    atom('<title mode="base64">TG93</title>'),
    'urn:sha256:a8b3ac6f94b5e2d5ac5cb18375b4987814a41ca2f6b0ba3f17685385e87d1e27',
  ],
  [
    atom('<media:description>Low</media:description><dcterms:issued>2024-03-05</dcterms:issued>'),
    'urn:sha256:abc223721d7e256793a8771362af1919873026e1f447395094796dcf0644d6e1',
  ],
  [
    json({ title: 'Pilots\x92' }),
    'urn:sha256:636eecfabf715b6bb036cabae710f7733417127316e89513d9fde04d5d6f6011',
  ],
  [rss('<guid>&lt;![CDATA[7]]&gt;</guid>'), '<![CDATA[7]]>'],
  [
    atom('<link xml:base="/a/" href="1"/>', 'xml:base="https://harbour.example/"'),
    'https://harbour.example/1',
  ],
])('a repair changes no id (%#)', (document, id) => {
  expect(firstItem(document).id).toBe(id);
});
