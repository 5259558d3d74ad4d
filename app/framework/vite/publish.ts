import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BUILD_FOLDER, MANIFEST } from '../asset-paths.js';
import { filesIn } from '../files.js';
import { PlinthError } from '../plinth-error.js';

const FOLDER = join('public', BUILD_FOLDER);
const MANIFEST_FILE = join('public', MANIFEST);

/** Puts a build in the last one's place, while a server may be reading it. A file that is the same stays untouched. */
export function publish(files: ReadonlyMap<string, Buffer>): void {
  const before = filesIn(FOLDER);
  if (!existsSync(MANIFEST_FILE) && before.some((name) => !files.has(name))) {
    throw new PlinthError(
      'E_EXISTS',
      `${FOLDER} holds files that no build made, and a build would delete them. Move them elsewhere.`,
    );
  }
  // No page may link to a file before it is there, so the manifest comes last.
  const isManifest = ([name]: [string, Buffer]): number => Number(join(FOLDER, name) === MANIFEST_FILE);
  for (const [name, content] of [...files].toSorted((a, b) => isManifest(a) - isManifest(b)))
    replace(join(FOLDER, name), content);
  for (const name of before) if (!files.has(name)) rmSync(join(FOLDER, name), { force: true });
}

/** A browser would keep half a file for good, so each appears whole. */
function replace(file: string, content: Buffer): void {
  if (existsSync(file) && content.equals(readFileSync(file))) return;
  const draft = join(dirname(file), `.draft-${process.pid}`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, content);
  renameSync(draft, file);
}
