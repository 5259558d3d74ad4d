import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The running copy of Plinth, which holds the example application too. */
export const PLINTH_ROOT = dirname(createRequire(import.meta.url).resolve('plinth-mvc/package.json'));

/** The built file of a program that runs in a process of its own, by its path in `cli/`. */
export function programAt(name: string): string {
  return join(PLINTH_ROOT, `dist/app/framework/cli/${name}.js`);
}

export function readFromPlinth(path: string): string {
  return readFileSync(join(PLINTH_ROOT, path), 'utf8').replaceAll('\r\n', '\n');
}
