import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BUILD_FAILURE, BUILD_FOLDER, usesAssets, VITE_CONFIG } from '../../asset-paths.js';
import { pathsIn, stampOf } from '../../files.js';
import { messageOf } from '../../plinth-error.js';
import { runVite } from '../../vite/build-assets.js';

/** Builds the assets afresh after each save. Unlike Vite's watcher, that also finds a new entry, view or package. */
export class AssetBuilder {
  #built: string | undefined;

  /** Gives whether anything had been saved. A failure goes to the terminal, and to the app to show. */
  async update(): Promise<boolean> {
    const stamp = usesAssets() ? sourceStamp() : '';
    if (stamp === this.#built) return false;
    this.#built = stamp;
    try {
      if (stamp) await runVite('--sourcemap');
      rmSync(BUILD_FAILURE, { force: true });
    } catch (error) {
      console.error(messageOf(error));
      mkdirSync(dirname(BUILD_FAILURE), { recursive: true });
      writeFileSync(BUILD_FAILURE, messageOf(error));
    }
    return true;
  }
}

/** An asset may import from any of these folders, and Tailwind reads the views. npm notes each install in the last file. */
function sourceStamp(): string {
  const output = join('public', BUILD_FOLDER, '/');
  const sources = ['app', 'config', 'views', 'public'].flatMap((folder) => pathsIn(folder));
  return stampOf([
    ...sources.filter((path) => !path.startsWith(output)),
    VITE_CONFIG,
    '.env',
    'node_modules/.package-lock.json',
  ]);
}
