import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Node, ParseError } from 'jsonc-parser';
import { load } from '../commonjs.js';
import { pathsIn } from '../files.js';
import { charsetOfBom, declaredCharset, decodeDocument } from '../http/text/charset.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { Message } from '../wording/message.js';

export const LOCALES_FOLDER = 'config/locales';

// ICU would take the apostrophe of l'{name} for the start of a quotation, and print l{name}.
const ELISION = /\p{L}'[{<]|(?:plural|selectordinal)\s*,.*\p{L}'#/su;

/** One language's file of messages, all compiled. */
export class Catalogue {
  readonly language: string;
  readonly messages = new Map<string, Message>();
  /** Where each key, and each group of keys, starts in the text. */
  readonly #offsets = new Map<string, number>();
  readonly #text: string;

  constructor(readonly file: string) {
    this.language = languageOfFile(file);
    this.#text = readText(file);
    const errors: ParseError[] = [];
    const { parseTree, printParseErrorCode } = load('jsonc-parser');
    const tree = parseTree(this.#text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [error] = errors;
    if (error) {
      const before = /"((?:[^"\\\n]|\\.)+)"\s*:(?![^]*"\s*:)/.exec(this.#text.slice(0, error.offset))?.[1];
      const problem = inWords(printParseErrorCode(error.error));
      throw this.#invalid(
        error.offset,
        `it is not valid JSON${before ? ` after '${before}'` : ''}: ${problem}`,
      );
    }
    if (tree && tree.type !== 'object') throw this.#invalid(0, 'it must hold an object of keys and messages');
    if (tree) this.#addGroup(tree, '');
  }

  /** The file, and the line of the key, or of the nearest group that it would be in. */
  placeOf(key: string): string {
    const offset = this.#offsets.get(key);
    if (offset !== undefined || !key.includes('.')) return this.#placeAt(offset ?? 0);
    return this.placeOf(key.slice(0, key.lastIndexOf('.')));
  }

  #addGroup(group: Node, prefix: string): void {
    for (const { children, offset } of group.children!) {
      const [name, node] = children as [Node, Node];
      const key = prefix + String(name.value);
      if (node.type !== 'object' || !this.messages.has(key)) this.#offsets.set(key, offset);
      if (node.type === 'object') this.#addGroup(node, `${key}.`);
      else this.#add(key, node.type === 'null' ? '' : node.value, offset);
    }
  }

  #add(key: string, source: unknown, offset: number): void {
    if (typeof source !== 'string') throw this.#invalid(offset, `'${key}' must be text, or a group of keys`);
    if (this.messages.has(key)) throw this.#invalid(offset, `'${key}' is there twice`);
    if (ELISION.test(source))
      throw this.#invalid(offset, `in '${key}', an apostrophe before {, < or # would hide it. Write ’ or ''`);
    try {
      // Translators' tools leave what is not yet translated empty, or null.
      if (source !== '') this.messages.set(key, new Message(key, source, this.language));
    } catch (cause) {
      const isSyntax = cause instanceof SyntaxError;
      const hint = isSyntax ? ". For the character itself, write '{' or '<'" : '';
      const problem = isSyntax ? inWords(cause.message) : messageOf(cause).replace(/\.$/, '');
      throw this.#invalid(offset, `'${key}' is not a valid ICU message: ${problem}${hint}`);
    }
  }

  #placeAt(offset: number): string {
    return `${this.file}:${this.#text.slice(0, offset).split(/\r\n?|\n/).length}`;
  }

  #invalid(offset: number, problem: string): PlinthError {
    return new PlinthError('E_INVALID_CATALOGUE', `${this.#placeAt(offset)}: ${problem}.`);
  }
}

/** The folder's catalogues, by language. */
export function readCatalogues(folder: string): Map<string, Catalogue> {
  const catalogues = new Map<string, Catalogue>();
  for (const file of pathsIn(folder, '.json')) {
    const catalogue = new Catalogue(file);
    const other = catalogues.get(catalogue.language);
    if (other)
      throw new PlinthError('E_INVALID_CATALOGUE', `${other.file} and ${file} are for one language.`);
    catalogues.set(catalogue.language, catalogue);
  }
  return catalogues;
}

/** `zh-Hant-TW`, `zh-Hant` and `zh`. */
export function lineageOf(language: string): string[] {
  return language.split('-').map((_, at, parts) => parts.slice(0, parts.length - at).join('-'));
}

function languageOfFile(file: string): string {
  const name = basename(file, '.json').replaceAll('_', '-');
  // The standard allows longer languages, so it would take `messages` for one.
  if (/^[a-z]{2,3}(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\d{3}))?(?:-[a-z\d]{5,8})?$/i.test(name))
    return Intl.getCanonicalLocales(name)[0]!;
  throw new PlinthError(
    'E_INVALID_CATALOGUE',
    `${file} is not named for a language, as de.json or pt-BR.json are.`,
  );
}

function readText(file: string): string {
  const bytes = readFileSync(file);
  const charset = charsetOfBom(bytes) ?? declaredCharset(bytes);
  if (charset || isUtf8(bytes)) return decodeDocument(bytes, charset);
  throw new PlinthError('E_INVALID_CATALOGUE', `${file} is not UTF-8 text. Save it as UTF-8.`);
}

/** The parsers name their errors `CommaExpected` and `UNCLOSED_TAG`. */
function inWords(code: string): string {
  return code.replaceAll(/(?<=[a-z])(?=[A-Z])|_/g, ' ').toLowerCase();
}
