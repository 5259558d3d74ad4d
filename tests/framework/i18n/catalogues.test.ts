import { injectable, provide } from 'plinth-mvc';
import { translationHelpers, Translator } from 'plinth-mvc/i18n';
import { expect, test } from 'vitest';
import { boot, folderWith, serve } from '../harness.js';
import { translationsOf } from './translated.js';

const JSON_TEXT = '{\r\n  "a": { "b": "Grüße 😀" }\r\n}';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each(
  Object.entries({
    'UTF-8 with a BOM': `\uFEFF${JSON_TEXT}`,
    'UTF-16': utf16(`\uFEFF${JSON_TEXT}`),
    'big-endian UTF-16': utf16(`\uFEFF${JSON_TEXT}`).swap16(),
    'UTF-16 with no BOM': utf16(JSON_TEXT),
    'flat keys, a comment and a last comma': '{\n// For translators\n"a.b": "Grüße 😀",\n}',
  }),
)('a catalogue reads as %s', async (_, en) => {
  expect((await translationsOf({ en })).for({}).t('a.b')).toBe('Grüße 😀');
});

test.each([
  ['{\n"a": "x"\n"b": "y" }', "de.json:3: it is not valid JSON after 'a': comma expected."],
  ['{\n"a": "say "hi"" }', "de.json:2: it is not valid JSON after 'a'"],
  ['["x"]', 'de.json:1: it must hold an object'],
  ['{ "g": {\n"a": 1 } }', "de.json:2: 'g.a' must be text, or a group of keys."],
  ['{ "g": { "a": "x" },\n"g.a": "y" }', "de.json:2: 'g.a' is there twice."],
  ['{\n"a": "{name" }', "de.json:2: 'a' is not a valid ICU message: expect argument closing brace"],
  ['{ "a": "{{name}}" }', "'a' is not a valid ICU message: malformed argument"],
  ['{ "a": "{name, plural, one {x}}" }', "'a' is not a valid ICU message: missing other clause"],
  ['{ "a": "{name, plural, eins {x} other {y}}" }', 'not eins'],
  ['{ "a": "{name, number, currency}" }', 'a skeleton such as ::currency/EUR, not currency'],
  ['{ "a": "{name, number, ::currency/EURO}" }', "'a' is not a valid ICU message: Invalid currency code"],
  ['{ "a": "{name, date, dd.MM.}" }', 'a skeleton such as ::yMMMd, not dd.MM.'],
  ['{ "a": "<b>{name}" }', "unclosed tag. For the character itself, write '{' or '<'"],
  ['{ "a": "<name>{name}</name>" }', 'name is both a tag and a text'],
  [`{ "a": "l'{name}" }`, "in 'a', an apostrophe before {, < or # would hide it"],
  [`{ "a": "{n, plural, other {qu'#}}" }`, "in 'a', an apostrophe before {, < or # would hide it"],
  ['{\n"a": "{nmae}" }', /de\.json:2: 'a' uses nmae, which .*en\.json:2 does not\./],
  ['{ "a": "{name, date}" }', "'a' uses name as a date, and"],
  ['{ "plinth.validation.required": "{field}!" }', "uses field, which Plinth's own does not"],
  [
    '{ "plinth.validation.number.atMost": "{limit, number}" }',
    "uses limit as a number, and Plinth's own as a text",
  ],
  [Buffer.from('{ "a": "Grüße" }', 'latin1'), 'de.json is not UTF-8 text. Save it as UTF-8.'],
])('%s stops the boot', async (de, complaint) => {
  await expect(translationsOf({ en: { a: '{name}' }, de })).rejects.toThrow(complaint);
});

test('a wrong set-up stops the boot', async () => {
  await expect(translationsOf({ de: {} })).rejects.toThrow(
    'en.json. Create it, or name another defaultLanguage.',
  );
  await expect(translationsOf({ en: {}, german: {} })).rejects.toThrow(
    'german.json is not named for a language',
  );
  await expect(translationsOf({ en: {}, de_CH: {}, 'de-ch': {} })).rejects.toThrow('are for one language');
  await expect(translationsOf({ en: {} }, { timeZone: 'Berlin' })).rejects.toThrow(
    'Europe/Berlin, not Berlin',
  );
});

test('an app that lacks the providers is told so', async () => {
  @injectable()
  class Greeter {
    constructor(readonly translator: Translator) {}
  }
  await expect(boot(() => {}, { providers: [provide(Greeter, { useClass: Greeter })] })).rejects.toThrow(
    'provideTranslations()',
  );
  const { http, logs } = await serve((app) => app.get('/', (_, context) => context.render('page')), {
    viewsDir: folderWith({ 'page.eta': "<%= t('a') %>" }),
    viewHelpers: { ...translationHelpers },
  });
  await http.get('/').expect(500);
  expect(logs[0]!.err.message).toContain("Add ...provideTranslations() to the app's providers.");
});
