import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample } from './example-copy.js';

const MESSAGES = {
  plain: 'Plain',
  other: 'Other',
  name: 'Hello {name}',
  count: '{count, plural, one {# thing} other {# things}}',
  day: 'On {day, date}',
  link: '<home>Go</home> <b>now</b>',
  short: '{label} is short',
};
const RIGHT = [
  "t('x.plain')",
  "t('x.name', { name: 'Ada' })",
  "t('x.name', user)",
  "t('x.count', { count: 2 })",
  "t('x.count', { count: '2.50' })",
  "t('x.day', { day: new Date() })",
  "tHtml('x.link', { home: '/' })",
  "t(user.id ? 'x.plain' : 'x.other')",
  "t(user.id ? 'x.name' : 'x.count', { name: 'Ada', count: 1 })",
  "t(user.id ? 'x.plain' : 'x.name', { name: 'Ada' })",
];
const WRONG = [
  "t('x.plian')",
  "t('x')",
  "t('x.name')",
  "t('x.name', { nmae: 'Ada' })",
  "t('x.name', { name: user })",
  "t('x.plain', { name: 'Ada' })",
  "t('x.count', { count: 'two' })",
  "t('x.day', { day: 1 })",
  "tHtml('x.link')",
  "t(user.id ? 'x.name' : 'x.count', { name: 'Ada' })",
];

function exampleWith(files: Record<string, string>) {
  const copy = copyExample();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(copy.folder, path)), { recursive: true });
    writeFileSync(join(copy.folder, path), text);
  }
  const addKeys = (language: string, keys: string) =>
    copy.edit(`config/locales/${language}.json`, '{', `{${keys},`);
  return { ...copy, addKeys };
}

test('each wrong use of a message fails the build at its line, in code and in any view, and no right one does', async () => {
  const calls = [...WRONG, ...RIGHT];
  const user = "const user = { id: 1, name: 'Ada' };";
  const view = calls.map((call) => `<%= ${call} %>`).join('\n');
  const { plinth, addKeys } = exampleWith({
    'app/calls.ts': [
      `import { messageKey, type Translator } from 'plinth-mvc/i18n'; declare const { t, tHtml }: Translator; ${user}`,
      ...calls.map((call) => `${call};`),
      "messageKey('x.plain'); messageKey('x.short');",
      "messageKey('x.name');",
    ].join('\n'),
    'views/typed.eta': `<% /* @data {} */ %><% ${user} %>\n${view}`,
    'views/loose.eta': `<% ${user} %>\n${view}\n<% const box = {}; box.any = urlFor('unknown', it.any.thing); %>`,
  });
  for (const language of ['en', 'de']) addKeys(language, `"x": ${JSON.stringify(MESSAGES)}`);

  const { code, err } = await plinth('build');
  const reported = [...err.matchAll(/^(\S+?)[:(](\d+)/gm)].map(([, file, line]) => `${file}:${line}`);
  const places = ['app/calls.ts', 'views/typed.eta', 'views/loose.eta'].flatMap((file) =>
    WRONG.map((_, at) => `${file}:${at + 2}`),
  );
  expect(new Set(reported)).toEqual(new Set([...places, `app/calls.ts:${calls.length + 3}`]));
  expect(code).toBe(1);
});

test('a gap in a catalogue fails a strict build at its line, and else is a warning', async () => {
  const { plinth, addKeys } = exampleWith({
    'config/locales/de-CH.json': '{\n"plinth.validation.requierd": "x",\n"x.only": "Nur hier"\n}',
  });
  addKeys('en', '\n"x": { "a": "A",\n"b": "{n} B" }');
  addKeys('de', '\n\n\n"x": {\n"b": "B" }');
  const faults = [
    "de-CH.json:2: 'plinth.validation.requierd' is not one of Plinth's messages. The nearest: 'plinth.validation.required'",
    "de.json:4: 'x.a' is missing. It is in config/locales/en.json:2.",
    "de.json:5: 'x.b' does not use n, which config/locales/en.json:3 does.",
    "de.json:4: 'x.only' is missing. It is in config/locales/de-CH.json:3.",
    "en.json:2: 'x.only' is missing.",
  ];
  const strict = await plinth('build', '--strict');
  const lenient = await plinth('build');
  expect([strict.code, lenient.code]).toEqual([1, 0]);
  expect(strict.err).toContain(`${faults.length} type errors`);
  for (const fault of faults) {
    expect(strict.err).toContain(`\nconfig/locales/${fault}`);
    expect(lenient.err).toContain(`Warning: config/locales/${fault}`);
  }
});

test('a translation that needs another value fails any build', async () => {
  const { plinth, addKeys } = exampleWith({});
  addKeys('en', '"x": "{name}"');
  addKeys('de', '"x": "{name} {title}"');
  expect(await plinth('build')).toMatchObject({
    code: 1,
    err: expect.stringContaining("de.json:1: 'x' uses title"),
  });
});
