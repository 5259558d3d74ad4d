import { load } from '../../commonjs.js';
import { findDecoder } from '../../http/text/charset.js';
import { STRAY } from '../decode.js';
import { XML_ENTITIES } from '../options.js';
import { codePointOf, quote, type XmlErrorCode } from '../xml-error.js';
import { NAME } from './syntax.js';

const CONTROL = String.raw`[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]`;
const HALF_PAIR = String.raw`[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]`;
// Java and JavaScript programs write an emoji as references to its two halves.
const PAIR = String.raw`&#(?:5[56]\d{3}|x[dD][89abAB]\w\w);&#(?:5[67]\d{3}|x[dD][c-fC-F]\w\w);`;
const IN_LITERAL = new RegExp(`${CONTROL}+|${HALF_PAIR}`, 'g');
const IN_TEXT = new RegExp(
  String.raw`${IN_LITERAL.source}|${PAIR}|&(?:#\d+;|#[xX][\da-fA-F]+;|${NAME};)?`,
  'g',
);
const FORBIDDEN = new RegExp(`^${CONTROL}`);

/** Turns text as it is written into the text that was meant. `at` is always its place, for the report. */
export class Characters {
  /** XML 1.1 allows references to control characters. */
  isVersion11 = false;
  readonly #entities: Map<string, string>;

  constructor(
    entities: Readonly<Record<string, string>> | undefined,
    private readonly report: (at: number, problem: string, code?: XmlErrorCode) => void,
  ) {
    this.#entities = new Map(Object.entries({ ...entities, ...XML_ENTITIES }));
  }

  /** Of a name or a CDATA section, where "&" stands for itself. */
  literal(written: string, at: number): string {
    return this.#replace(IN_LITERAL, written, at);
  }

  /** Of an element or an attribute. */
  text(written: string, at: number): string {
    return this.#replace(IN_TEXT, written, at);
  }

  #replace(pattern: RegExp, written: string, at: number): string {
    if (written.search(pattern) === -1) return written;
    return written.replace(pattern, (found, offset: number) => {
      if (found.startsWith('&#')) return this.#reference(found, at + offset);
      if (found.startsWith('&')) return this.#entity(found, at + offset);
      if (FORBIDDEN.test(found)) return this.#control(found, codePointOf(found), at + offset);
      return this.#stray(found.charCodeAt(0) - STRAY, at + offset);
    });
  }

  #entity(written: string, at: number): string {
    const known = written === '&' ? undefined : this.#entities.get(written.slice(1, -1));
    if (known !== undefined) return known;
    const text = load('entities').decodeHTMLStrict(written);
    if (written === '&') this.report(at, 'An "&" starts no entity. It was kept as text.');
    else if (text === written)
      this.report(at, `The entity ${quote(written)} is unknown. It was kept as text.`);
    else this.report(at, `The entity ${quote(written)} is HTML's. It was read as ${quote(text)}.`);
    return text === written ? this.literal(written, at) : text;
  }

  #reference(written: string, at: number): string {
    const codes = written.match(/\w+/g)!.map((digits) => Number(`0${digits}`));
    const spelled = codes.every((code) => code <= 0x10ffff) ? String.fromCodePoint(...codes) : '\ud800';
    const isAllowed = this.isVersion11 && codes[0]! > 0 && codes[0]! < 0x20;
    if (FORBIDDEN.test(spelled) && !isAllowed) return this.#control(spelled, quote(written), at);
    const text = spelled.replaceAll(/\p{Cs}/gu, '\ufffd');
    if (text !== spelled || written.includes('X') || (codes.length > 1 && codes[0]! >= 0xd800))
      this.report(at, `XML does not allow ${quote(written)}. It was read as ${quote(text)}.`);
    return text;
  }

  #control(characters: string, shown: string, at: number): string {
    // Word processors break lines and pages with these two, so they stand between words.
    const text = /[\v\f]/.test(characters) ? ' ' : '';
    const more = characters.length > 1 ? `, nor the ${characters.length - 1} after it` : '';
    const outcome = text ? 'A space took its place' : 'It was left out';
    this.report(at, `XML does not allow the character ${shown}${more}. ${outcome}.`);
    return text;
  }

  #stray(byte: number, at: number): string {
    const isByte = byte >= 0x80 && byte <= 0xff;
    const text = isByte ? findDecoder('windows-1252')!(Buffer.of(byte)) : '\ufffd';
    const problem = isByte
      ? `The byte 0x${byte.toString(16).toUpperCase()} is not UTF-8. It was read as Windows-1252, ${quote(text)}.`
      : `These bytes are no character in the document's encoding. They were read as ${quote(text)}.`;
    this.report(at, problem, 'invalid_encoding');
    return text;
  }
}
