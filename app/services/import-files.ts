import { injectable, PlinthError, ValidationError, type MessageBody, type UploadedFile } from 'plinth-mvc';
import { messageKey, type Translator } from 'plinth-mvc/i18n';
import { Storage } from 'plinth-mvc/storage';
import { discoverFields, XmlError, type DiscoverOptions, type Discovery } from 'plinth-mvc/xml';
import type { ImportMapping, RecordChoice } from '../schemas/import.js';
import { ImportRepairs } from './import-repairs.js';

const TIME_TO_LOOK = 10_000;
/** Enough for a check, which needs no list of every element. */
const GLANCE = 512 * 1024;
const NO_SUCH_RECORDS = messageKey('imports.errors.noSuchRecords');

/** What a file holds, and what an import would have to repair in it. */
export interface Preview extends Discovery {
  entry: string | undefined;
  repairs: ImportRepairs;
  /** Why this is not what was chosen. */
  refusal?: string;
}

export const importKey = (id: number): string => `imports/${id}.upload`;

/** Uploaded XML files that wait for their import. */
@injectable()
export class ImportFiles {
  constructor(private readonly storage: Storage) {}

  put(id: number, file: UploadedFile): Promise<void> {
    return this.storage.put(importKey(id), file);
  }

  open(id: number): Promise<MessageBody> {
    return this.storage.read(importKey(id));
  }

  async has(id: number): Promise<boolean> {
    return (await this.storage.stat(importKey(id))) !== undefined;
  }

  /** Throws a `ValidationError` for a file in which no records can be found. */
  async check(file: UploadedFile): Promise<void> {
    const { fields, partial } = await this.discover(file, { surveySize: GLANCE });
    if (fields.length === 0 && !(partial && (await this.discover(file)).fields.length > 0))
      throw new ValidationError({ file: messageKey('imports.errors.noFields') });
  }

  /** Throws a `ValidationError` for a mapping that would skip every record, since a file is imported only once. */
  async checkMapping(id: number, mapping: ImportMapping): Promise<void> {
    const { fields } = await this.chosen(await this.open(id), mapping, GLANCE);
    for (const name of ['title', 'body'] as const) {
      if (!fields.some(({ path }) => path === mapping[name]))
        throw new ValidationError({ [name]: messageKey('imports.errors.noSuchField') });
    }
  }

  /** The fields of the chosen element and entry if the file has them, else of the likeliest. */
  async fieldsOf(id: number, choice: RecordChoice, translator: Translator): Promise<Preview> {
    const file = await this.open(id);
    try {
      return await this.chosen(file, choice);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      return { ...(await this.discover(file)), refusal: translator.messagesOf(error)[0]!.message };
    }
  }

  remove(id: number): Promise<void> {
    return this.storage.delete(importKey(id));
  }

  private async chosen(
    file: MessageBody,
    { record, entry }: RecordChoice,
    surveySize?: number,
  ): Promise<Preview> {
    let found = await this.discover(file, { record, entry, surveySize });
    if (found.sampled === 0 && found.partial)
      found = await this.discover(file, { record, entry, surveySize: Infinity });
    if (found.sampled === 0) throw new ValidationError({ record: NO_SUCH_RECORDS });
    return found;
  }

  private async discover(
    source: MessageBody | UploadedFile,
    options: DiscoverOptions = {},
  ): Promise<Preview> {
    const signal = AbortSignal.timeout(TIME_TO_LOOK);
    const repairs = new ImportRepairs();
    try {
      const found = await discoverFields(source, {
        ...options,
        signal,
        recover: true,
        onRepair: (repair) => repairs.add(repair),
      });
      return { ...found, entry: options.entry, repairs };
    } catch (error) {
      if (signal.aborted) throw new ValidationError({ file: messageKey('imports.errors.noneAtStart') });
      if (error instanceof PlinthError && error.code === 'E_INVALID_OPTION')
        throw new ValidationError({ record: NO_SUCH_RECORDS });
      throw error instanceof XmlError ? new ValidationError({ file: error.message }) : error;
    }
  }
}
