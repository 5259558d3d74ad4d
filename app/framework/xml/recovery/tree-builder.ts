import type { Visitor } from '../document-parser.js';
import type { Limits } from '../limits.js';
import { quote, type XmlPosition } from '../xml-error.js';
import type { Report } from './repair.js';
import type { StartTag, Text, Token } from './tokens.js';

const EMPTY_IN_HTML = /^(?:br|hr|img|wbr)$/i;

/** Takes a visitor through tokens whose tags have been matched, and supplies the end tags that are missing. */
export class TreeBuilder {
  /** The start of the record that the visitor is gathering. */
  record: StartTag | undefined;
  hasRoot = false;
  readonly #open: { tag: StartTag; hasText: boolean }[] = [];
  readonly #path: string[] = [];

  constructor(
    private readonly visitor: Visitor,
    private readonly report: Report,
    private readonly limits: Limits,
  ) {}

  add(token: Token): void {
    if (token.kind === 'start') return this.#start(token);
    if (token.kind === 'text') return this.#text(token);
    while (this.#open.at(-1)!.tag !== token.start) this.#close();
    this.#checkSize(token);
    this.#close();
  }

  /** A record that the document ends in is left out, since its last value may be only half there. */
  end(position: XmlPosition): void {
    if (this.#path.length === 0) return;
    const record = this.record && ` The unfinished record on line ${this.record.position.line} was left out.`;
    const problem = `The document is cut short, inside the element ${quote(this.#path.at(-1)!)}.${record ?? ''}`;
    this.report(problem, position, { code: 'truncated', lost: true });
    this.visitor.reset();
  }

  #text(token: Text): void {
    const parent = this.#open.at(-1);
    if (parent) {
      this.#checkSize(token);
      parent.hasText ||= /\S/.test(token.text);
      this.visitor.text(token.text);
    } else if (/\S/.test(token.text))
      this.report(
        `${quote(token.text.trim())} is outside the root element. It was left out.`,
        token.position,
      );
  }

  #start(tag: StartTag): void {
    if (this.#isText(tag)) {
      this.report(`${quote(tag.source)} has no end tag. It was kept as text.`, tag.position);
      const text = tag.source.replaceAll(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');
      return this.#text({ ...tag, kind: 'text', text });
    }
    // In "<a>1<a>", the second tag is more likely a mistyped end than the parent of what follows.
    const hasText = this.#closeBefore(tag);
    if (this.#path.length === 0 && this.hasRoot)
      this.report(`${quote(tag.name)} is a second root element. It was read too.`, tag.position);
    this.hasRoot = true;
    if (this.#path.push(tag.name) > this.limits.depth) throw this.limits.tooDeep(tag.position);
    this.#open.push({ tag, hasText });
    this.visitor.open(this.#path, tag.attributes);
    if (this.visitor.inRecord) this.record ??= tag;
    this.#checkSize(tag);
    if (tag.fate === 'empty' || (tag.fate === 'unclosed' && EMPTY_IN_HTML.test(tag.name))) this.#close();
  }

  /** Whether it is a lone tag in the middle of a text, as in "a<br>b" and "List<String>". */
  #isText({ fate, name }: StartTag): boolean {
    const parent = this.#open.at(-1);
    if (fate !== 'unclosed' || !this.record || !parent?.hasText) return false;
    return parent.tag.fate !== 'unclosed' || EMPTY_IN_HTML.test(name);
  }

  /**
   * An element with no end tag ends where the next of its name starts, and a field that holds text, where any
   * element does. Tells whether both were so.
   */
  #closeBefore({ name }: StartTag): boolean {
    const parent = this.#open.at(-1);
    if (parent?.tag.fate !== 'unclosed') return false;
    const isField = parent.hasText && parent.tag !== this.record;
    const stop = this.#open.findLastIndex(({ tag }) => tag.fate !== 'unclosed' || tag.name === name);
    if (this.#open[stop]?.tag.fate === 'unclosed') while (this.#open.length > stop) this.#close();
    else if (isField) this.#close();
    return isField && parent.tag.name === name;
  }

  #close(): void {
    const { tag } = this.#open.pop()!;
    if (tag.fate === 'unclosed')
      this.report(`The element ${quote(tag.name)} has no end tag. One was added.`, tag.position);
    this.#path.pop();
    this.visitor.close(tag.name);
    if (tag === this.record) this.record = undefined;
  }

  #checkSize({ end }: Token): void {
    if (this.record && end - this.record.offset > this.limits.size)
      throw this.limits.tooLong('record', this.record.position);
  }
}
