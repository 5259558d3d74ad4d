import { messageOf, PlinthError } from '../plinth-error.js';
import { parsePlaceholder, type Placeholder } from './placeholder.js';
import { Segment, type Piece } from './segment.js';

/** One path that a pattern stands for. Each optional tail adds another. */
export interface Variant {
  readonly segments: readonly Segment[];
  readonly placeholders: readonly Placeholder[];
  /** The one segment that may stand for several of a path, as `{day:\d+/\d+}` does. */
  readonly wide: Segment | undefined;
}

/** The most characters in one value. Past that, a request gets 414. */
export const LONGEST_VALUE = 2048;

// A placeholder, whose regex may hold one level of braces; `:name` at a segment's start; or any one character.
const TOKEN = /\{((?:\\.|[^\\{}]|\{[^{}]*\})*)\}|(?<=\/):([A-Za-z_]\w*)|[^]/g;

/** A parsed route pattern, such as `/news[/{year:int}[/{month:int}]]`. */
export class Pattern {
  /** Its path, once that has been built, if it has no placeholder. */
  fixedPath: string | undefined;
  /** From the shortest to the longest. */
  readonly variants: readonly Variant[];
  readonly placeholders: readonly Placeholder[];

  constructor(
    readonly text: string,
    place: string,
  ) {
    try {
      this.variants = withoutRepeats(expand(text)).map(toVariant);
    } catch (error) {
      throw new PlinthError(
        'E_INVALID_PATTERN',
        `The path "${text}" (${place}) is not valid: ${messageOf(error)}.`,
      );
    }
    this.placeholders = this.variants.at(-1)!.placeholders;
  }
}

/** Joins prefixes and a path with single slashes. A last slash makes no difference, and is dropped. */
export function joinPaths(...paths: string[]): string {
  const parts = paths.map((path) => path.replace(/\/+$/, '').replace(/^\/(?=\[\/)/, ''));
  const joined = parts.map((part) => (/^(?:$|\/|\[\/)/.test(part) ? part : `/${part}`)).join('');
  // `../tickets.csv` stands beside the prefix `/tickets`.
  return joined.replace(/\/[\w-]+\/\.\.(?=\/)/, '') || '/';
}

function expand(text: string): Piece[][] {
  const variants: Piece[][] = [];
  const pieces: Piece[] = [];
  let closed = 0;
  for (const [token, braced, named] of text.matchAll(TOKEN)) {
    if (token === ']') closed++;
    else if (closed > 0) throw new Error('an optional part must come last');
    else if (token === '[') variants.push([...pieces]);
    else if ((braced ?? named) !== undefined) pieces.push(parsePlaceholder((braced ?? named)!));
    else if (token === '{' || token === '}') throw new Error('its braces do not pair up');
    else if (token === '\\') throw new Error('a backslash cannot be fixed text. Write {x:regex}');
    else if ('*?#%'.includes(token))
      throw new Error(`"${token}" cannot be fixed text. Use {rest:.*} or [/optional]`);
    else pieces.push(token);
  }
  if (closed !== variants.length) throw new Error('its square brackets do not pair up');
  return [...variants, pieces];
}

/** A last slash makes no difference, so an optional tail such as `[/]` adds no path. */
function withoutRepeats(variants: Piece[][]): Piece[][] {
  const trimmed = variants.map((pieces) =>
    pieces.slice(0, pieces.findLastIndex((piece) => piece !== '/') + 1),
  );
  return trimmed.filter((pieces, at) => pieces.length !== trimmed[at - 1]?.length);
}

function toVariant(pieces: Piece[]): Variant {
  const groups: Piece[][] = [[]];
  for (const piece of pieces) {
    const group = groups.at(-1)!;
    const last = group.at(-1);
    if (piece === '/') groups.push([]);
    else if (typeof piece === 'string' && typeof last === 'string') group[group.length - 1] = last + piece;
    else group.push(piece);
  }
  const segments = groups.filter((group) => group.length > 0).map((group) => new Segment(group));
  const placeholders = segments.flatMap((segment) => segment.placeholders);

  for (const [at, placeholder] of placeholders.entries()) {
    const { name, kind } = placeholder;
    if (placeholders.findIndex((other) => other.name === name) < at)
      throw new Error(`{${name}} appears twice`);
    if (kind === 'rest' && (pieces.at(-1) !== placeholder || segments.at(-1)!.pieces.length > 1)) {
      throw new Error(`{${name}} takes the rest of the path, so it must be the whole last segment`);
    }
  }
  const wide = segments.find((segment) => segment.placeholders.some(({ takesSlashes }) => takesSlashes));
  return { segments, placeholders, wide };
}
