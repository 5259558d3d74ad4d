import type { XmlRepair } from 'plinth-mvc/xml';
import type { Import } from '../models/import-model.js';

const MOST_LISTED = 20;

/** Counts a file's repairs and keeps the first. Losses have room of their own, so that no flood hides them. */
export class ImportRepairs {
  count = 0;
  readonly listed: Import['repairs'] = [];

  add({ message, lost }: XmlRepair): void {
    this.count++;
    if (this.listed.filter((repair) => repair.lost === lost).length < MOST_LISTED)
      this.listed.push({ message, lost });
  }
}
