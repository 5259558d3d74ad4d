import type { HTTPMethod as Method } from 'find-my-way';
import { load } from '../commonjs.js';
import { BadRequestError, HttpError } from '../http/http-error.js';
import type { RouteParams } from '../http/server-request.js';
import { LONGEST_VALUE, type Variant } from '../urls/pattern.js';
import type { Segment } from '../urls/segment.js';
import { phrase } from '../wording/wording.js';

export interface Match<Target> {
  target: Target;
  params: RouteParams;
}

interface Entry<Target> {
  target: Target;
  /** The segments that have placeholders, each with its key in find-my-way's result. */
  captures: [key: string, segment: Segment][];
  /** Where its `{rest:.*}` starts, if it has one. */
  restAt: number | undefined;
}

/** A route with a regex that names a slash, in a table of its own. */
interface WideRoute<Target> {
  table: RouteTable<Target>;
  /** How many segments come before and after that of the regex. */
  before: number;
  after: number;
}

const ignore = (): void => {};
const ANY_SHAPE = { shape: '' };

// find-my-way takes two routes that differ only in a regex for duplicates, unless their constraints differ. This
// constraint tells them apart, and lets every request through.
const SHAPE = {
  name: 'shape',
  deriveConstraint: () => '',
  storage() {
    let handlers: unknown;
    return { get: () => handlers, set: (_: string, value: unknown) => (handlers = value) };
  },
};

/** Matches paths with find-my-way. The first route to take a method and a shape keeps them. */
export class RouteTable<Target> {
  readonly #taken = new Set<string>();
  readonly #outlines = new Set<string>();
  readonly #methods = new Set<string>();
  readonly #wide: WideRoute<Target>[] = [];
  readonly #finder = load('find-my-way')({
    maxParamLength: LONGEST_VALUE,
    allowUnsafeRegex: true,
    constraints: { shape: SHAPE as never },
    querystringParser: ignore,
    onBadUrl: () => {
      throw malformedPath();
    },
    onMaxParamLength: () => {
      throw tooLong();
    },
  });

  add(method: string, variant: Variant, target: Target): void {
    const { segments, wide } = variant;
    this.#addNarrow(method, variant, target);
    if (!wide || wide.placeholders[0]!.kind === 'rest') return;
    const table = new RouteTable<Target>();
    table.#addNarrow(method, variant, target);
    const before = segments.indexOf(wide);
    this.#wide.push({ table, before, after: segments.length - before - 1 });
  }

  #addNarrow(method: string, variant: Variant, target: Target): void {
    const shape = shapeOf(variant);
    if (this.#taken.has(`${method} ${shape}`)) return;
    const outline = `${method} ${outlineOf(variant)}`;
    const constraints = this.#outlines.has(outline) ? { shape } : {};
    const captures = variant.segments.flatMap((segment, at): Entry<Target>['captures'] => {
      const kind = segment.placeholders[0]?.kind;
      return kind ? [[kind === 'rest' ? '*' : `p${at}`, segment]] : [];
    });
    const restAt = shape.endsWith('*') ? variant.segments.length - 1 : undefined;
    this.#finder.on(method as Method, shape, { constraints }, ignore, { target, captures, restAt });
    this.#taken.add(`${method} ${shape}`);
    this.#outlines.add(outline);
    this.#methods.add(method);
  }

  /** Throws a 400 for a malformed path, and a 414 for a value that is too long. */
  find(method: string, path: string): Match<Target> | undefined {
    // find-my-way skips the first character unread, and would take the `*` of `OPTIONS *` for `/`.
    if (!this.#methods.has(method) || !path.startsWith('/')) return undefined;
    const trimmed = path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path;
    const found = this.#finder.find(method as Method, trimmed, ANY_SHAPE);
    if (!found) return this.#findWide(method, trimmed, 0);
    // A match with no store stands for one of the two refusals above.
    if (!found.store) (found.handler as () => never)();

    const { target, captures, restAt } = found.store as Entry<Target>;
    const narrower = restAt !== undefined && this.#findWide(method, trimmed, restAt);
    if (narrower) return narrower;
    const params: Record<string, string | number> = {};
    for (const [key, segment] of captures) {
      if (!readInto(params, segment, found.params[key]!)) return undefined;
    }
    return { target, params };
  }

  /** Each method's route for a path. */
  findAll(path: string): Map<string, Target> {
    const targets = new Map<string, Target>();
    for (const method of this.#methods) {
      const match = this.find(method, path);
      if (match) targets.set(method, match.target);
    }
    return targets;
  }

  /** find-my-way matches segment by segment, so the segments that a regex would span are joined for it. */
  #findWide(method: string, path: string, from: number): Match<Target> | undefined {
    for (const { table, before, after } of this.#wide) {
      const parts = path.slice(1).split('/');
      const count = parts.length - before - after;
      if (before < from || count < 2) continue;
      const joined = parts.toSpliced(before, count, parts.slice(before, before + count).join('%2F'));
      const match = table.find(method, `/${joined.join('/')}`);
      if (match) return match;
    }
    return undefined;
  }
}

/** The variant in find-my-way's syntax. Two variants with one shape match the same paths. */
export function shapeOf({ segments }: Variant): string {
  return `/${segments.map(pathOf).join('/')}`;
}

/** The shape without its placeholders' rules. */
export function outlineOf({ segments }: Variant): string {
  return segments.map((segment) => (segment.placeholders[0] ? ':' : pathOf(segment, 0))).join('/');
}

function pathOf({ pieces, source }: Segment, at: number): string {
  const [only] = pieces.length === 1 ? pieces : [];
  if (typeof only === 'string') return only.replaceAll(':', '::');
  if (only?.kind === 'rest') return '*';
  return only?.kind === 'text' ? `:p${at}` : `:p${at}(${source})`;
}

function readInto(params: Record<string, string | number>, segment: Segment, text: string): boolean {
  if (text.length > LONGEST_VALUE) throw tooLong();
  const { placeholders } = segment;
  const values = segment.pieces.length === 1 ? undefined : segment.split(text)!;
  for (let at = 0; at < placeholders.length; at++) {
    const { name, kind } = placeholders[at]!;
    const written = values ? values[at]! : text;
    const value = (params[name] = kind === 'int' ? Number(written) : written);
    if (kind === 'int' ? !Number.isSafeInteger(value) : value === '') return false;
  }
  return true;
}

export function malformedPath(): HttpError {
  return new BadRequestError(phrase('request.malformedPath'), { code: 'invalid_path' });
}

function tooLong(): HttpError {
  return new HttpError(414, phrase('request.pathValueTooLong', { limit: LONGEST_VALUE }));
}
