import { phrase, type Phrase } from '../../wording/wording.js';

const UNITS = ['bytes', 'KiB', 'MiB', 'GiB'] as const;

/** A size, in the largest unit that holds it exactly. */
export function sizePhrase(bytes: number): Phrase {
  const power = ([3, 2, 1] as const).find((each) => bytes > 0 && bytes % 1024 ** each === 0) ?? 0;
  return phrase(`size.${UNITS[power]}`, { count: bytes / 1024 ** power });
}

/** `a, b, c`: names of which one is to be picked, so `formats.list()` and its "and" would mislead. */
export function choicesPhrase([head = '', ...rest]: readonly string[]): Phrase {
  return (wording) => rest.reduce((first, second) => wording.say('list.choices', { first, second }), head);
}
