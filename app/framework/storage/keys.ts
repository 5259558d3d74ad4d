import { PlinthError } from '../plinth-error.js';

// Only the last name has a dot, so no key is both a file and a folder, which a bucket allows and a disk does not.
const KEY = /^(?:[\w-]+\/)+[\w-]+(?:\.[\w-]+)+$/;
const LONGEST = 255;

/** Whether `key` has only what means the same in a path and in a URL. */
export function isWellFormed(key: string): boolean {
  return typeof key === 'string' && key.length <= LONGEST && KEY.test(key);
}

export function isInside(folders: readonly string[], key: string): boolean {
  return typeof key === 'string' && folders.some((folder) => key.startsWith(`${folder}/`));
}

export function assertKey(folders: readonly string[], key: string): void {
  if (isWellFormed(key) && isInside(folders, key)) return;
  const rule = isWellFormed(key)
    ? `It must start with one of the folders ${folders.join(', ')}. Name others in provideStorage({ folders }).`
    : `Write it as uploads/2030/report.pdf: folders, a name and an extension, in up to ${LONGEST} of A-Z a-z 0-9 _ -.`;
  throw new PlinthError(
    'E_INVALID_KEY',
    `${JSON.stringify(key)?.slice(0, 300)} is not a storage key. ${rule}`,
  );
}

export function assertFolders(folders: readonly string[]): void {
  if (folders.length > 0 && folders.every((folder) => isWellFormed(`${folder}/name.txt`))) return;
  throw new PlinthError(
    'E_INVALID_OPTION',
    `The storage's folders must be names such as "uploads", of A-Z a-z 0-9 _ -, not ${JSON.stringify(folders)}.`,
  );
}
