import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SHIPPED } from '../../../app/framework/i18n/shipped.js';
import { ENGLISH_MESSAGES } from '../../../app/framework/wording/english/index.js';
import { Formats } from '../../../app/framework/wording/formats.js';
import { Message } from '../../../app/framework/wording/message.js';

const argumentsOf = (source: string, language: string) => new Message('key', source, language).arguments;

test('six languages are shipped', () => {
  expect(Object.keys(SHIPPED).toSorted()).toEqual(['de', 'en', 'es', 'fr', 'pt', 'zh']);
});

describe.each(Object.entries(SHIPPED))('%s', (language, messages) => {
  const entries = Object.entries(messages);
  const keysWhere = (isWrong: (source: string, key: string) => boolean) =>
    entries.filter(([key, source]) => isWrong(source, key)).map(([key]) => key);

  test("has each key, with Node's statuses, which the compiler cannot know", () => {
    expect(Object.keys(messages).toSorted()).toEqual(Object.keys(ENGLISH_MESSAGES).toSorted());
  });

  test('has the arguments of the English, and takes only a number for one', () => {
    for (const [key, source] of entries) {
      const [used, given] = [argumentsOf(source, language), argumentsOf(ENGLISH_MESSAGES[key], 'en')];
      expect({ key, names: [...used.keys()].toSorted() }).toEqual({
        key,
        names: [...given.keys()].toSorted(),
      });
      const misused = [...used].filter(([name, kind]) => kind !== 'text' && kind !== given.get(name));
      expect({ key, misused }).toEqual({ key, misused: [] });
    }
  });

  test('has no apostrophe that hides a brace', () => {
    expect(keysWhere((source) => /'[{}#]/.test(source))).toEqual([]);
  });

  test.each([0, 1, 2, 1_000_000])('shows each value, and no syntax, for %i', (count) => {
    const formats = new Formats(language, 'UTC');
    const wrong = keysWhere((source, key) => {
      const message = new Message(key, source, language);
      const values = [...message.arguments].map(([name, kind]) => [
        name,
        kind === 'number' ? count : `[${name}]`,
      ]);
      const text = message.format(Object.fromEntries(values), formats);
      const shows = (value) => (value === count ? text.replaceAll(/\D/g, '') : text).includes(value);
      return text === '' || /[{}#]|'</.test(text) || !values.every(([, value]) => shows(value));
    });
    expect(wrong).toEqual([]);
  });
});

test('French keeps its punctuation on the line of its word', () => {
  expect(Object.values(SHIPPED.fr!).filter((source) => / [:;?!»]|« |\p{L}'\p{L}/u.test(source))).toEqual([]);
});

describe('a refusal with its text in the code, where no catalogue reaches it', () => {
  const NAMED =
    'BadRequest|Unauthorized|Forbidden|NotFound|MethodNotAllowed|Conflict|PayloadTooLarge|UnsupportedMediaType|TooManyRequests';
  const REFUSAL = String.raw`(?:new (?:${NAMED})Error\(|new HttpError\(\s*(?:4\d\d|[a-z]\w*),|super\(\s*4\d\d,)\s*`;
  const TEXT = String.raw`(?:\w+\s*\?\s*)?['"\x60]`;
  // The text is the argument, or is given a name in the statement before.
  const LITERAL = new RegExp(String.raw`${REFUSAL}${TEXT}|const (\w+) =\s*${TEXT}.*\n.*${REFUSAL}\1\b`);

  test.each([
    "throw new ConflictError('Taken.');",
    'throw new HttpError(\n  413,\n  `More than ${limit}.`);',
    "super(401, token ? 'Wrong.' : 'Missing.');",
    "const message = 'No.';\nreturn new ForbiddenError(message, { code });",
  ])('is found in %j', (source) => {
    expect(source).toMatch(LITERAL);
  });

  test('is nowhere in the framework', () => {
    const root = new URL('../../../app/framework/', import.meta.url);
    // The commands write code for apps, and a doc comment shows what an app would write.
    const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) =>
      /^(?!cli\b).*\.ts$/.test(file),
    );
    const codeOf = (file: string) =>
      readFileSync(new URL(file, root), 'utf8').replaceAll(/\/\*\*[^]*?\*\//g, '');
    expect(files.length).toBeGreaterThan(100);
    expect(files.filter((file) => LITERAL.test(codeOf(file)))).toEqual([]);
  });
});
