import { isAlike } from '../record-selector.js';
import type { StartTag } from './tokens.js';

/** The start tags that wait for an end tag. It settles the `fate` of each. */
export class OpenTags {
  readonly #stack: StartTag[] = [];
  readonly #innermost = new Map<string, StartTag>();

  open(tag: StartTag): void {
    tag.namesake = this.#innermost.get(tag.name);
    if (tag.fate === 'empty') return;
    this.#innermost.set(tag.name, tag);
    this.#stack.push(tag);
  }

  /** The tag that an end tag closes, if any. Those that are still open inside it have no end tag. */
  close(name: string): StartTag | undefined {
    const top = this.#stack.at(-1);
    const match = this.#innermost.get(name) ?? (top && isAlike(top.name, name) ? top : undefined);
    while (match?.fate === 'open') {
      const tag = this.#pop();
      tag.fate = tag === match ? 'closed' : 'unclosed';
    }
    return match;
  }

  /** Stops waiting for `first`, and for the tags inside it that come before `next`. */
  giveUp(first: StartTag, next: StartTag): void {
    const inside: StartTag[] = [];
    while (inside.at(-1) !== first) inside.push(this.#pop());
    for (const tag of inside.reverse()) {
      if (tag.offset < next.offset) tag.fate = 'unclosed';
      else this.open(tag);
    }
  }

  #pop(): StartTag {
    const tag = this.#stack.pop()!;
    if (tag.namesake) this.#innermost.set(tag.name, tag.namesake);
    else this.#innermost.delete(tag.name);
    return tag;
  }
}
