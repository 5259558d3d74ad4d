import type { Phrase } from '../wording/wording.js';

/** Stands in for what was typed and cannot be taken for one value. No schema accepts it, not even one that coerces. */
export class Unreadable {
  constructor(readonly problem: (label: Phrase) => Phrase) {}
}
