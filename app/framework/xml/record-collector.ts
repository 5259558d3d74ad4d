import { XmlElement, type XmlObject } from '../http/parsers/xml-element.js';
import type { Visitor } from './document-parser.js';
import { RecordSelector } from './record-selector.js';
import { quote, XmlError } from './xml-error.js';

/** Builds the records, and keeps nothing of what lies between them. */
export class RecordCollector implements Visitor {
  readonly recordName: string;
  readonly #selector: RecordSelector;
  readonly #open: XmlElement[] = [];
  #records: XmlObject[] = [];
  #closedRecord = false;
  #found = false;
  #lookalike: string | undefined;

  constructor(private readonly record: string) {
    this.#selector = new RecordSelector(record);
    this.recordName = record.split('/').at(-1)!;
  }

  get inRecord(): boolean {
    return this.#open.length > 0;
  }

  open(path: readonly string[], attributes: Record<string, string>): void {
    if (this.inRecord || this.#selector.matches(path)) {
      for (const name in attributes) attributes[name] = detached(attributes[name]!);
      this.#open.push(new XmlElement(attributes));
    } else if (!this.#found) this.#lookalike ??= this.#selector.spellingIn(path);
  }

  text(text: string): void {
    if (this.inRecord) this.#open[this.#open.length - 1]!.text += text;
  }

  close(name: string): void {
    const element = this.#open.pop();
    this.#closedRecord = element !== undefined && !this.inRecord;
    if (!element) return;
    element.text = detached(element.text);
    const value = element.toValue();
    if (this.inRecord) return this.#open[this.#open.length - 1]!.add(name, value);
    this.#found = true;
    if (typeof value !== 'string') this.#records.push(value);
    else this.#records.push(value.trim() === '' ? {} : { '#text': value });
  }

  retract(): void {
    if (this.#closedRecord) this.#records.pop();
  }

  reset(): void {
    this.#open.length = 0;
  }

  /** The records that were completed since the last call. */
  take(): XmlObject[] {
    const records = this.#records;
    this.#records = [];
    return records;
  }

  /** An export may have no records, but one that spells them another way must not pass for empty. */
  checkSpelling(): void {
    if (this.#found || this.#lookalike === undefined) return;
    const problem = `No element is named ${quote(this.record)}. Did you mean ${quote(this.#lookalike)}?`;
    throw new XmlError('unknown_record', problem);
  }
}

/**
 * A copy. V8 makes a substring of 13 characters or more a view of its whole chunk, so a caller who kept one
 * field of each record would keep the entire file in memory.
 */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
