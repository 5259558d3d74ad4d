import { load } from '../commonjs.js';
import { Limits } from './limits.js';
import { XML_ENTITIES, type XmlOptions } from './options.js';
import { codePointOf, quote, XmlError, type XmlErrorCode, type XmlPosition } from './xml-error.js';

export interface Visitor {
  /** Whether it is gathering a record, which counts towards the size limit as a whole. */
  readonly inRecord: boolean;
  /** The name of the element that it gathers. A broken tag of that name may cost a record. */
  readonly recordName?: string;
  /** `path` has the names from the root to this element. */
  open(path: readonly string[], attributes: Record<string, string>): void;
  text(text: string): void;
  close(name: string): void;
  /** The last `close` was for an end tag that turned out not to match. */
  retract(): void;
  /** The document was given up, with elements still open. */
  reset(): void;
}

const NO_ENTITY_NAME = /[\s<>&"'=]/;
const LONGEST_REFERENCE = 16;

/** Checks one document and holds it to the limits. saxes reads no DTD, so nothing else is ever loaded. */
export class DocumentParser {
  readonly #saxes = new (load('saxes').SaxesParser)({ position: false, xmlns: false });
  readonly #path: string[] = [];
  readonly #limits: Limits;
  #written = 0;
  /** The piece that is being parsed and the end of those before it, to show a fault's character. */
  #piece = '';
  #before = '';
  #ending = false;
  #lastClosed = '';
  /** Where the record began, or outside one, the last tag or text ended. */
  readonly #held = { offset: 0, line: 1, column: 1 };
  readonly #lastTag = { line: 1, column: 1 };

  constructor(
    private readonly visitor: Visitor,
    options: XmlOptions,
    private readonly entry: string | undefined,
  ) {
    const limits = (this.#limits = new Limits(options));
    const saxes = this.#saxes;
    // saxes does not say which entity it misses, but it asks this table for it.
    const unknown = new Proxy({}, { get: (_, name: string) => this.#refuseEntity(name) });
    saxes.ENTITIES = Object.setPrototypeOf({ ...options.entities, ...XML_ENTITIES }, unknown) as {};

    saxes.on('opentag', ({ name, attributes }) => {
      if (this.#path.push(name) > limits.depth) throw limits.tooDeep(this.#place(saxes));
      visitor.open(this.#path, attributes);
      this.#passTag();
    });
    saxes.on('closetag', ({ name }) => {
      this.#checkSize(saxes.position);
      this.#lastClosed = this.#path.pop()!;
      visitor.close(name);
      this.#passTag();
    });
    saxes.on('text', (text) => {
      visitor.text(text);
      // Text is reported once the next "<" has been read.
      if (!visitor.inRecord) this.#release(1);
    });
    saxes.on('cdata', (text) => visitor.text(text));
    saxes.on('error', (error) => this.#explain(error.message));
  }

  /** The place of the character that comes next. */
  get position(): XmlPosition {
    return { line: this.#saxes.line, column: this.#saxes.column + 1, entry: this.entry };
  }

  write(piece: string): void {
    const text = this.#written === 0 ? this.#skipLeadingSpace(piece) : piece;
    this.#written += text.length;
    this.#piece = text;
    this.#saxes.write(text);
    this.#before = (this.#before + text.slice(-LONGEST_REFERENCE)).slice(-LONGEST_REFERENCE);
    // saxes takes all up to the next ";" for an entity's name, however far away that is.
    const { entity } = this.#saxes as unknown as { entity: string };
    if (NO_ENTITY_NAME.test(entity)) this.#refuseEntity(entity);
    this.#checkSize(this.#written);
  }

  end(): void {
    if (this.#written === 0) this.#fail('truncated', 'The document is empty.', this.position);
    this.#ending = true;
    this.#saxes.close();
  }

  /** XML allows nothing before the declaration, but templates often leave a blank line there. */
  #skipLeadingSpace(piece: string): string {
    const text = piece.trimStart();
    const lines = piece.slice(0, piece.length - text.length).split('\n');
    this.#saxes.line += lines.length - 1;
    if (lines.length > 1) this.#saxes.column = 0;
    this.#saxes.column += lines.at(-1)!.replaceAll('\ufeff', '').length;
    if (text !== '' && !text.startsWith('<')) {
      const way = 'If XML follows, the "recover" option skips to it.';
      this.#fail('invalid_xml', `This is not XML: it starts with ${quote(text[0]!)}. ${way}`, this.position);
    }
    return text;
  }

  #passTag(): void {
    this.#lastTag.line = this.#saxes.line;
    this.#lastTag.column = this.#saxes.column + 1;
    if (!this.visitor.inRecord) this.#release(0);
  }

  #release(readAhead: number): void {
    if (this.#ending) return;
    this.#checkSize(this.#saxes.position - readAhead);
    this.#held.offset = this.#saxes.position - readAhead;
    this.#held.line = this.#saxes.line;
    this.#held.column = this.#saxes.column + 1 - readAhead;
  }

  #checkSize(offset: number): void {
    if (offset - this.#held.offset <= this.#limits.size) return;
    throw this.#limits.tooLong(this.visitor.inRecord ? 'record' : 'text or markup', this.#place(this.#held));
  }

  #refuseEntity(name: string): never {
    const problem = NO_ENTITY_NAME.test(name)
      ? 'An "&" between here and the next tag starts no entity. Write it as "&amp;".'
      : `The entity ${quote(`&${name};`)} is not one of XML's own five, and no DTD is read. ` +
        'Write the character itself, or give its text in the "entities" option.';
    this.#refuse('invalid_xml', problem, NO_ENTITY_NAME.test(name) ? this.#lastTag : undefined);
  }

  #explain(message: string): never {
    if (this.#ending) {
      const inside = this.#path.length > 0 ? `, inside the element ${quote(this.#path.at(-1)!)}` : '';
      this.#refuse('truncated', `The document is cut short${inside}.`, this.position);
    }
    if (message !== 'unexpected close tag.')
      this.#refuse(
        'invalid_xml',
        `The XML is malformed: ${message.replace(/\.?$/, '.')}${this.#culprit(message)}`,
      );
    this.visitor.retract();
    this.#refuse('invalid_xml', `This end tag does not match the open element ${quote(this.#lastClosed)}.`);
  }

  /** saxes says that a character is wrong, but not which. It is the last one that it read. */
  #culprit(message: string): string {
    const read = (this.#before + this.#piece).slice(0, this.#saxes.position - this.#written || undefined);
    const last = /&#\w*;$|.$/su.exec(read.slice(-LONGEST_REFERENCE))?.[0];
    if (last === undefined || !/^(?:disallowed|malformed) character/.test(message)) return '';
    if (last.startsWith('&#')) return ` It is ${quote(last)}.`;
    return /\p{C}/u.test(last)
      ? ` It is ${codePointOf(last)}.`
      : ` It is ${quote(last)} (${codePointOf(last)}).`;
  }

  /** Fails on a fault that `recover` would get past. */
  #refuse(code: XmlErrorCode, problem: string, place?: XmlPosition): never {
    const other = this.entry === undefined ? '' : ', and the "entry" option picks one file of the archive';
    this.#fail(code, `${problem} The "recover" option reads past such faults${other}.`, place);
  }

  #fail(code: XmlErrorCode, problem: string, place: XmlPosition = this.#saxes): never {
    throw new XmlError(code, problem, { position: this.#place(place) });
  }

  #place({ line, column }: XmlPosition): XmlPosition {
    return { line, column: column || 1, entry: this.entry };
  }
}
