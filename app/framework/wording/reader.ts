import type { Wording } from './wording.js';

/** What somebody has chosen. A value that is missing, or that the app does not know, counts as no choice. */
export interface Preferences {
  language?: string | null | undefined;
  /** An IANA name, such as `Europe/Berlin`. */
  timeZone?: string | null | undefined;
}

/** Whoever a request's answer is for, in an app that has catalogues. */
export interface Reader {
  readonly wording: Wording;
  /** The language, if it was chosen and not only taken from the browser. */
  readonly choice: string | undefined;
  prefer(preferences: Preferences): void;
}
