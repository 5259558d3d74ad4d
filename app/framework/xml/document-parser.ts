import { SaxesParser } from 'saxes';
import { DEFAULT_LIMITS } from '../http/limits.js';
import { DEFAULT_RECORD_SIZE, positive, type XmlOptions } from './options.js';
import { quote, XmlError, type XmlErrorCode, type XmlPosition } from './xml-error.js';

export interface Visitor {
  /** Whether it is gathering a record, which counts towards the size limit as a whole. */
  readonly inRecord: boolean;
  /** `path` has the names from the root to this element. */
  open(path: readonly string[], attributes: Record<string, string>): void;
  text(text: string): void;
  close(name: string): void;
  /** The last `close` was for an end tag that turned out not to match. */
  retract(): void;
}

const XML_ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const NO_ENTITY_NAME = /[\s<>&"'=]/;

/** Checks one document and holds it to the limits. saxes reads no DTD, so nothing else is ever loaded. */
export class DocumentParser {
  readonly #saxes = new SaxesParser({ position: false, xmlns: false });
  readonly #path: string[] = [];
  readonly #maxSize: number;
  #written = 0;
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
    this.#maxSize = positive('maxRecordSize', options.maxRecordSize ?? DEFAULT_RECORD_SIZE);
    const maxDepth = positive('maxDepth', options.maxDepth ?? DEFAULT_LIMITS.depth);
    const saxes = this.#saxes;
    // saxes does not say which entity it misses, but it asks this table for it.
    const unknown = new Proxy({}, { get: (_, name: string) => this.#refuseEntity(name) });
    saxes.ENTITIES = Object.setPrototypeOf({ ...options.entities, ...XML_ENTITIES }, unknown) as {};

    saxes.on('opentag', ({ name, attributes }) => {
      if (this.#path.push(name) > maxDepth)
        this.#fail('limit_exceeded', `Elements are nested more than ${maxDepth} levels deep (maxDepth).`);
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
    this.#saxes.write(text);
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
    if (text !== '' && !text.startsWith('<'))
      this.#fail('invalid_xml', `This is not XML: it starts with ${quote(text[0]!)}.`, this.position);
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
    if (offset - this.#held.offset <= this.#maxSize) return;
    const what = this.visitor.inRecord ? 'record' : 'text or markup';
    const problem = `The ${what} that starts here is longer than ${this.#maxSize} characters (maxRecordSize).`;
    this.#fail('limit_exceeded', problem, this.#held);
  }

  #refuseEntity(name: string): never {
    const problem = NO_ENTITY_NAME.test(name)
      ? 'An "&" between here and the next tag starts no entity. Write it as "&amp;".'
      : `The entity ${quote(`&${name};`)} is not one of XML's own five, and no DTD is read. ` +
        'Write the character itself, or give its text in the "entities" option.';
    this.#fail('invalid_xml', problem, NO_ENTITY_NAME.test(name) ? this.#lastTag : undefined);
  }

  #explain(message: string): never {
    if (this.#ending) {
      const inside = this.#path.length > 0 ? `, inside the element ${quote(this.#path.at(-1)!)}` : '';
      this.#fail('truncated', `The document is cut short${inside}.`, this.position);
    }
    if (message !== 'unexpected close tag.') this.#fail('invalid_xml', `The XML is malformed: ${message}`);
    this.visitor.retract();
    this.#fail('invalid_xml', `This end tag does not match the open element ${quote(this.#lastClosed)}.`);
  }

  #fail(code: XmlErrorCode, problem: string, { line, column }: XmlPosition = this.#saxes): never {
    throw new XmlError(code, problem, { position: { line, column: column || 1, entry: this.entry } });
  }
}
