import { createHash } from 'node:crypto';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { ASSET_SOURCES, BUILD_FOLDER, MANIFEST } from '../asset-paths.js';
import { HttpResponse } from '../http/http-response.js';
import { ifMissing, isConditional, serveFile, sizeOfFile } from '../http/outgoing/serve-file.js';
import type { ServerRequest } from '../http/server-request.js';
import { encodeComponent } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import { kept } from '../wording/formats.js';
import { BuiltAssets } from './built-assets.js';
import { KeptFiles } from './kept-files.js';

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
  /** By an asset's name. */
  readonly #places = new Map<string, { file: string | undefined; url: string }>();
  /** The small files that have been served, by their encoded paths. */
  readonly #served = new Map<string, string>();
  /** The answers that a browser may keep for good, and the others. */
  readonly #lasting = new KeptFiles();
  readonly #passing = new KeptFiles();
  #built: { hash: string; assets: BuiltAssets } | undefined;

  constructor(
    private readonly directory: string | undefined,
    private readonly basePath: string,
    /** Milliseconds for which a link may keep a file's old hash. */
    private readonly recheckAfter: number,
  ) {}

  urlOf(name: string): string {
    const { file, url } = kept(this.#places, name, () => {
      const segments = name.replace(/^\//, '').split('/');
      return {
        file: this.#locate(segments),
        url: `${this.basePath}/${segments.map(encodeComponent).join('/')}`,
      };
    });
    const hash = file && this.#fingerprintOf(file, this.recheckAfter)?.hash;
    if (hash) return `${url}?v=${hash}`;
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

  /** The answer from memory, if this request can have it. One that names the file's hash needs no look at the disk. */
  recall(path: string, request: ServerRequest): HttpResponse | undefined {
    const file = this.#served.get(path);
    if (!file || isConditional(request)) return undefined;
    const query = request.getQueryString();
    const recent = this.#fingerprintOf(file, this.recheckAfter);
    if (recent && query === `v=${recent.hash}`) return this.#lasting.get(file, recent.stamp);
    const now = this.#fingerprintOf(file, 0);
    return now && (this.#isLasting(file, query) ? this.#lasting : this.#passing).get(file, now.stamp);
  }

  /** The answer from the disk. A small file's is kept for the next request. */
  async respond(path: string, file: string, request: ServerRequest): Promise<HttpResponse> {
    const isLasting = this.#isLasting(file, request.getQueryString());
    const stampNow = (): string | undefined => stampOf(statsOf(file));
    const stamp = stampNow();
    const response = await serveFile(request, HttpResponse.file(file, isLasting ? { headers: FOREVER } : {}));
    if (!stamp || isConditional(request) || !KeptFiles.takes(response)) return response;
    kept(this.#served, path, () => file);
    await (isLasting ? this.#lasting : this.#passing).keep(file, stamp, response, stampNow);
    return response;
  }

  /** Only a URL with the file's current hash may be cached for good. A built file has that in its name. */
  #isLasting(file: string, query: string): boolean {
    return (
      (query.startsWith('v=') && query === `v=${this.#fingerprintOf(file, 0)?.hash}`) || this.#isBuilt(file)
    );
  }

  /** Without the manifest, a folder of that name is the app's own. */
  #isBuilt(file: string): boolean {
    return file.startsWith(join(this.directory!, BUILD_FOLDER, '/')) && this.#hashOfManifest() !== undefined;
  }

  #hashOfManifest(): string | undefined {
    return this.directory && this.#fingerprintOf(join(this.directory, MANIFEST), this.recheckAfter)?.hash;
  }

  #locate(segments: string[]): string | undefined {
    const isServable = (segment: string, at: number): boolean =>
      /^[^./\\:][^/\\:]*$/.test(segment) || (at === 0 && segment === '.well-known');
    return this.directory && segments.every(isServable) ? join(this.directory, ...segments) : undefined;
  }

  #fingerprintOf(file: string, maxAge: number): Fingerprint | undefined {
    const known = this.#fingerprints.get(file);
    const now = Date.now();
    if (known && now - known.checkedAt < maxAge) return known;

    const stats = statsOf(file);
    const stamp = stampOf(stats);
    if (!stats || !stamp) return void this.#fingerprints.delete(file);
    // Reading a video would hold up every request, so a large file goes by its size and time.
    const digest = (): string =>
      createHash('sha256')
        .update(stats.size > LARGEST_HASHED ? `${stats.size}-${stats.mtimeMs}` : readFileSync(file))
        .digest('hex')
        .slice(0, 12);
    const hash = known?.stamp === stamp ? known.hash : digest();
    const fingerprint = { hash, stamp, checkedAt: now };
    this.#fingerprints.set(file, fingerprint);
    return fingerprint;
  }
}

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    return ifMissing(error);
  }
}

/** A build may give each version of a file the same time of modification, but cannot set `ctime`. */
function stampOf(stats: Stats | undefined): string | undefined {
  return stats?.isFile() ? `${stats.ino}-${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}` : undefined;
}
