import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { failure, inChunks, read } from './support.js';

const declaring = (encoding: string, text: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<job a="${text}"/>`;

test.each([
  ['UTF-8', 'utf-8', 'é€😀\ufffd', false],
  ['UTF-8', 'utf-8', 'é€😀', true],
  ['ISO-8859-1', 'utf-8', 'é€😀', true],
  ['UTF-16', 'utf-8', 'é€😀', false],
  ['UTF-16', 'utf-16le', 'é€😀\ufffd', true],
  ['UTF-16', 'utf-16le', 'é€😀', false],
  ['UTF-16', 'utf-16be', 'é€😀', true],
  ['UTF-16', 'utf-16be', 'é€😀', false],
  ['UTF-32', 'utf-32le', 'é€😀', true],
  ['ISO-8859-1', 'windows-1252', 'é€“”', false],
  ['ISO-8859-2', 'iso-8859-2', 'Łódź', false],
  ['windows-1251', 'windows-1251', 'Повар', false],
  ['Shift_JIS', 'shift_jis', '料理人ソ', false],
  ['Big5', 'big5', '廚師𠄌', false],
  ['GB18030', 'gb18030', '厨师😀', false],
])('declared %s and written as %s, %s reads the same (BOM: %s)', async (declared, actual, text, addBOM) => {
  const bytes = iconv.encode(declaring(declared, text), actual, { addBOM });
  for (const source of [bytes, inChunks(bytes, [1])]) expect(await read(source)).toEqual([{ '@a': text }]);
});

test('an encoding with shift states keeps them between chunks', async () => {
  const bytes = Buffer.from(declaring('ISO-2022-JP', '\x1b$B$"$$\x1b(B'));
  expect(await read(inChunks(bytes, [1]))).toEqual([{ '@a': 'あい' }]);
});

test('bytes that are not UTF-8 are an error at their place, until their encoding is named', async () => {
  const bytes = Buffer.from('<jobs><job a="1"/>\n<job a="café"/></jobs>', 'latin1');
  for (const source of [bytes, inChunks(bytes, [1])]) {
    expect(await failure(source)).toMatchObject({
      code: 'invalid_encoding',
      message: expect.stringMatching(/^Line 2, column 12: The text is not valid UTF-8.*"encoding" option/),
      records: [{ '@a': '1' }],
    });
  }
  expect(await read(bytes, { encoding: 'latin1' })).toEqual([{ '@a': '1' }, { '@a': 'café' }]);
});

test('the encoding option overrules a wrong declaration', async () => {
  expect(await read(Buffer.from(declaring('ISO-8859-1', 'é')), { encoding: 'utf-8' })).toEqual([
    { '@a': 'é' },
  ]);
});

test('bytes that a legacy encoding does not have are an error', async () => {
  const { message } = await failure(Buffer.from(declaring('Shift_JIS', '\x81 '), 'latin1'));
  expect(message).toContain('Line 2, column 9: The text is not valid Shift_JIS.');
});

test.each(['klingon', 'UTF-7'])('%s is not supported', async (encoding) => {
  expect((await failure(Buffer.from(declaring(encoding, '')))).message).toContain(
    `"${encoding}" is not supported`,
  );
});

test.each(['utf-16le', 'utf-16be'])('%s with no BOM may start with a blank line', async (encoding) => {
  expect(await read(iconv.encode('\n<job a="é"/>', encoding))).toEqual([{ '@a': 'é' }]);
});

test.each([
  ['an image', '89504e470d0a1a0a'],
  ['an old Excel file', 'd0cf11e0a1b11ae1'],
])('%s is not XML, whatever its encoding', async (_, hex) => {
  expect(await failure(Buffer.from(hex, 'hex'))).toMatchObject({
    code: 'invalid_xml',
    message: expect.stringContaining('This is not XML'),
  });
});
