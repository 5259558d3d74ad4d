import { join } from 'node:path';
import { pathsIn } from '../../files.js';
import { lineageOf, LOCALES_FOLDER, readCatalogues, type Catalogue } from '../../i18n/catalogue.js';
import type { Message } from '../../wording/message.js';
import { isTranslated } from '../project.js';
import { withMessage } from './catalogue-edits.js';
import type { Changes } from './changes.js';
import { inPlainEnglish, keysIn } from './plain-english.js';
import { PLINTH_ROOT, readFromPlinth } from './plinth-package.js';

type Catalogues = ReadonlyMap<string, Catalogue>;

const EXAMPLES = [LOCALES_FOLDER, 'app/framework/cli/templates/add/locales'];
let examples: Catalogues[] | undefined;

/** Whether generators write keys in this app. */
export function hasCatalogues(): boolean {
  return pathsIn(LOCALES_FOLDER, '.json').length > 0 && isTranslated();
}

/** One of the example's files, for an app with no catalogue. */
export function plainCopyOf(path: string): string {
  const source = readFromPlinth(path);
  const plain = inPlainEnglish(source, exampleMessagesIn(source));
  // A new app has no prettier yet, and a text is longer than its key. This is where prettier breaks such a line.
  return plain.replaceAll(/^(?=.{111})( *)(if \(.*?\)) (?=throw |return )/gm, '$1$2\n$1  ');
}

/** One of the example's files, for this app. */
export function copyOf(changes: Changes, path: string): string {
  return translated(changes, readFromPlinth(path));
}

/** Code that uses the messages of the example or of its features, for this app. */
export function translated(changes: Changes, source: string): string {
  return fitToApp(changes, source, exampleMessagesIn(source));
}

/** Takes code that uses these messages. An app with catalogues gains them, and any other gets the code in English. */
export function fitToApp(changes: Changes, source: string, messages: ReadonlyMap<string, Message>): string {
  if (!hasCatalogues()) return inPlainEnglish(source, messages);
  if (messages.size === 0) return source;
  const catalogues = readCatalogues(LOCALES_FOLDER);
  return [...messages.values()].reduce((code, message) => {
    const key = keyFor(message, catalogues);
    addMessage(changes, catalogues, key, message);
    return code.replaceAll(`('${message.key}'`, `('${key}'`);
  }, source);
}

/** The app's message under the same key serves, unless it takes other values. Then the new key gets a number. */
function keyFor(message: Message, catalogues: Catalogues, count = 1): string {
  const key = count === 1 ? message.key : `${message.key}${count}`;
  const needs = (each: Message): string => [...each.arguments.keys()].toSorted().join();
  const isTaken = [...catalogues.values()].some(
    ({ messages }) => needs(messages.get(key) ?? message) !== needs(message),
  );
  return isTaken ? keyFor(message, catalogues, count + 1) : key;
}

function addMessage(changes: Changes, catalogues: Catalogues, key: string, message: Message): void {
  const english = catalogues.get('en')?.messages.get(key)?.source ?? message.source;
  const isExamples = exampleMessage('en', message.key)?.source === english;
  for (const { language, file } of catalogues.values()) {
    const lineage = lineageOf(language);
    // A region's file holds only what differs from its language's.
    if (lineage.slice(1).some((parent) => catalogues.has(parent))) continue;
    const known = isExamples
      ? lineage.map((tag) => exampleMessage(tag, message.key)).find(Boolean)
      : undefined;
    const path = file.replaceAll('\\', '/');
    const isAdded = changes.editBytes(path, (bytes) => withMessage(bytes, key, known?.source ?? english));
    if (isAdded && !known && !lineage.includes('en'))
      changes.note(`Translate the new keys in ${path}, which have the English text.`);
  }
}

function exampleMessagesIn(source: string): Map<string, Message> {
  return new Map(keysIn(source).map((key) => [key, exampleMessage('en', key)!]));
}

export function exampleMessage(language: string, key: string): Message | undefined {
  examples ??= EXAMPLES.map((folder) => readCatalogues(join(PLINTH_ROOT, folder)));
  return examples.map((each) => each.get(language)?.messages.get(key)).find(Boolean);
}
