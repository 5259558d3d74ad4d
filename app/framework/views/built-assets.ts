import { ASSET_SOURCES } from '../asset-paths.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { startTag, type Attributes } from './start-tag.js';

/** An entry of Vite's manifest. `imports` are keys of the manifest, and the others are built files. */
interface Chunk {
  file: string;
  isEntry?: boolean;
  imports?: string[];
  css?: string[];
}

/** One build of `app/assets`, and the tags that load it. */
export class BuiltAssets {
  readonly #chunks: ReadonlyMap<string, Chunk>;

  constructor(
    manifest: string,
    private readonly folderUrl: string,
  ) {
    this.#chunks = new Map(Object.entries(JSON.parse(manifest) as Record<string, Chunk>));
  }

  tagsFor(names: readonly string[], attributes: Attributes): string {
    const entries = names.map((name) => this.#entry(name));
    const chunks = new Set<Chunk>();
    const seen = new Set<Chunk>();
    // Imports come first, so that a file's styles override those of what it imports.
    const visit = (chunk: Chunk): void => {
      if (seen.has(chunk)) return;
      seen.add(chunk);
      for (const key of chunk.imports ?? []) visit(this.#chunks.get(key)!);
      chunks.add(chunk);
    };
    entries.forEach(visit);

    const files = new Set([...chunks].flatMap(({ file, css = [] }) => [...css, file]));
    const tags = [...files].map((file) => {
      const url = `${this.folderUrl}/${file.split('/').map(encodeURIComponent).join('/')}`;
      if (file.endsWith('.css')) return startTag('link', { rel: 'stylesheet', href: url, ...attributes });
      if (!entries.some((entry) => entry.file === file))
        return startTag('link', { rel: 'modulepreload', href: url });
      return `${startTag('script', { type: 'module', src: url, ...attributes })}</script>`;
    });
    return tags.join('\n');
  }

  #entry(name: string): Chunk {
    const chunk = this.#chunks.get(`${ASSET_SOURCES}/${name}`);
    if (chunk?.isEntry) return chunk;
    const known = [...this.#chunks].flatMap(([key, { isEntry }]) =>
      isEntry ? key.replace(`${ASSET_SOURCES}/`, '') : [],
    );
    throw new PlinthError(
      'E_UNKNOWN_ASSET',
      `The build has no '${name}'. Name a script or a stylesheet directly in ${ASSET_SOURCES}.${suggestion(name, known)}`,
    );
  }
}
