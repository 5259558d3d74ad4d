import { encodePath } from '../http/text/percent-encoding.js';
import type { Placeholder } from './placeholder.js';

export type Piece = string | Placeholder;

/** What stands between two slashes of a pattern: fixed text, placeholders, or both, as in `{name}.{ext}`. */
export class Segment {
  readonly placeholders: readonly Placeholder[];
  /** What the whole segment matches, with no capturing group. */
  readonly source: string;
  /** Its encoded text, if it has no placeholder. */
  readonly fixed: string | undefined;
  readonly #capturing: RegExp;

  constructor(readonly pieces: readonly Piece[]) {
    this.placeholders = pieces.filter((piece) => typeof piece !== 'string');
    this.fixed = this.placeholders.length > 0 ? undefined : (pieces as string[]).map(encodePath).join('');
    const sourceWith = (open: string): string =>
      pieces
        .map((piece, at) => (typeof piece === 'string' ? escape(piece) : `${open}${this.#ruleAt(at)})`))
        .join('');
    this.source = sourceWith('(?:');
    this.#capturing = new RegExp(`^${sourceWith('(')}$`);
  }

  /** The placeholders' values in a decoded segment, if it matches. */
  split(text: string): string[] | undefined {
    return this.#capturing.exec(text)?.slice(1);
  }

  /** A later plain placeholder stops at the character before it, which keeps matching fast and unambiguous. */
  #ruleAt(at: number): string {
    const placeholder = this.pieces[at] as Placeholder;
    const before = this.pieces[at - 1];
    const isLater = placeholder.kind === 'text' && placeholder !== this.placeholders[0];
    return isLater && typeof before === 'string' ? `[^${escape(before.at(-1)!)}]+` : placeholder.source;
  }
}

function escape(text: string): string {
  return text.replaceAll(/[$()*+.?[\\\]^{|}-]/g, '\\$&');
}
