import { Job } from 'plinth-mvc/jobs';
import { ImportModel } from '../models/import-model.js';
import { ImportFiles } from '../services/import-files.js';

const DAY = 24 * 60 * 60 * 1000;

/** Removes the imports that have not moved for a day, with their files. Their articles stay, as do finished reports. */
@Job('clean-up-imports')
export class CleanUpImports {
  constructor(
    private readonly imports: ImportModel,
    private readonly files: ImportFiles,
  ) {}

  async handle(): Promise<void> {
    for (const { id } of await this.imports.unfinishedSince(new Date(Date.now() - DAY))) {
      // The file goes first, so that an attempt which fails between the two finds the row again.
      await this.files.remove(id);
      await this.imports.delete(id);
    }
  }
}
