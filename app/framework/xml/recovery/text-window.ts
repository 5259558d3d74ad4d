import type { XmlPosition } from '../xml-error.js';

const DECLARATION_SIZE = 256;
const VERSION_11 = /^\s*<\?xml\s+version\s*=\s*["']1\.[1-9]/;

/** The part of a document that is still to be scanned, with "\n" for every line end. */
export class TextWindow {
  text = '';
  /** Where `text` starts in the document. */
  offset = 0;
  isVersion11 = false;
  #start = '';
  #return = '';
  #counted = 0;
  #line = 1;
  #column = 1;

  constructor(private readonly entry: string | undefined) {}

  append(piece: string): void {
    let text = this.#return + piece;
    if (this.#start === '') text = text.replace(/^\ufeff/, '');
    this.#start += piece.slice(0, DECLARATION_SIZE - this.#start.length);
    this.isVersion11 = VERSION_11.test(this.#start);
    // The next piece may start with the other half of a "\r\n".
    this.#return = text.endsWith('\r') ? '\r' : '';
    if (this.#return) text = text.slice(0, -1);
    this.text += text.replaceAll(this.isVersion11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g, '\n');
  }

  drop(length: number): void {
    this.positionAt(length);
    this.text = this.text.slice(length);
    this.offset += length;
    this.#counted -= length;
  }

  /** Lines are counted once, so places must be asked for in order. */
  positionAt(index: number): XmlPosition {
    for (const { text } = this; this.#counted < index; this.#counted++) {
      const code = text.charCodeAt(this.#counted);
      if (code === 0x0a) {
        this.#line++;
        this.#column = 1;
      } else if (code < 0xd800 || code > 0xdbff) this.#column++;
    }
    return { line: this.#line, column: this.#column, entry: this.entry };
  }
}
