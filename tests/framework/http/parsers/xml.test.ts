import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../../harness.js';
import { latin1, refusal, serveBodies, XML } from '../sending.js';

test.each([
  ['<r id="7">\n  <a>1</a>\n  <a>2</a>\n  <b/>\n</r>', { '@id': '7', a: ['1', '2'], b: '' }],
  ['<r><price currency="EUR">007</price></r>', { price: { '@currency': 'EUR', '#text': '007' } }],
  ['<r>&lt;&#233;<!-- no --><![CDATA[<&>]]></r>', '<é<&>'],
  ['<s:r xmlns:s="urn:s"><s:a>1</s:a></s:r>', { '@xmlns:s': 'urn:s', 's:a': '1' }],
  ['<!DOCTYPE r SYSTEM "r.dtd"><r>a</r>', 'a'],
  ['<r><__proto__><admin>1</admin></__proto__><constructor>a</constructor></r>', { constructor: 'a' }],
])('%j is parsed', async (text, value) => {
  const { send } = await serveBodies();
  expect(JSON.stringify((await send(XML, text)).body)).toBe(JSON.stringify(value));
});

test.each([
  ['its declaration', latin1('<?xml version="1.0" encoding="ISO-8859-1"?><r>Köln</r>')],
  ['its first bytes', Buffer.from('<?xml version="1.0" encoding="UTF-16"?><r>Köln</r>', 'utf16le')],
  ['its bytes, where UTF-16 is wrongly declared', '<?xml version="1.0" encoding="utf-16"?><r>Köln</r>'],
])('the charset of a document is found by %s', async (_, body) => {
  const { send } = await serveBodies();
  expect((await send(XML, body)).body).toBe('Köln');
});

test.each([
  ['<r><a></r>', '1:10: unexpected close tag'],
  ['<r>', 'unclosed tag: r'],
  ['<a/><b/>', 'only one root'],
])('%s is a 400 that names the cause', async (text, cause) => {
  const { send } = await serveBodies();
  expect(await send(XML, text)).toMatchObject(refusal(400, cause));
});

test('no entity is loaded or expanded', async () => {
  const { send } = await serveBodies();
  const address = pathToFileURL(join(folderWith({ 'private.txt': 'private' }), 'private.txt')).href;
  for (const entity of [`SYSTEM "${address}"`, '"text"']) {
    const document = `<!DOCTYPE r [<!ENTITY e ${entity}>]><r>&e;</r>`;
    expect(await send(XML, document)).toMatchObject(refusal(400, 'undefined entity'));
  }
  expect(await send(XML, '<r>&constructor;</r>')).toMatchObject(refusal(400, 'undefined entity'));
});
