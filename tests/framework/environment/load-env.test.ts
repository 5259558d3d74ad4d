import { join } from 'node:path';
import { loadEnv } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { boot, folderWith, serve } from '../harness.js';
import { catchWarnings } from '../warnings.js';

const anything = z.record(z.string(), z.string());
const load = (content: string | Uint8Array, variables = {}, schema: z.ZodType = anything) =>
  loadEnv(schema, { file: join(folderWith({ '.env': content }), '.env'), variables });

describe('a .env file', () => {
  const text = '# Städte\nPORT=80\nCITY="Köln 東京"\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each([
    ['UTF-8', text],
    ['a BOM', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16 from PowerShell', utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['big-endian UTF-16', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no BOM', utf16(text)],
  ])('reads the same with %s', (_, content) => {
    expect(load(content)).toEqual({ PORT: '80', CITY: 'Köln 東京' });
  });

  test.each([
    ['export A=1', '1'],
    ['  A = two words  ', 'two words'],
    ['A=1 # note', '1'],
    ['A=pass#word', 'pass#word'],
    ['A=a=b$c', 'a=b$c'],
    ['A="a # b" # note', 'a # b'],
    ['A=" a "', ' a '],
    ['A="a\\n\\"b\\""', 'a\n"b"'],
    ["A='a\\n'", 'a\\n'],
    ['A="one\r\ntwo"', 'one\ntwo'],
    ['A="C:\\new\\data"', 'C:\\new\\data'],
    ['A=1\nA=2', '2'],
    ['A=', undefined],
    ['A=""', undefined],
    ['A= # note', undefined],
    ['# A=1', undefined],
  ])('%j gives %j', (line, value) => {
    expect(load(`${line}\nB=next`)).toEqual({ A: value, B: 'next' });
  });

  test.each([
    ['PORT 80', /\.env:2 is not NAME=value\. Fix the line/],
    ['A="open\nB=1', /\.env:2: the quotes around A do not close/],
    ['A=“text”', /\.env:2: A has curly quotes/],
    [Buffer.from('A=K\xF6ln', 'latin1'), /\.env:2 is not UTF-8 text\. Save the file as UTF-8/],
    ['A\0=\x001\0', /mixes UTF-16 with another encoding/],
  ])('the bad line %# is refused, not skipped', (line, message) => {
    expect(() => load(Buffer.concat([Buffer.from('OK=1\n'), Buffer.from(line)]))).toThrow(message);
  });

  test('may be missing, or a folder', () => {
    const folder = folderWith({ '.env/bin/python': '' });
    for (const name of ['.env', 'none']) {
      expect(loadEnv(anything, { file: join(folder, name), variables: { A: '1' } })).toEqual({ A: '1' });
    }
  });

  test('gives way to the real environment, and leaves that alone', () => {
    expect(load('A=file\nB=file\nPLINTH_C=file', { A: 'real', B: '' })).toEqual({
      A: 'real',
      PLINTH_C: 'file',
    });
    expect(process.env.PLINTH_C).toBeUndefined();
  });
});

describe('the schema', () => {
  const schema = z.object({ PORT: z.coerce.number().default(3000), API_KEY: z.string().min(20) });

  test('gives typed values, and defaults for blank ones', () => {
    const API_KEY = 'k'.repeat(20);
    expect(load('PORT=', { API_KEY }, schema)).toEqual({ PORT: 3000, API_KEY });
    expect(load('PORT=80', { API_KEY }, schema)).toEqual({ PORT: 80, API_KEY });
  });

  test('names every bad value and where it is set', () => {
    expect(() => load('PORT=eighty', {}, schema)).toThrow(
      /^E_INVALID_ENV: PORT="eighty" in .*\.env is not valid: .*number.*\nAPI_KEY is not set: .* Set it in .*\.env\.$/,
    );
  });

  test('does not show a value that may be a secret', () => {
    expect(() => load('', { API_KEY: 'hunter2' }, schema)).toThrow(
      /^E_INVALID_ENV: API_KEY in the environment is not valid(?!.*hunter2)/,
    );
  });
});

describe('a misspelt name', () => {
  const schema = z.object({ DATABASE_URL: z.string().optional(), HOST: z.string().optional() });

  test.each(['DATABSE_URL', 'DATABASE_URI', 'database_url', 'DATABAES_URL'])(
    'such as %s is warned of',
    (name) => {
      const warnings = catchWarnings();
      load(`${name}=postgres://app:hunter2@db/shop`, {}, schema);
      expect(warnings).toEqual([`${name} is set, but the app reads DATABASE_URL.`]);
    },
  );

  test("is not another program's, nor one beside the right name", () => {
    const warnings = catchWarnings();
    load('', { HOME: '/', TEST_DATABASE_URL: 'a', DATABASE_USER: 'a' }, schema);
    load('', { DATABASE_URL: 'a', DATABASE_URI: 'a' }, schema);
    expect(warnings).toEqual([]);
  });
});

test('a port in use gets one line that names it and the fix', async () => {
  const port = Number(new URL((await serve(() => {})).url).port);
  const { app } = await boot(() => {});
  await expect(app.listen({ port, manageProcess: false })).rejects.toHaveProperty(
    'message',
    `E_CANNOT_LISTEN: Port ${port} is already in use. Stop the program that has it, or set PORT to another.`,
  );
});
