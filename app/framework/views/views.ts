import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Container } from '../container/container.js';
import { filesIn } from '../files.js';
import { ServerRequest } from '../http/server-request.js';
import { charsetOfBom, decodeDocument } from '../http/text/charset.js';
import { currentSpan, inSpan } from '../logging/tracing.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { kept } from '../wording/formats.js';
import type { Preferences } from '../wording/reader.js';
import { LANGUAGE_OF } from './fixed-runs.js';
import { FRAME_HELPERS, Rendering, type ViewContext, type ViewHelpers } from './rendering.js';
import { Template } from './template.js';

const EXTENSION = '.eta';

/** The app's templates, all compiled at boot. Inject it to render one outside a controller. */
export class Views {
  readonly #templates = new Map<string, Template>();
  readonly #finders = new Map<string, (name: string) => Template>();
  readonly #directory: string | undefined;
  readonly #helpers: ViewHelpers;
  readonly #container: Container;
  #failure: Error | undefined;

  /** @internal */
  constructor(directory: string | undefined, helpers: ViewHelpers, container: Container) {
    this.#directory = directory;
    this.#helpers = helpers;
    this.#container = container;
    this.#compile();
  }

  /** @internal Compiles the files again. A mistake in one shows at the next render, and the app goes on. */
  reload(): void {
    try {
      this.#failure = undefined;
      this.#compile();
    } catch (error) {
      this.#failure = error as Error;
    }
  }

  has(name: string): boolean {
    return this.#templates.has(name);
  }

  /** A view's text, such as for a mail. Helpers that need a request are not available. */
  render(name: string, data: object = {}, preferences: Preferences = {}): string {
    const container = this.#container;
    const context = {
      container,
      preferences,
      get request() {
        return container.resolve(ServerRequest);
      },
    };
    return this.renderFor(context, [], name, data);
  }

  /** @internal Looks for each template in `folders` first, in order. */
  renderFor(
    context: ViewContext,
    folders: readonly string[],
    name: string,
    data: object,
    part?: () => string | boolean,
  ): string {
    if (this.#failure) throw this.#failure;
    const rendering = new Rendering(this.#finderFor(folders), this.#helpers, context, part);
    const template = rendering.find(name);
    const run = (): string => joined(rendering.run(template, data));
    return currentSpan() ? inSpan(`render ${template.name}`, {}, run) : run();
  }

  #compile(): void {
    const helperNames = [...FRAME_HELPERS, ...Object.keys(this.#helpers).map(checkedName)];
    const isTranslated = LANGUAGE_OF in Object(this.#helpers.t);
    this.#templates.clear();
    this.#finders.clear();
    for (const path of this.#directory ? filesIn(this.#directory, EXTENSION) : []) {
      const name = path.slice(0, -EXTENSION.length);
      const file = shortPath(join(this.#directory!, path));
      this.#templates.set(name, new Template(name, file, readTemplate(file), helperNames, isTranslated));
    }
  }

  #finderFor(folders: readonly string[]): (name: string) => Template {
    return kept(this.#finders, folders.join(), () => {
      const found = new Map<string, Template>();
      return (name) => kept(found, name, () => this.#find(name, folders));
    });
  }

  // Only names from the list made at boot are found, so no name can reach another file.
  #find(written: string, folders: readonly string[]): Template {
    const name = written.replace(/^\/|\.eta$/g, '');
    const folder = folders.find((candidate) => this.#templates.has(`${candidate}/${name}`));
    const template = this.#templates.get(folder === undefined ? name : `${folder}/${name}`);
    if (template) return template;
    const file = shortPath(join(this.#directory ?? 'views', name + EXTENSION));
    const hint = suggestion(name, this.#templates.keys());
    throw new PlinthError('E_UNKNOWN_VIEW', `There is no view '${name}'. Create ${file}.${hint}`);
  }
}

/** V8 keeps a page as its hundreds of pieces until it is read. That is quickest now, while they are in the cache. */
function joined(html: string): string {
  /./.test(html);
  return html;
}

export function readTemplate(file: string): string {
  const bytes = readFileSync(file);
  if (isUtf8(bytes) || charsetOfBom(bytes)) return decodeDocument(bytes, undefined);
  throw new PlinthError('E_INVALID_VIEW', `${file} is not UTF-8 text. Save it as UTF-8.`);
}

function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? path : short;
}

function checkedName(name: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(name) && !['it', ...FRAME_HELPERS].includes(name)) return name;
  throw new PlinthError(
    'E_INVALID_OPTION',
    `"${name}" cannot be a view helper's name. Choose another identifier.`,
  );
}
