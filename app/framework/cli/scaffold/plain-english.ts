// Turns code that uses a catalogue into code for an app that has none. It knows the forms that Plinth's own files use.
import { PlinthError } from '../../plinth-error.js';
import { PLAIN, type Markup, type Message } from '../../wording/message.js';
import { ENGLISH } from '../../wording/wording.js';

const CALL = String.raw`(?<![\w.$])(?:this\.translator\.t|tHtml|t|messageKey)\(\s*'([^']+)'(?:,\s*\{([^{}]*)\})?,?\s*\)`;
const CALLS = new RegExp(CALL, 'g');
const WHOLE_TAGS = new RegExp(`<%[=~] ${CALL} %>`, 'g');
const ARGUMENTS = /(\w+)(?::\s*((?:[^,()]|\([^()]*\))+))?/g;
const IMPORT = /^import \{[^}]*\} from 'plinth-mvc\/i18n';\n/m;
// No message has this character, so it can mark where the values go.
const MARK = '\0';

const HTML: Markup = {
  text: (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;'),
  tag: (name, _, inner) => `<${name}>${inner}</${name}>`,
};

/** The keys that the code asks for. */
export function keysIn(source: string): string[] {
  return Array.from(source.matchAll(CALLS), ([, key]) => key!);
}

/** The code with the text of each of these messages in place of its call, and with no translator. */
export function inPlainEnglish(source: string, messages: ReadonlyMap<string, Message>): string {
  const replacing =
    (markup: Markup, join: (parts: string[]) => string) =>
    (call: string, key: string, values = ''): string =>
      messages.has(key) ? join(partsOf(messages.get(key)!, values, markup)) : call;
  const plain = source
    .replaceAll(WHOLE_TAGS, replacing(HTML, asMarkup))
    .replaceAll(CALLS, replacing(PLAIN, asLiteral));
  return plain === source ? source : withoutTranslator(plain);
}

/** Text, and the code of a value, by turns. */
function partsOf(message: Message, values: string, markup: Markup): string[] {
  const code = new Map(
    Array.from(values.matchAll(ARGUMENTS), ([, name, value]) => [name!, (value ?? name!).trim()]),
  );
  const names = [...message.arguments.keys()];
  const hard = names.find((name) => message.arguments.get(name) !== 'text' || !code.has(name));
  if (hard)
    throw new PlinthError(
      'E_INVALID_TEMPLATE',
      `'${message.key}' cannot be written without a catalogue: ${hard} must be a plain {${hard}}, and be given.`,
    );
  const marks = Object.fromEntries(names.map((name) => [name, MARK + name + MARK]));
  const parts = message.format(marks, ENGLISH.formats, markup).split(MARK);
  return parts.map((part, at) => (at % 2 ? code.get(part)! : part));
}

function asMarkup(parts: string[]): string {
  return parts.map((part, at) => (at % 2 ? `<%= ${part} %>` : part)).join('');
}

/** In the quotes that prettier would choose. */
function asLiteral(parts: string[]): string {
  const escaped = (text: string, special: RegExp): string =>
    text.replaceAll('\\', '\\\\').replaceAll(special, '\\$&').replaceAll('\n', '\\n');
  if (parts.length > 1)
    return `\`${parts.map((part, at) => (at % 2 ? `\${${part}}` : escaped(part, /`|\$(?=\{)/g))).join('')}\``;
  const [text = ''] = parts;
  const quote = text.split("'").length > text.split('"').length ? '"' : "'";
  return quote + escaped(text, new RegExp(quote, 'g')) + quote;
}

function withoutTranslator(source: string): string {
  return source
    .replace(IMPORT, '')
    .replace(/(?:,\s*)?private readonly translator: Translator/, '')
    .replace(/constructor\(\s*,/, 'constructor(')
    .replace(/constructor\(\s*([^,()]+),\s*\)/, 'constructor($1)')
    .replace(/^ *constructor\(\s*\) \{\s*(?:super\(\);\s*)?\}\n+/m, '');
}
