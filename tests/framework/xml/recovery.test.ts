import { once } from 'node:events';
import { readRecords } from 'plinth-mvc/xml';
import { describe, expect, test } from 'vitest';
import { endless, failure, inChunks, read, recovered } from './support.js';

/** Each character of `xml` is one byte. The outcome must be the same byte by byte. */
async function recover(xml: string, options = {}) {
  const bytes = Buffer.from(xml, 'latin1');
  const result = await recovered(bytes, options);
  expect(await recovered(inChunks(bytes, [1]), options)).toEqual(result);
  return result;
}

const between = (xml: string) => `<jobs><job id="first"/>\n${xml}\n<job id="last"/></jobs>`;
const [FIRST, LAST] = [{ '@id': 'first' }, { '@id': 'last' }];

test.each([
  ['pasted\x0bwords', 'pasted words', 'character U+000B. A space took its place.'],
  ['a\0\0\x1bb', 'ab', 'character U+0000, nor the 2 after it. It was left out.'],
  ['a\xef\xbf\xbfb', 'ab', 'character U+FFFF'],
  ['a&#x1B;b', 'ab', 'character "&#x1B;"'],
  ['a&#12;b', 'a b', 'character "&#12;"'],
  ['a&#55357;&#56832;', 'a😀', 'It was read as "😀".'],
  ['a&#xD83D;', 'a\ufffd', 'does not allow "&#xD83D;"'],
  ['a&#99999999;', 'a\ufffd', 'does not allow "&#99999999;"'],
  ['a&#X41;', 'aA', 'It was read as "A".'],
  ['?id=1&copy=2&amp;b', '?id=1&copy=2&b', 'An "&" starts no entity.'],
  ['R&#D;', 'R&#D;', 'An "&" starts no entity.'],
  ['caf&eacute;', 'café', 'The entity "&eacute;" is HTML\'s.'],
  ['a&constructor;', 'a&constructor;', 'is unknown. It was kept as text.'],
  ['caf\xe9 \xc3\xa9', 'café é', 'The byte 0xE9 is not UTF-8. It was read as Windows-1252, "é".'],
  ['it\x92s', 'it’s', 'The byte 0x92'],
])('%j is read as %j, in a text and in an attribute', async (written, meant, message) => {
  const { records, messages } = await recover(between(`<job a="${written}"><b>${written}</b></job>`));
  expect(records).toEqual([FIRST, { '@a': meant, b: meant }, LAST]);
  expect(messages).toEqual([expect.stringContaining(message), expect.stringContaining(message)]);
});

test.each([
  ['<job><a><![CDATA[x\x0by &amp; \xe9]]></a></job>', { a: 'x y &amp; é' }],
  ['<job><gr\xf6\xdfe>1</gr\xf6\xdfe></job>', { größe: '1' }],
  ['<job><a>1 < 2, <3, x <y</a></job>', { a: '1 < 2, <3, x <y' }],
  ['<job><a>Ada <ada@quay.example></a></job>', { a: 'Ada <ada@quay.example>' }],
  ['<job><a>a List<String> of <?> <!x></a></job>', { a: 'a List<String> of <?> <!x>' }],
  ['<job><a>one<br>two<BR>three</a></job>', { a: 'one<br>two<BR>three' }],
  ['<job><a><img src="x">one</a></job>', { a: { img: { '@src': 'x' }, '#text': 'one' } }],
  ['<job><a><p>one<p>two</a></job>', { a: { p: ['one', 'two'] } }],
  ['<job><a>x]]></a></job>', { a: 'x]]>' }],
  ['<job><a><![CDATA[x</a></job>', { a: '<![CDATA[x' }],
  ['<job><!-- a -- b --><a>1</a></job>', { a: '1' }],
  ['<job><?xml version="1.0"?><a>1</a></job>', { a: '1' }],
  ['<job a="1 < 2" b="<p>x</p>"/>', { '@a': '1 < 2', '@b': '<p>x</p>' }],
  ['<job a="a 5" screen" b="the "best" one"/>', { '@a': 'a 5" screen', '@b': 'the "best" one' }],
  ['<job a=1 b=/x/y c d="2"e=\'3\'/>', { '@a': '1', '@b': '/x/y', '@c': '', '@d': '2', '@e': '3' }],
  ['<job a="1><b>2</b></job>', { '@a': '1', b: '2' }],
  ['<job a="1" a="2"/>', { '@a': '1' }],
  ['<job><a>1</A><b>2</ b><c>3</c</job>', { a: '1', b: '2', c: '3' }],
  ['<job><title>1</titel><b>2</b></job>', { title: '1', b: '2' }],
  ['<job><a>1<b>2<c>3</job>', { a: '1', b: '2', c: '3' }],
  ['<job><a>1<a><b>2</b></job>', { a: ['1', ''], b: '2' }],
  ['<job><a>1</p></a></job>', { a: '1' }],
  ['<job><a><b>1</a></b></job>', { a: { b: '1' } }],
  ['<job><a>1</a>', { a: '1' }],
  ['<job><a><b>1</b>', { a: { b: '1' } }],
])('%j is read as %j', async (xml, record) => {
  const { records, repairs } = await recover(between(xml));
  expect(records).toEqual([FIRST, record, LAST]);
  expect(repairs).toContainEqual(expect.objectContaining({ position: expect.objectContaining({ line: 2 }) }));
  expect(repairs.filter(({ lost }) => lost)).toEqual([]);
});

