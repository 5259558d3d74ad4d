import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { withMessage } from '../../../app/framework/cli/scaffold/catalogue-edits.js';
import { inPlainEnglish } from '../../../app/framework/cli/scaffold/plain-english.js';
import { faultsIn } from '../../../app/framework/i18n/catalogue-faults.js';
import { readCatalogues } from '../../../app/framework/i18n/catalogue.js';
import { Message } from '../../../app/framework/wording/message.js';
import { bareApp } from './new-app.js';

/** A blank app whose owner has added these catalogues. */
async function translatedApp(catalogues: Record<string, string | Buffer>) {
  const app = await bareApp('--blank');
  app.write('config/languages.ts', "export { provideTranslations } from 'plinth-mvc/i18n';\n");
  for (const [tag, text] of Object.entries(catalogues)) app.write(`config/locales/${tag}.json`, text);
  const read = () => readCatalogues(join(app.folder, 'config/locales'));
  const said = (tag: string, key: string) => read().get(tag)!.messages.get(key)?.source;
  return { ...app, said, faults: () => faultsIn(read(), 'en') };
}

test("every language gains the keys, with the example's German where there is some", async () => {
  const utf16 = iconv.encode('{\r\n}\r\n', 'utf-16le', { addBOM: true });
  const app = await translatedApp({ en: '{}', de: '\uFEFF{}\r\n', 'de-CH': '{}', 'pt-BR': utf16 });
  const before = app.snapshot();
  const listed = await app.make('resource Product name --dry-run');
  expect(app.snapshot()).toEqual(before);
  const output = await app.make('resource Product name');
  expect(listed).toBe(`${output}\nNothing was written.\n`);

  expect(app.faults()).toEqual([]);
  expect(output.match(/(?<=Translate the new keys in config\/locales\/)[\w-]+/g)).toEqual(['pt-BR', 'de']);
  expect(app.read('config/locales/de-CH.json')).toBe('{}');
  expect(app.read('config/locales/de.json')).toMatch(/^\uFEFF\{\r\n(?:.+\r\n)+$/);
  expect(readFileSync(join(app.folder, 'config/locales/pt-BR.json')).subarray(0, 8)).toEqual(
    utf16.subarray(0, 8),
  );
  expect(app.said('de', 'products.new')).toBe('New product');
  expect(app.said('de', 'lists.position')).toBe('{first}–{last} von {count}');
  expect(app.said('pt-BR', 'lists.position')).toBe('{first}–{last} of {count}');
  expect(app.read('views/layouts/main.eta')).toContain("<%= t('products.title') %></a>");
  expect(app.read('config/views.ts')).toContain('...translationHelpers,');

  const first = app.snapshot();
  expect(await app.make('resource Product name --force')).not.toContain('config/locales');
  expect(app.snapshot()).toEqual(first);
  expect(await app.make('resource Tag name')).not.toContain('Could not edit');
});

test('providers that are listed on one line gain the new ones', async () => {
  const app = await translatedApp({ en: '{}' });
  const listed = app.read('config/container.ts').replace('return [];', 'return [...provideTranslations()];');
  app.write('config/container.ts', listed);
  expect(await app.make('resource Product name')).not.toContain('Could not edit');
  expect(app.read('config/container.ts')).toMatch(
    /\.\.\.provideTranslations\(\),\n +provide\(Database.*\n +provideDatabaseSessions\(\),\n/,
  );
});

test("the app's keys stay, and one that takes other values is not used", async () => {
  const en = '{ "products.new": "Add one", "products": { "saved": "{name} is saved." } }';
  const app = await translatedApp({ en, de: '{ "products.saved": "{name} ist gespeichert." }' });
  await app.make('resource Product name');
  await app.make('controller Plinth');
  expect(app.faults()).toEqual([]);
  expect([app.said('en', 'products.new'), app.said('de', 'products.new')]).toEqual(['Add one', 'Add one']);
  expect(app.said('en', 'products.saved')).toBe('{name} is saved.');
  expect(app.said('en', 'products.saved2')).toBe('Product saved.');
  expect(app.read('app/controllers/product-controller.ts')).toContain("t('products.saved2')");
});

test('a broken catalogue or a failed write changes nothing', async () => {
  const app = await translatedApp({ en: '{}', de: '{ "a": }' });
  app.write('views/products', 'A file where a folder must go');
  for (const problem of ['de.json:1: it is not valid JSON', 'Nothing was changed']) {
    const before = app.snapshot();
    expect(await app.command('make:resource Product name')).toEqual({
      code: 1,
      output: expect.stringContaining(problem),
    });
    expect(app.snapshot()).toEqual(before);
    app.write('config/locales/de.json', '{}');
  }
});

test("an app's own templates can change a text, and keep their own t()", async () => {
  const app = await bareApp('--blank');
  app.write('config/locales/en.json', '{}');
  app.write('config/templates/resource-messages.eta', ".saved: It's in.\n");
  app.write('config/templates/resource-create.eta', "<%= t('products.new') %>\n");
  await app.make('resource Product name');
  expect(app.read('app/controllers/product-controller.ts')).toContain(`success("It's in.")`);
  expect(app.read('views/products/create.eta')).toBe("<%= t('products.new') %>\n");
  expect(app.read('config/locales/en.json')).toBe('{}');
});

describe('a message is added to a file', () => {
  const added = (text: string) => withMessage(Buffer.from(text), 'a.b', 'B').toString();

  test.each([
    ['that is empty', '', '{\n  "a": {\n    "b": "B"\n  }\n}\n'],
    ['with only a comment', '// Soon', '// Soon\n{\n  "a": {\n    "b": "B"\n  }\n}\n'],
    [
      'with tabs and CRLF',
      '{\r\n\t"z": "Z"\r\n}',
      '{\r\n\t"z": "Z",\r\n\t"a": {\r\n\t\t"b": "B"\r\n\t}\r\n}',
    ],
    [
      'with comments and four spaces',
      '{\n    "a": {\n        "y": "Y",\n        // Above\n        "z": "Z", // Beside\n    },\n}',
      '{\n    "a": {\n        "y": "Y",\n        "b": "B",\n        // Above\n        "z": "Z", // Beside\n    },\n}',
    ],
    ["with a message of its group's name", '{\n  "a": "A"\n}', '{\n  "a": "A",\n  "a.b": "B"\n}'],
    [
      'with a group of its name',
      '{\n  "a": {\n    "b": {}\n  }\n}',
      '{\n  "a": {\n    "b": {}\n  },\n  "a.b": "B"\n}',
    ],
  ])('%s', (_, before, after) => expect(added(before)).toBe(after));

  test.each(['{"a.b":"Mine"}', '{"a":{"b":""}}'])('unless it is %s', (text) =>
    expect(added(text)).toBe(text),
  );

  test.each(['utf-8', 'utf-16le', 'utf-16be'])('in %s, with or without a BOM', (charset) => {
    for (const addBOM of [true, false]) {
      const encoded = (text: string) => iconv.encode(text, charset, { addBOM });
      expect(withMessage(encoded('{\n  "ü": "😀"\n}'), 'a', '←')).toEqual(
        encoded('{\n  "ü": "😀",\n  "a": "←"\n}'),
      );
    }
  });
});

describe('plain English', () => {
  const english = { odd: "R&D's '{'`$'}' '<%'", named: '`{name}` is {age}.', count: '{n, number}' };
  const messages = new Map(Object.entries(english).map(([key, text]) => [key, new Message(key, text, 'en')]));

  test.each([
    ["<%= t('odd') %>", "R&amp;D's {`$} &lt;%"],
    ["messageKey('odd')", '"R&D\'s {`$} <%"'],
    ["<%= t('named', { name, age: max(a, b) }) %>", '`<%= name %>` is <%= max(a, b) %>.'],
    ["t('named', { name: it.name, age })", '`\\`${it.name}\\` is ${age}.`'],
    ["split('odd') + t('other')", "split('odd') + t('other')"],
  ])('for %s', (code, plain) => expect(inPlainEnglish(code, messages)).toBe(plain));

  test('needs no translator', () => {
    const code = `import { Translator } from 'plinth-mvc/i18n';
class A extends B {
  constructor(private readonly translator: Translator) {
    super();
  }

  a = this.translator.t('odd');
}`;
    expect(inPlainEnglish(code, messages)).toBe('class A extends B {\n  a = "R&D\'s {`$} <%";\n}');
  });

  test('is refused for a message that needs a language', () => {
    expect(() => inPlainEnglish("t('count', { n })", messages)).toThrow('n must be a plain {n}');
  });
});
