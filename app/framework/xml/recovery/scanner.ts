import type { Limits } from '../limits.js';
import type { XmlOptions } from '../options.js';
import { SLICE } from '../source.js';
import { quote, type XmlErrorCode, type XmlPosition } from '../xml-error.js';
import { Characters } from './characters.js';
import type { Report } from './repair.js';
import { matchAt, readTag, SECTIONS, SOUND_TAG, TAG_START, type RawTag, type Section } from './syntax.js';
import { TextWindow } from './text-window.js';
import type { Token } from './tokens.js';

/** How far a broken tag may reach past a "<" in it. It is fixed, so that chunk borders change nothing. */
const LOOKAHEAD = 16 * 1024;
const DECLARATION = /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+\w+\s*=\s*(["'])[\w.-]+\2)*\s*\?>$/;

/** Cuts any text into tags and text, and repairs each. Its methods give the index after what they took. */
export class Scanner {
  readonly #window: TextWindow;
  readonly #characters: Characters;
  readonly #neverClosed = new Set<Section>();
  #last: 'nothing' | 'prolog' | 'tag' = 'nothing';
  #ending = false;
  #retryAt = 0;

  constructor(
    private readonly emit: (token: Token) => void,
    private readonly report: Report,
    private readonly limits: Limits,
    private readonly options: Pick<XmlOptions, 'entities' | 'entry'> & { recordName: string | undefined },
  ) {
    this.#window = new TextWindow(options.entry);
    this.#characters = new Characters(options.entities, (at, problem, code) =>
      this.#repaired(at, problem, code),
    );
  }

  /** The place of the first character that has not been taken. */
  get position(): XmlPosition {
    return this.#window.positionAt(0);
  }

  write(piece: string): void {
    const window = this.#window;
    window.append(piece);
    if (window.text.length < Math.min(this.#retryAt, this.limits.size)) return;
    this.#scan();
    if (window.text.length > this.limits.size) throw this.limits.tooLong('text or markup', this.position);
    // A long text that comes in small pieces would else be searched again for each of them.
    this.#retryAt = window.text.length > SLICE ? window.text.length * 1.25 : 0;
  }

  end(): void {
    this.#ending = true;
    this.#scan();
  }

  #scan(): void {
    const { text, isVersion11 } = this.#window;
    this.#characters.isVersion11 = isVersion11;
    let at = 0;
    while (at < text.length) {
      const end = text[at] === '<' ? this.#markup(text, at) : this.#text(text, at);
      if (end === undefined) break;
      at = end;
    }
    this.#window.drop(at);
  }

  #text(text: string, at: number): number | undefined {
    const next = text.indexOf('<', at);
    if (next === -1 && !this.#ending) return undefined;
    const written = text.slice(at, next === -1 ? undefined : next);
    if (written.includes(']]>')) this.#repaired(at, 'A "]]>" ends no CDATA section. It was kept as text.');
    return this.#emitText(at, at + written.length, () => this.#characters.text(written, at));
  }

  #markup(text: string, at: number): number | undefined {
    if (matchAt(SOUND_TAG, text, at)) return this.#tag(readTag(text, at)!, at);

    const section = SECTIONS.find(({ start }) => matchAt(start, text, at));
    if (section) {
      const whole = this.#neverClosed.has(section) ? undefined : matchAt(section.whole, text, at);
      if (whole) return this.#section(section, whole[0], at);
      if (!this.#ending) return undefined;
      this.#neverClosed.add(section);
      this.#repaired(at, `This ${section.kind} is never closed. Its start was kept as text.`);
      return this.#emitText(at, at + 1, () => '<');
    }

    const next = text.indexOf('<', at + 1);
    const reach = Math.max(at + Math.min(LOOKAHEAD, this.limits.size), next === -1 ? Infinity : next + 1);
    if (text.length < reach && !this.#ending) return undefined;
    const tag = readTag(text.slice(0, reach), at);
    const shown = quote(text.slice(at, tag?.end ?? Math.min(at + 20, reach)));
    if (tag) {
      this.#repaired(at, `The tag ${shown} is malformed. Its name and attributes were made out.`);
      return this.#tag(tag, at);
    }
    const lost = matchAt(TAG_START, text, at)?.[0] === `<${this.options.recordName}`;
    this.report(`The "<" of ${shown} starts no tag. It was kept as text.`, this.#window.positionAt(at), {
      lost,
    });
    return this.#emitText(at, at + 1, () => '<');
  }

  #section({ kind }: Section, written: string, at: number): number {
    const end = at + written.length;
    if (kind === 'CDATA section')
      return this.#emitText(at, end, () => this.#characters.literal(written.slice(9, -3), at + 9));
    const isFaulty =
      (kind === 'declaration' && (this.#last !== 'nothing' || !DECLARATION.test(written))) ||
      (kind === 'DOCTYPE' && (this.#last === 'tag' || !written.startsWith('<!DOCTYPE'))) ||
      (kind === 'comment' && written.slice(4, -2).includes('--'));
    if (isFaulty) this.#repaired(at, `This ${kind} is malformed or out of place. It was passed over.`);
    this.#characters.literal(written, at);
    if (this.#last === 'nothing') this.#last = 'prolog';
    return end;
  }

  #tag(tag: RawTag, at: number): number {
    const window = this.#window;
    const [position, offset, end] = [window.positionAt(at), window.offset + at, window.offset + tag.end];
    const name = this.#characters.literal(tag.name, at + 1);
    this.#last = 'tag';
    if (tag.kind === 'end') this.emit({ kind: 'end', position, offset, end, name });
    else {
      const [attributes, source] = [this.#attributesOf(tag), window.text.slice(at, tag.end)];
      const fate = tag.kind === 'empty' ? 'empty' : 'open';
      this.emit({ kind: 'start', position, offset, end, name, attributes, source, fate });
    }
    return tag.end;
  }

  #attributesOf(tag: RawTag): Record<string, string> {
    const attributes = Object.create(null) as Record<string, string>;
    for (const { name: written, value, at } of tag.attributes) {
      const name = this.#characters.literal(written, at - written.length);
      if (name in attributes)
        this.#repaired(at, `The attribute ${quote(name)} comes twice. ${quote(value)} was left out.`);
      else attributes[name] = this.#characters.text(value.replaceAll(/[\t\n]/g, ' '), at);
    }
    return attributes;
  }

  /** The text is read only once its place is known, since its repairs lie further on. */
  #emitText(from: number, to: number, read: () => string): number {
    const { offset } = this.#window;
    const position = this.#window.positionAt(from);
    this.emit({ kind: 'text', position, offset: offset + from, end: offset + to, text: read() });
    return to;
  }

  #repaired(at: number, problem: string, code?: XmlErrorCode): void {
    this.report(problem, this.#window.positionAt(at), { code });
  }
}
