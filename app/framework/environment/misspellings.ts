// Shorter names are too often alike by chance, as HOME and HOST are.
const SHORTEST = 8;
const MOST_WRONG = 2;

/** Warns of each variable that is set and unread, while one of nearly its name is read and not set. */
export function warnOfMisspellings(set: readonly string[], read: ReadonlySet<string>): void {
  const unset = [...read].filter((name) => name.length >= SHORTEST && !set.includes(name));
  for (const name of set.filter((each) => !read.has(each))) {
    const meant = unset.find((known) => isNear(name.toUpperCase(), known.toUpperCase()));
    if (meant) process.emitWarning(`${name} is set, but the app reads ${meant}.`, { code: 'E_INVALID_ENV' });
  }
}

function isNear(one: string, other: string): boolean {
  const shorter = Math.min(one.length, other.length);
  let [start, end] = [0, 0];
  while (start < shorter && one[start] === other[start]) start++;
  while (start + end < shorter && one.at(-1 - end) === other.at(-1 - end)) end++;
  return Math.max(one.length, other.length) - start - end <= MOST_WRONG;
}
