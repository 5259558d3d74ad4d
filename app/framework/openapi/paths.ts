import { encodePath } from '../http/text/percent-encoding.js';
import type { Variant } from '../urls/pattern.js';
import { pathParameter } from './inputs.js';
import type { Operation } from './operation.js';

interface PathItem {
  readonly path: string;
  readonly names: readonly string[];
  readonly operations: Record<string, Operation>;
}

/** The operations of one document. To OpenAPI, `/a/{id}` and `/a/{slug}` are one path, so the first names it. */
export class Paths {
  readonly #items = new Map<string, PathItem>();
  readonly #ids = new Set<string>();

  /** `name` is the route's own, if it has one. */
  add(
    method: string,
    variant: Variant,
    { name, pattern }: { name: string | undefined; pattern: string },
    describe: (path: string, parameters: object[]) => Operation,
  ): void {
    const { path, names, operations } = this.#itemFor(variant);
    const key = method.toLowerCase();
    const rival = operations[key];
    if (rival) {
      const note = `Another route, \`${pattern}\`, also answers this path. It is not described.`;
      rival.description = [rival.description, note].filter(Boolean).join('\n\n');
      return;
    }
    const parameters = variant.placeholders.map((placeholder, at) => pathParameter(placeholder, names[at]!));
    const operationId = this.#unusedId(name ?? [key, ...(path.match(/\w+/g) ?? [])].join('.'));
    operations[key] = { operationId, ...describe(path, parameters) };
  }

  toJSON(): object {
    return Object.fromEntries([...this.#items.values()].map(({ path, operations }) => [path, operations]));
  }

  #itemFor({ segments, placeholders }: Variant): PathItem {
    const written = segments.map(({ pieces }) =>
      pieces.map((piece) => (typeof piece === 'string' ? encodePath(piece) : `{${piece.name}}`)).join(''),
    );
    const path = `/${written.join('/')}`;
    const outline = path.replaceAll(/\{.*?\}/g, '{}');
    if (!this.#items.has(outline))
      this.#items.set(outline, { path, names: placeholders.map(({ name }) => name), operations: {} });
    return this.#items.get(outline)!;
  }

  /** A route with several methods or an optional tail is several operations. */
  #unusedId(wanted: string): string {
    let id = wanted;
    for (let number = 2; this.#ids.has(id); number++) id = `${wanted}.${number}`;
    this.#ids.add(id);
    return id;
  }
}
