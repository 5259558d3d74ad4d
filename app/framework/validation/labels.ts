import { load } from '../commonjs.js';
import type { Wording } from '../wording/wording.js';
import { wordsOf } from './name-words.js';

/** The catalogue's `labels.<name>`, or else the name in words. */
export function labelIn(wording: Wording, name: string): string {
  return wording.label(name) ?? labelOf(name);
}

/** `releasedAt` and `released_at` give `Released at`. `authorId` gives `Author`, and `tagIds` gives `Tags`. */
function labelOf(name: string): string {
  const words = wordsOf(name).trim();
  const named = words.replace(/ ids?$/, '');
  const label = words.endsWith(' ids') ? load('pluralize').plural(named) : named;
  return label.charAt(0).toUpperCase() + label.slice(1);
}
