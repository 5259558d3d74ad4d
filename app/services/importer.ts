import { injectable, type UploadedFile } from 'plinth-mvc';
import { Translator } from 'plinth-mvc/i18n';
import { Jobs } from 'plinth-mvc/jobs';
import { RunImport } from '../jobs/run-import.js';
import { ImportModel, type Import } from '../models/import-model.js';
import type { ImportMapping } from '../schemas/import.js';
import { ImportFiles } from './import-files.js';

/** Takes a visitor's import from its upload to the queue. */
@injectable()
export class Importer {
  constructor(
    private readonly imports: ImportModel,
    private readonly files: ImportFiles,
    private readonly jobs: Jobs,
    private readonly translator: Translator,
  ) {}

  async receive(file: UploadedFile, userId: number): Promise<Import> {
    await this.files.check(file);
    const job = await this.imports.create({ userId, filename: file.getClientFilename() || 'upload' });
    await this.files.put(job.id, file).catch(async (error: unknown) => {
      await this.imports.delete(job.id);
      throw error;
    });
    return job;
  }

  async start({ id }: Import, mapping: ImportMapping): Promise<void> {
    await this.files.checkMapping(id, mapping);
    const { language } = this.translator;
    await this.imports.transaction(async () => {
      if (await this.imports.claim(id)) await this.jobs.dispatch(RunImport, { id, mapping, language });
    });
  }

  /** A process that is killed during an upload cannot say so. Its import shows that by lacking a file. */
  async current(job: Import): Promise<Import> {
    if (job.status !== 'waiting' || (await this.files.has(job.id))) return job;
    return { ...job, status: 'failed', failure: this.translator.t('imports.errors.noFile') };
  }
}
