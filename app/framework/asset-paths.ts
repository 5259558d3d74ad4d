// Where `plinth add assets` has an app keep things, as seen from its folder.
import { existsSync, readFileSync } from 'node:fs';

export const ASSET_SOURCES = 'app/assets';
export const VITE_CONFIG = 'vite.config.ts';
/** Within `public/`. */
export const BUILD_FOLDER = 'build';
/** Within `public/`. A hidden file is never served. */
export const MANIFEST = `${BUILD_FOLDER}/.plinth-manifest.json`;
/** Under `plinth dev`, why the last build failed. */
export const BUILD_FAILURE = 'var/assets-failure.txt';

/** An app may have an `app/assets` or a Vite of its own, so only the use of Plinth's plugin counts. */
export function usesAssets(): boolean {
  return existsSync(VITE_CONFIG) && readFileSync(VITE_CONFIG, 'utf8').includes('plinth-mvc/vite');
}

/** Of the paths of an app's code, those that run on the server. */
export function serverCode(paths: string[]): string[] {
  if (!usesAssets()) return paths;
  return paths.filter((path) => !path.replaceAll('\\', '/').startsWith(`${ASSET_SOURCES}/`));
}
