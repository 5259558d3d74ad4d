import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';

/** The files below a folder, by their path within it with `/`. Hidden ones are left out, and so is a missing folder. */
export function filesIn(folder: string, extension = ''): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => path.endsWith(extension) && !/(?:^|\/)\./.test(path))
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .toSorted();
}

/** Text that changes when one of these files does. Unlike a watcher, it works with any editor and file system. */
export function stampOf(files: readonly string[]): string {
  return files.map((file) => `${file}@${statSync(file, { throwIfNoEntry: false })?.ctimeMs}`).join('\n');
}

export function pathsIn(folder: string | undefined, extension?: string): string[] {
  return folder === undefined ? [] : filesIn(folder, extension).map((path) => join(folder, path));
}

/** A file of a package, if the app in the working directory has that installed. */
export function findInstalled(name: string, file: string): string | undefined {
  try {
    return join(dirname(createRequire(resolve('package.json')).resolve(`${name}/package.json`)), file);
  } catch {
    return undefined;
  }
}
