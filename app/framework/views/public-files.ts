import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ASSET_SOURCES, BUILD_FOLDER, MANIFEST } from '../asset-paths.js';
import { HttpResponse } from '../http/http-response.js';
import { sizeOfFile } from '../http/outgoing/serve-file.js';
import { encodeComponent } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import { BuiltAssets } from './built-assets.js';

interface Fingerprint {
  hash: string;
  stamp: string;
  checkedAt: number;
}

const LARGEST_HASHED = 16 * 1024 ** 2;
const FOREVER = { 'Cache-Control': 'public, max-age=31536000, immutable' };

/** The files in `public/`: their URLs with a content hash, and their responses. */
export class PublicFiles {
  readonly #fingerprints = new Map<string, Fingerprint>();
  #built: { hash: string; assets: BuiltAssets } | undefined;

  constructor(
    private readonly directory: string | undefined,
    private readonly basePath: string,
    /** Milliseconds for which a link may keep a file's old hash. */
    private readonly recheckAfter: number,
  ) {}

  urlOf(name: string): string {
    const segments = name.replace(/^\//, '').split('/');
    const file = this.#locate(segments);
    const hash = file && this.#hashOf(file, this.recheckAfter);
    if (hash) return `${this.basePath}/${segments.map(encodeComponent).join('/')}?v=${hash}`;
    throw new PlinthError('E_UNKNOWN_ASSET', `There is no file '${name}' in ${this.directory ?? 'public'}.`);
  }

  builtAssets(): BuiltAssets {
    const hash = this.#hashOfManifest();
    if (!hash) {
      throw new PlinthError(
        'E_ASSETS_NOT_BUILT',
        `${ASSET_SOURCES} has not been built. Run npm run build, and deploy public/${BUILD_FOLDER} with its hidden file.`,
      );
    }
    if (this.#built?.hash !== hash) {
      const manifest = readFileSync(join(this.directory!, MANIFEST), 'utf8');
      this.#built = { hash, assets: new BuiltAssets(manifest, `${this.basePath}/${BUILD_FOLDER}`) };
    }
    return this.#built.assets;
  }

  /** The file that an encoded path names, if there is one that may be served. */
  async find(path: string): Promise<string | undefined> {
    const file = this.#locate(path.slice(1).split('/').map(decodeURIComponent));
    return file && (await sizeOfFile(file)) !== undefined ? file : undefined;
  }

  /** Only a URL with the file's current hash may be cached for good. A built file has that in its name. */
  responseFor(file: string, query: string): HttpResponse {
    const isCurrent = query.startsWith('v=') && query === `v=${this.#hashOf(file, 0)}`;
    return HttpResponse.file(file, isCurrent || this.#isBuilt(file) ? { headers: FOREVER } : {});
  }

  /** Without the manifest, a folder of that name is the app's own. */
  #isBuilt(file: string): boolean {
    return file.startsWith(join(this.directory!, BUILD_FOLDER, '/')) && this.#hashOfManifest() !== undefined;
  }

  #hashOfManifest(): string | undefined {
    return this.directory && this.#hashOf(join(this.directory, MANIFEST), this.recheckAfter);
  }

  #locate(segments: string[]): string | undefined {
    const isServable = (segment: string, at: number): boolean =>
      /^[^./\\:][^/\\:]*$/.test(segment) || (at === 0 && segment === '.well-known');
    return this.directory && segments.every(isServable) ? join(this.directory, ...segments) : undefined;
  }

  #hashOf(file: string, maxAge: number): string | undefined {
    const known = this.#fingerprints.get(file);
    const now = Date.now();
    if (known && now - known.checkedAt < maxAge) return known.hash;

    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const stamp = `${stats.size}-${stats.mtimeMs}`;
    // Reading a video would hold up every request, so a large file goes by its size and time.
    const digest = (): string =>
      createHash('sha256')
        .update(stats.size > LARGEST_HASHED ? stamp : readFileSync(file))
        .digest('hex')
        .slice(0, 12);
    const hash = known?.stamp === stamp ? known.hash : digest();
    this.#fingerprints.set(file, { hash, stamp, checkedAt: now });
    return hash;
  }
}
