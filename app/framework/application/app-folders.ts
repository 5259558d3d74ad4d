import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { PlinthError } from '../plinth-error.js';
import type { AppOptions } from './app-options.js';

export type AppFolders = Record<'viewsDir' | 'publicDir' | 'tempDir', string | undefined>;

/** A folder that an option names must exist. A default one may be missing. */
export function appFolders(options: AppOptions): AppFolders {
  const find = (option: keyof AppFolders, fallback?: string): string | undefined => {
    const path = options[option] ?? fallback;
    if (path !== undefined && statSync(path, { throwIfNoEntry: false })?.isDirectory()) return resolve(path);
    if (options[option] === undefined) return undefined;
    throw new PlinthError(
      'E_INVALID_OPTION',
      `${option} is ${resolve(path!)}, which is not a folder. Create it, or fix the path.`,
    );
  };
  return {
    viewsDir: find('viewsDir', 'views'),
    publicDir: find('publicDir', 'public'),
    tempDir: find('tempDir'),
  };
}
