import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type * as Prettier from 'prettier';
import { messageOf, PlinthError } from '../../plinth-error.js';

/** Formats with the app's own prettier, if it has one. An edited file that it had not formatted keeps its layout. */
export async function formatAsApp(path: string, text: string, before?: string): Promise<string> {
  const prettier = findPrettier();
  if (!prettier || !(await prettier.getFileInfo(path)).inferredParser) return text;
  const options = { ...(await prettier.resolveConfig(path, { editorconfig: true })), filepath: path };
  if (before !== undefined && !(await prettier.check(before, options).catch(() => false))) return text;
  try {
    // A chain of calls can take a second pass to settle.
    return await prettier.format(await prettier.format(text, options), options);
  } catch (cause) {
    const problem = messageOf(cause).split('\n')[0];
    throw new PlinthError('E_INVALID_TEMPLATE', `${path} would not be valid: ${problem}`, { cause });
  }
}

function findPrettier(): typeof Prettier | undefined {
  try {
    return createRequire(resolve('package.json'))('prettier') as typeof Prettier;
  } catch {
    return undefined;
  }
}