test.each([
  ['Notice: no cache\n<?xml version="1.0"?>', '', '"Notice: no cache" is outside the root element'],
  ['<br />\n<b>Warning</b>: x<br />\n<?xml version="1.0"?>', '', 'declaration is malformed or out of place'],
  ['\xc3\xaf\xc2\xbb\xc2\xbf<?xml version="1.0"?>', '', '"ï»¿" is outside the root element'],
  ['<?xml encoding="UTF-8">', '', 'declaration is malformed'],
  ['', '\nServed in 2 s', '"Served in 2 s" is outside the root element'],
  ['', '\0\0\0\x1a', 'character U+0000'],
  ['', '</jobs>', 'matches no open element'],
  ['', '<script>1</script>', '"script" is a second root element'],
])('junk around the root is reported: %j, %j', async (before, after, message) => {
  const { records, messages } = await recover(before + between('') + after);
  expect(records).toEqual([FIRST, LAST]);
  expect(messages).toContainEqual(expect.stringContaining(message));
});

test('the declaration counts after junk, but not inside a record', async () => {
  const declaration = '<?xml version="1.0" encoding="windows-1251"?>';
  expect((await recover(`Notice ${declaration}<job a="\xff"/>`)).records).toEqual([{ '@a': 'я' }]);
  const inside = Buffer.from(`<job a="я"><![CDATA[${declaration}]]></job>`);
  for (const records of [await read(inside), (await recovered(inside)).records])
    expect(records).toEqual([{ '@a': 'я', '#text': declaration }]);
});

test.each(['<a>1</a></job>', '<job = a="1"/>'])(
  '%j is past reading as a record, and reported as lost',
  async (xml) => {
    const { records, repairs } = await recover(between(xml));
    expect(records).toEqual([FIRST, LAST]);
    expect(repairs).toMatchObject([{ lost: true, position: { line: 2 } }]);
  },
);

test('documents that were joined are all read', async () => {
  const { records } = await recover(`<?xml version="1.0"?>${between('')}\n`.repeat(2), {
    record: '/jobs/job',
  });
  expect(records).toEqual([FIRST, LAST, FIRST, LAST]);
});

test('a repair has its code and its place, in characters', async () => {
  const { repairs } = await recover('<jobs>\r\n<job a="\xf0\x9f\x98\x80\xe9">\r\n a & b</job></jobs>');
  expect(repairs).toMatchObject([
    { code: 'invalid_encoding', position: { line: 2, column: 10 }, lost: false },
    { code: 'invalid_xml', message: 'Line 3, column 4: An "&" starts no entity. It was kept as text.' },
  ]);
});

test('bytes that a legacy encoding lacks become U+FFFD', async () => {
  const { records, repairs } = await recover(
    '<?xml version="1.0" encoding="Shift_JIS"?><job a="\x82\xa0\x81 "/>',
  );
  expect(records).toEqual([{ '@a': 'あ\ufffd ' }]);
  expect(repairs).toMatchObject([{ code: 'invalid_encoding' }]);
});

test('entities that are given, and what XML 1.1 allows, need no repair', async () => {
  const xml = '<?xml version="1.1"?><job a="&nbsp;&#1;"/>';
  expect(await recover(xml, { entities: { nbsp: '_' } })).toMatchObject({
    records: [{ '@a': '_\x01' }],
    repairs: [],
  });
});

test.each(['<pay>12', '<pay>12</pay><ti', '<a b="1', '<a><![CDATA[<p>x', '<a>\xc3'])(
  'a record that is cut short at %j is left out, and reported as lost',
  async (rest) => {
    const { records, repairs } = await recover(`<jobs><job id="first"/>\n<job>${rest}`);
    expect(records).toEqual([FIRST]);
    expect(repairs.at(-1)).toMatchObject({
      code: 'truncated',
      lost: true,
      message: expect.stringContaining('The unfinished record on line 2 was left out.'),
    });
  },
);

test.each([
  ['', 'truncated'],
  ['id,title\n1,Cook', 'invalid_xml'],
  ['\x89PNG\r\n<a>', 'invalid_xml'],
])('%j is beyond repair', async (text, code) => {
  await expect(recovered(Buffer.from(text, 'latin1'))).rejects.toMatchObject({ code });
});

test('a long text with no element is not XML', async () => {
  await expect(recovered(endless('1,Cook\n'.repeat(9000), 'id').source)).rejects.toThrow('This is not XML');
});

test('repairs that nobody listens for are a process warning', async () => {
  const warning = once(process, 'warning');
  await read(Buffer.from('<job>&</job>'), { recover: true });
  expect(String(await warning)).toContain('XmlRepair: Line 1, column 6: An "&" starts no entity.');
});

describe('memory stays bounded', () => {
  test('where no record has its end tag', async () => {
    const { source, state } = endless('<job><a>1</a>'.repeat(10));
    const records = [];
    const options = { record: 'job', recover: true, onRepair() {}, maxRecordSize: 1000 };
    for await (const record of readRecords(source, options)) if (records.push(record) === 500) break;
    expect(records).toEqual(Array.from({ length: 500 }, () => ({ a: '1' })));
    expect(state.bytes).toBeLessThan(500 * 13 + 2000);
  });

  test.each([
    ['record', '<jobs><job>', '<a>b</a>'],
    ['record with another inside', '<jobs><job><a><job/></a>', '<a>b</a>'],
    ['text', '<jobs>', '&'],
    ['comment', '<jobs><!--', '<a>'],
    ['attribute', '<jobs a="', 'a'],
    ['nesting', '<jobs>', '<a>'],
  ])('in an endless %s', async (_, start, filler) => {
    const { source, state } = endless(filler.repeat(100), start);
    const { code } = await failure(source, { recover: true, onRepair() {}, maxRecordSize: 5000 });
    expect(code).toBe('limit_exceeded');
    expect(state.bytes).toBeLessThan(7000);
  });
});
