import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { endless, failure, inChunks, readText } from './support.js';

const fail = (xml: string, options = {}) => failure(Buffer.from(xml), options);

describe('a fault', () => {
  test.each([
    ['<job><a></b></job>', 'invalid_xml', 'column 12: This end tag does not match the open element "a".'],
    ['<job><a>1</a></jobs>', 'invalid_xml', 'column 20: This end tag does not match the open element "job".'],
    ['<job id=2/>', 'invalid_xml', 'column 9: The XML is malformed: unquoted attribute value.'],
    ['<job>\x0b</job>', 'invalid_xml', 'column 6: The XML is malformed: disallowed character.'],
    ['<job>&nbsp;</job>', 'invalid_xml', 'column 11: The entity "&nbsp;" is not one of'],
    ['<job>&constructor;</job>', 'invalid_xml', 'column 18: The entity "&constructor;"'],
    ['<job><a>AT&T</a>\n</job>\n</jobs>', 'invalid_xml', 'column 9: An "&" between here and the next tag'],
    ['<job><a>AT&T</a>\n<b>&amp;</b></job>', 'invalid_xml', 'column 9: An "&" between here and the next tag'],
    ['<job><title>Nur', 'truncated', 'column 16: The document is cut short, inside the element "title".'],
    ['', 'truncated', 'column 1: The document is cut short, inside the element "jobs".'],
  ])('in %j comes with its position, after the records before it', async (rest, code, message) => {
    const bytes = Buffer.from(`<jobs>\n<job id="1"/>\n${rest}`);
    for (const source of [bytes, inChunks(bytes, [1])]) {
      expect(await failure(source)).toMatchObject({
        code,
        message: expect.stringContaining(`Line 3, ${message}`),
        position: { line: 3 },
        records: [{ '@id': '1' }],
      });
    }
  });

  test.each([
    ['<job>a\x0b</job>', 'It is U+000B.'],
    ['<job a="\x1b"/>', 'It is U+001B.'],
    ['<job>&#11;</job>', 'It is "&#11;".'],
    ['<job a="1 < 2"/>', 'It is "<" (U+003C).'],
    ['<job>&eacute;</job>', '"&eacute;"'],
    ['<job>caf\xe9</job>', 'It has the byte 0xE9.'],
  ])('in %j names the character and the option', async (xml, named) => {
    const bytes = Buffer.from(xml, 'latin1');
    for (const source of [bytes, inChunks(bytes, [1])]) {
      const { message } = await failure(source);
      expect(message).toContain(named);
      expect(message).toContain('"recover" option');
    }
  });

  test('right after a record does not cost that record', async () => {
    expect((await fail('<jobs><job id="1"/></other>')).records).toEqual([{ '@id': '1' }]);
  });

  test('is placed correctly after blank lines before the declaration', async () => {
    const { position } = await fail('\r\n\r\n<?xml version="1.0"?>\r\n<a></b>');
    expect(position).toEqual({ line: 4, column: 7 });
  });

  test.each([
    ['', 'The document is empty.'],
    [' \n', 'The document is empty.'],
    ['{"jobs": []}', 'This is not XML: it starts with "{".'],
    ['<job/><job/>', 'documents may contain only one root.'],
  ])('in %j is named', async (xml, message) => {
    expect((await fail(xml)).message).toContain(message);
  });
});

describe('entities', () => {
  test('are never loaded from a file', async () => {
    const url = pathToFileURL(folderWith({ 'a.txt': 'private', 'a.dtd': '<!ENTITY a "private">' })).href;
    for (const doctype of [`[<!ENTITY a SYSTEM "${url}/a.txt">]`, `SYSTEM "${url}/a.dtd"`]) {
      expect(await fail(`<!DOCTYPE job ${doctype}><job>&a;</job>`)).toMatchObject({
        message: expect.stringContaining('The entity "&a;"'),
        records: [],
      });
    }
  });

  test('that a document declares are not expanded', async () => {
    const { code } = await fail('<!DOCTYPE job [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><job>&b;</job>');
    expect(code).toBe('invalid_xml');
  });

  test('can be given, and stay text', async () => {
    const xml = '<!DOCTYPE job SYSTEM "job.dtd"><job a="&uuml;"><b>&tag;&amp;</b></job>';
    expect(await readText(xml, { entities: { uuml: 'ü', tag: '<i>' } })).toEqual([{ '@a': 'ü', b: '<i>&' }]);
  });
});

describe('limits', () => {
  const job = '<job id="1"><a>text</a></job>';

  test('a record may be as long as maxRecordSize, and no longer', async () => {
    const xml = `<jobs>\n  ${job}${job}\n</jobs>\n`;
    expect(await readText(xml, { maxRecordSize: job.length })).toHaveLength(2);
    expect(await fail(xml, { maxRecordSize: job.length - 1 })).toMatchObject({
      code: 'limit_exceeded',
      message: 'Line 2, column 3: The record that starts here is longer than 28 characters (maxRecordSize).',
      records: [],
    });
  });

  test.each([
    ['record', '<jobs><job>', '<a>b</a>'],
    ['text', '<jobs>', 'a'],
    ['comment', '<jobs><!--', 'a'],
    ['CDATA section', '<jobs><![CDATA[', 'a'],
    ['attribute', '<jobs a="', 'a'],
    ['name', '<', 'a'],
    ['DTD', '<!DOCTYPE a [', ' '],
  ])('an endless %s is refused without being read on', async (_, start, filler) => {
    const { source, state } = endless(filler.repeat(1000), start);
    expect((await failure(source, { maxRecordSize: 50_000 })).code).toBe('limit_exceeded');
    expect(state.bytes).toBeLessThan(60_000);
  });

  test('there is a limit on size and on depth by default', async () => {
    expect((await failure(endless('a'.repeat(65_536), '<job>').source)).message).toContain(
      '2097152 characters',
    );
    expect((await failure(endless('<a>').source)).message).toContain('more than 64 levels deep (maxDepth)');
  });
});
