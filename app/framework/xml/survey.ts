import type { Visitor } from './document-parser.js';
import { bareName } from './record-selector.js';

/** All the elements that share one path. */
class Kind {
  readonly children = new Map<string, Kind>();
  count = 0;
  /** Elements and attributes in all of them together. */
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
const MOST_CANDIDATES = 10;

/** Learns a document's outline, to tell which elements look like its records. */
export class Survey implements Visitor {
  readonly inRecord = false;
  readonly #kinds: Kind[] = [];
  readonly #document = new Kind('');
  #current = this.#document;

  open(path: readonly string[], attributes: Record<string, string>): void {
    const [parent, name] = [this.#current, path.at(-1)!];
    let kind = parent.children.get(name);
    if (!kind) {
      parent.children.set(name, (kind = new Kind(name, parent)));
      this.#kinds.push(kind);
    }
    const attributeCount = Object.keys(attributes).filter((key) => !key.startsWith('xmlns')).length;
    kind.count++;
    kind.hasAttributes ||= attributeCount > 0;
    kind.repeats ||= kind.lastParent === parent.count;
    kind.lastParent = parent.count;
    for (let above: Kind | undefined = kind; above; above = above.parent) above.weight += 1 + attributeCount;
    this.#current = kind;
  }

  text(): void {}

  close(): void {
    this.#current.closed = true;
    this.#current = this.#current.parent!;
  }

  retract(): void {}

  /** Values for the `record` option, the likeliest first. */
  candidates(): string[] {
    const byWeight = this.#kinds.toSorted((a, b) => b.weight - a.weight);
    const roots = [...this.#document.children.values()];
    const inner = byWeight.filter((kind) => kind.parent !== this.#document);
    // A root repeats where an archive has a file for each record.
    const ranked = new Set([
      ...inner.filter((kind) => (kind.children.size > 0 || kind.hasAttributes) && isListed(kind)),
      ...roots.filter((root) => root.repeats && hasOwnFields(root)),
      ...inner.filter((kind) => kind.repeats || hasOwnFields(kind)),
      ...roots.filter((root) => root.children.size > 0 && hasOwnFields(root)),
    ]);
    return [...ranked].slice(0, MOST_CANDIDATES).map((kind) => this.#selectorOf(kind));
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

/** Whether it repeats, or is named like the only member of a list, as `job` is in `jobs`. */
function isListed({ name, parent, repeats, closed }: Kind): boolean {
  const one = bareName(name);
  const lists = [`${one}s`, `${one}es`, `${one.slice(0, -1)}ies`, `${one}list`];
  return repeats || (closed && (USUAL_NAMES.includes(one) || lists.includes(bareName(parent!.name))));
}

function hasOwnFields({ children, hasAttributes }: Kind): boolean {
  return hasAttributes || [...children.values()].some((child) => child.children.size === 0 && !child.repeats);
}
