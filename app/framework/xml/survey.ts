import type { Visitor } from './document-parser.js';
import { bareName } from './record-selector.js';

/** All the elements that share one path. */
class Kind {
  readonly children = new Map<string, Kind>();
  count = 0;
  /** The characters of text in all of them together, and `FIELD_WEIGHT` for each element and attribute. */
  weight = 0;
  hasAttributes = false;
  repeats = false;
  closed = false;
  /** Which of its parents the last one was in. */
  lastParent = -1;

  constructor(
    readonly name: string,
    readonly parent?: Kind,
  ) {}
}

const USUAL_NAMES = ['item', 'entry', 'record', 'row'];
const USUAL_NAME_FACTOR = 4;
const FIELD_WEIGHT = 10;
const MOST_KINDS = 20_000;
const MOST_CANDIDATES = 100;
/** Past this many candidates, only elements that repeat are added. */
const MOST_GUESSES = 10;

/** Learns a document's outline, to tell which elements look like its records. */
export class Survey implements Visitor {
  readonly inRecord = false;
  readonly #kinds: Kind[] = [];
  readonly #document = new Kind('');
  #current = this.#document;

  open(path: readonly string[], attributes: Record<string, string>): void {
    const [parent, name] = [this.#current, path.at(-1)!];
    const kind = parent.children.get(name) ?? new Kind(name, parent);
    if (kind.count === 0 && this.#kinds.length < MOST_KINDS) {
      parent.children.set(name, kind);
      this.#kinds.push(kind);
    }
    kind.count++;
    kind.repeats ||= kind.lastParent === parent.count;
    kind.lastParent = parent.count;
    this.#current = kind;
    this.#weigh(FIELD_WEIGHT);
    for (const key in attributes) {
      if (key.startsWith('xmlns')) continue;
      kind.hasAttributes = true;
      this.#weigh(FIELD_WEIGHT + attributes[key]!.length);
    }
  }

  text(text: string): void {
    this.#weigh(text.trim().length);
  }

  close(): void {
    this.#current.closed = true;
    this.#current = this.#current.parent!;
  }

  retract(): void {}

  reset(): void {
    this.#current = this.#document;
  }

  /** Values for the `record` option, the likeliest first. */
  candidates(): string[] {
    const byWeight = this.#kinds.toSorted((a, b) => b.weight - a.weight);
    const roots = [...this.#document.children.values()];
    const inner = byWeight.filter((kind) => kind.parent !== this.#document);
    const records = inner.filter(isRecord).toSorted((a, b) => scoreOf(b) - scoreOf(a));
    // A root repeats where an archive has a file for each record.
    const ranked = new Set([
      ...records.filter((kind) => !isInRecord(kind)),
      ...records,
      ...roots.filter((root) => root.repeats && hasOwnFields(root)),
      ...inner.filter((kind) => kind.repeats || hasOwnFields(kind)),
      ...roots.filter((root) => root.children.size > 0 && hasOwnFields(root)),
    ]);
    return [...ranked]
      .filter((kind, at) => at < MOST_GUESSES || kind.repeats)
      .slice(0, MOST_CANDIDATES)
      .map((kind) => this.#selectorOf(kind));
  }

  #weigh(weight: number): void {
    for (let kind: Kind | undefined = this.#current; kind; kind = kind.parent) kind.weight += weight;
  }

  /** The name alone, unless that would select other elements too. */
  #selectorOf(kind: Kind): string {
    const path = pathOf(kind);
    const isAmbiguous = this.#kinds.some(
      (other) => other.name === kind.name && !`${pathOf(other)}/`.startsWith(`${path}/`),
    );
    return isAmbiguous ? path : kind.name;
  }
}

function pathOf(kind: Kind): string {
  return kind.parent ? `${pathOf(kind.parent)}/${kind.name}` : '';
}

/** Between the weight of all and of one, so that a long list of small things, such as tags, is not taken first. */
function scoreOf({ name, weight, count }: Kind): number {
  return (weight / Math.sqrt(count)) * (USUAL_NAMES.includes(bareName(name)) ? USUAL_NAME_FACTOR : 1);
}

function isRecord(kind: Kind): boolean {
  const isRoot = !kind.parent?.parent;
  return !isRoot && (kind.children.size > 0 || kind.hasAttributes) && isListed(kind);
}

function isInRecord({ parent }: Kind): boolean {
  return parent !== undefined && (isRecord(parent) || isInRecord(parent));
}

/** Whether it repeats, or is named like the only member of a list, as `job` is in `jobs`. */
function isListed({ name, parent, repeats, closed }: Kind): boolean {
  const one = bareName(name);
  const lists = [`${one}s`, `${one}es`, `${one.slice(0, -1)}ies`, `${one}list`];
  return repeats || (closed && (USUAL_NAMES.includes(one) || lists.includes(bareName(parent!.name))));
}

function hasOwnFields({ children, hasAttributes }: Kind): boolean {
  return hasAttributes || [...children.values()].some((child) => child.children.size === 0 && !child.repeats);
}
