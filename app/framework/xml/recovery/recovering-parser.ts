import type { Visitor } from '../document-parser.js';
import { Limits } from '../limits.js';
import type { XmlOptions } from '../options.js';
import { quote, XmlError, type XmlPosition } from '../xml-error.js';
import { OpenTags } from './open-tags.js';
import { reporterOf, type Report } from './repair.js';
import { Scanner } from './scanner.js';
import type { EndTag, StartTag, Token } from './tokens.js';
import { TreeBuilder } from './tree-builder.js';

/**
 * Reads one document whatever its faults, and reports each repair. Whether an end tag is missing shows only
 * later, so the tokens of a record are held until it has ended, or has outgrown the size limit.
 */
export class RecoveringParser {
  readonly #limits: Limits;
  readonly #report: Report;
  readonly #scanner: Scanner;
  readonly #tags = new OpenTags();
  readonly #builder: TreeBuilder;
  #held: Token[] = [];
  #released = 0;
  /** The first character that is no space. */
  #first: string | undefined;
  #written = 0;

  constructor(
    private readonly visitor: Visitor,
    options: XmlOptions,
    private readonly entry: string | undefined,
  ) {
    this.#limits = new Limits(options);
    this.#report = reporterOf(options);
    this.#builder = new TreeBuilder(visitor, this.#report, this.#limits);
    this.#scanner = new Scanner((token) => this.#take(token), this.#report, this.#limits, {
      entities: options.entities,
      entry,
      recordName: visitor.recordName,
    });
  }

  get position(): XmlPosition {
    return this.#scanner.position;
  }

  get hasRoot(): boolean {
    return this.#builder.hasRoot;
  }

  write(piece: string): void {
    this.#first ??= piece.trimStart()[0];
    if (
      !this.hasRoot &&
      this.#first !== '<' &&
      this.#written + piece.length > this.#limits.size &&
      !piece.includes('<')
    )
      throw this.#noRoot();
    this.#written += piece.length;
    this.#scanner.write(piece);
  }

  /** Gives out what is held, since no more will come. */
  flush(): void {
    this.#scanner.end();
    this.#release(Infinity);
    this.#builder.end(this.position);
  }

  end(): void {
    this.flush();
    if (!this.hasRoot) throw this.#noRoot();
  }

  #noRoot(): XmlError {
    const position = { line: 1, column: 1, entry: this.entry };
    if (this.#first === undefined) return new XmlError('truncated', 'The document is empty.', { position });
    const reason = this.#first === '<' ? 'it has no element' : `it starts with ${quote(this.#first)}`;
    return new XmlError('invalid_xml', `This is not XML: ${reason}.`, { position });
  }

  #take(token: Token): void {
    if (token.kind === 'start') this.#tags.open(token);
    if (token.kind !== 'end' || this.#match(token)) this.#held.push(token);
    this.#release(token.end);
  }

  #match(tag: EndTag): boolean {
    const start = (tag.start = this.#tags.close(tag.name));
    if (start?.name !== tag.name) {
      const outcome = start ? `It was taken for that of ${quote(start.name)}` : 'It was left out';
      this.#report(`The end tag of ${quote(tag.name)} matches no open element. ${outcome}.`, tag.position, {
        lost: !start && tag.name === this.visitor.recordName,
      });
    }
    return start !== undefined;
  }

  /** `offset` is how far the document has been read: `Infinity` at its end. */
  #release(offset: number): void {
    for (; this.#released < this.#held.length; this.#released++) {
      const [token, { record }] = [this.#held[this.#released]!, this.#builder];
      // Outside a record, an element in another of its name is the sign that an end tag may be missing.
      const awaited = record ?? (token.kind === 'start' ? token.namesake : undefined);
      if (awaited?.fate === 'open' && offset - awaited.offset <= this.#limits.size) break;
      if (record?.fate === 'open' && !this.#endAtNextRecord(record)) {
        if (offset === Infinity) return;
        throw this.#limits.tooLong('record', record.position);
      }
      this.#builder.add(token);
    }
    if (this.#released * 2 > this.#held.length)
      [this.#held, this.#released] = [this.#held.slice(this.#released), 0];
  }

  /** A record that does not end but holds others of its name has lost its end tag. */
  #endAtNextRecord(record: StartTag): boolean {
    const last = this.#held.findLast((token) => token.kind === 'start' && token.name === record.name);
    if (last?.kind !== 'start' || last.offset <= record.offset) return false;
    this.#tags.giveUp(record, last);
    return true;
  }
}
