import type { XmlPosition } from '../xml-error.js';

/** Offsets count characters from the start of the document. */
interface Span {
  position: XmlPosition;
  offset: number;
  end: number;
}

export interface Text extends Span {
  kind: 'text';
  text: string;
}

export interface StartTag extends Span {
  kind: 'start';
  name: string;
  attributes: Record<string, string>;
  /** As it is written, in case it turns out to be text. */
  source: string;
  /** `open` until its end tag comes, or is known to be missing. An `empty` one needs none. */
  fate: 'open' | 'closed' | 'unclosed' | 'empty';
  /** The nearest open tag of the same name around it. */
  namesake?: StartTag | undefined;
}

export interface EndTag extends Span {
  kind: 'end';
  name: string;
  /** The tag that it closes, once they are matched. */
  start?: StartTag | undefined;
}

export type Token = Text | StartTag | EndTag;
