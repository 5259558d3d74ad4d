import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ValidationError, type UploadedFile } from 'plinth-mvc';
import { discoverFields, XmlError, type Discovery } from 'plinth-mvc/xml';
import type { ImportMapping } from '../schemas/import.js';

const TIME_TO_LOOK = 10_000;

/** Uploaded XML files that wait for their import, in a folder that all instances of the app must share. */
export class ImportFiles {
  constructor(private readonly directory: string) {}

  pathOf(id: number): string {
    return join(this.directory, `${id}.upload`);
  }

  /** Throws a `ValidationError` for a file in which no records can be found. */
  async check(file: UploadedFile): Promise<void> {
    const { fields } = await this.discover(file);
    if (fields.length === 0) throw new ValidationError({ file: 'The file has no records with fields.' });
  }

  /** Throws a `ValidationError` for a mapping that would skip every record, since a file is imported only once. */
  async checkMapping(id: number, mapping: ImportMapping): Promise<void> {
    const { record, fields } = await this.fieldsOf(id, mapping.record);
    if (record !== mapping.record) throw new ValidationError({ record: 'The file has no such records.' });
    for (const name of ['title', 'body'] as const) {
      if (!fields.some(({ path }) => path === mapping[name]))
        throw new ValidationError({ [name]: 'The records have no such field.' });
    }
  }

  /** The fields of the chosen element, if that is one of the file's candidates, else of the likeliest. */
  async fieldsOf(id: number, chosen?: string): Promise<Discovery> {
    const likeliest = await this.discover(this.pathOf(id));
    const isOther =
      chosen !== undefined && chosen !== likeliest.record && likeliest.candidates.includes(chosen);
    return isOther ? this.discover(this.pathOf(id), chosen) : likeliest;
  }

  remove(id: number): Promise<void> {
    return rm(this.pathOf(id), { force: true });
  }

  private async discover(source: string | UploadedFile, record?: string): Promise<Discovery> {
    const signal = AbortSignal.timeout(TIME_TO_LOOK);
    try {
      return await discoverFields(source, { record, signal });
    } catch (error) {
      if (signal.aborted)
        throw new ValidationError({ file: 'No records turned up at the start of the file.' });
      throw error instanceof XmlError ? new ValidationError({ file: error.message }) : error;
    }
  }
}
