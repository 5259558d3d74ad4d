import { posix } from 'node:path';
import type { Container } from '../container/container.js';
import type { ServerRequest } from '../http/server-request.js';
import { merged } from '../merged.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { kept } from '../wording/formats.js';
import type { Preferences } from '../wording/reader.js';
import { escapeHtml, safeUrl, toText } from './escape.js';
import { LANGUAGE_OF } from './fixed-runs.js';
import type { Template } from './template.js';

/** What a view helper has as `this`. */
export interface ViewContext {
  readonly request: ServerRequest;
  readonly container: Container;
  /** @internal Set where there is no request, as for a mail. */
  readonly preferences?: Preferences;
}

/** Names that every view can use. A function is called with the `ViewContext` as `this`. */
export type ViewHelpers = Readonly<
  Record<string, ((this: ViewContext, ...args: never[]) => unknown) | object | string | number | boolean>
>;

export const FRAME_HELPERS = ['layout', 'include', 'block', 'capture', 'output'] as const;

const DEEPEST = 100;

/** One page on its way: first the view, then each layout around it, each a layer further out. */
export class Rendering {
  layer = 0;
  readonly sections = new Map<string, { layer: number; html: string }>();

  constructor(
    readonly find: (name: string) => Template,
    readonly helpers: ViewHelpers,
    readonly context: ViewContext,
    /** Asked when the view has run: a block's name, `true` for all but the layout, or `false` for the page. */
    private readonly part?: () => string | boolean,
  ) {}

  /** Runs a template and its layouts. Those of a partial, such as a card's frame, make no new layer. */
  run(template: Template, data: object, depth = 0): string {
    if (depth > DEEPEST) {
      throw new PlinthError(
        'E_VIEW_FAILED',
        `${template.file} includes itself, or is its own layout, without end.`,
      );
    }
    const frame = new Frame(this, template, data, depth);
    template.run(data, frame);
    const { res: body, wrapper } = frame;
    const part = depth === 0 && this.part?.();
    if (part) return part === true ? body : this.#blockOf(template, part);
    if (!wrapper) return body;
    if (depth === this.layer) this.layer++;
    return this.run(wrapper.template, overlay(data, merged({ body }, wrapper.data)), depth + 1);
  }

  #blockOf({ file }: Template, name: string): string {
    const section = this.sections.get(name);
    if (section) return section.html;
    throw new PlinthError(
      'E_UNKNOWN_BLOCK',
      `${file} fills no block '${name}'.${suggestion(name, this.sections.keys())}`,
    );
  }
}

/** What one running template writes to. `res` and `e` are the names that Eta's statements use. */
class Frame {
  res = '';
  wrapper: { template: Template; data: object | undefined } | undefined;
  readonly e = escapeHtml;
  #linkStart = -1;
  #t: unknown;
  #runs: string[] | undefined;

  constructor(
    private readonly rendering: Rendering,
    private readonly template: Template,
    private readonly data: object,
    private readonly depth: number,
  ) {}

  set raw(value: unknown) {
    this.res += toText(value);
  }

  startLink(): void {
    this.#linkStart = this.res.length;
  }

  /** A value inside a link. Only the one at its start can choose the scheme. */
  link(value: unknown): unknown {
    return this.res.length === this.#linkStart ? safeUrl(value) : value;
  }

  helper(name: string): unknown {
    const { helpers, context } = this.rendering;
    if (!Object.hasOwn(helpers, name)) return this[name as (typeof FRAME_HELPERS)[number]].bind(this);
    const helper = helpers[name];
    const bound = typeof helper === 'function' ? (helper as () => unknown).bind(context) : helper;
    if (name === 't') this.#t = bound;
    return bound;
  }

  /** Where the template's fixed runs are kept. Nothing is kept for a `t` of its own, which hides the helper. */
  runsOf(t: unknown): string[] {
    if (t !== this.#t) return [];
    const { helpers, context } = this.rendering;
    const languageOf = (helpers.t as Record<symbol, () => string>)[LANGUAGE_OF]!;
    return (this.#runs ??= kept(this.template.runs, languageOf.call(context), () => []));
  }

  output(value: unknown): void {
    this.raw = value;
  }

  layout(name: string, data?: object): void {
    this.wrapper = { template: this.#find(name), data };
  }

  include(name: string, data?: object): string {
    return this.rendering.run(this.#find(name), data ? overlay(this.data, data) : this.data, this.depth + 1);
  }

  /** Fills a section, or shows it. An inner layer's content wins; within one layer, content adds up. */
  block(name: string, write?: () => void): string {
    const { sections, layer } = this.rendering;
    const filled = sections.get(name);
    if (!write || (filled && filled.layer < layer)) return filled?.html ?? '';
    const html = this.capture(write);
    sections.set(name, { layer, html: (filled?.html ?? '') + html });
    return this.depth === 0 && this.wrapper ? '' : html;
  }

  capture(write: () => void): string {
    const before = this.res;
    this.res = '';
    write();
    const html = this.res;
    this.res = before;
    return html;
  }

  #find(name: string): Template {
    const isRelative = /^\.\.?\//.test(name);
    return this.rendering.find(isRelative ? posix.join(posix.dirname(this.template.name), name) : name);
  }
}

/** `data` with more members. Spreading an instance of a class would lose its getters and methods. */
function overlay(data: object, more: object): object {
  if (Object.getPrototypeOf(data) === Object.prototype) return merged(data, more);
  const read = (_: object, key: string | symbol): unknown => {
    const owner = key in more ? more : data;
    const value: unknown = Reflect.get(owner, key);
    return typeof value === 'function' && !Object.hasOwn(owner, key) ? value.bind(owner) : value;
  };
  return new Proxy(Object.create(null) as object, { get: read, has: (_, key) => key in more || key in data });
}
