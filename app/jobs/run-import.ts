import { ConflictError, Logger, ServiceUnavailableError } from 'plinth-mvc';
import { Translations, type Translator } from 'plinth-mvc/i18n';
import { Job, type JobContext } from 'plinth-mvc/jobs';
import { readRecords, XmlError } from 'plinth-mvc/xml';
import { z } from 'zod';
import { ImportModel, type Import } from '../models/import-model.js';
import { importMapping } from '../schemas/import.js';
import { ImportFiles } from '../services/import-files.js';
import { ImportProgress } from '../services/import-progress.js';
import { ImportRun } from '../services/import-run.js';

/** The report is stored as text, so it stays in this language. */
const payload = z.object({ id: z.int(), mapping: importMapping, language: z.string() });
type Payload = z.output<typeof payload>;

/** Turns an import's file into articles. After a crash or an outage, it goes on behind the last batch that it saved. */
@Job('run-import', { payload, queue: 'imports', timeout: 60 * 60 })
export class RunImport {
  constructor(
    private readonly imports: ImportModel,
    private readonly files: ImportFiles,
    private readonly progress: ImportProgress,
    private readonly translations: Translations,
    private readonly logger: Logger,
  ) {}

  async handle(input: Payload, context: JobContext): Promise<void> {
    const job = await this.imports.find(input.id);
    if (job?.status === 'running') await this.read(job, input, context);
    await this.files.remove(input.id);
  }

  private async read(
    job: Import,
    { mapping, language }: Payload,
    { signal, isLastAttempt }: JobContext,
  ): Promise<void> {
    const translator = this.translations.for({ language });
    const run = new ImportRun(job, mapping, this.progress, translator);
    try {
      const records = readRecords(await this.files.open(job.id), {
        record: mapping.record,
        entry: mapping.entry,
        recover: mapping.recover,
        onRepair: (repair) => run.repairs.add(repair),
        signal,
        onProgress: ({ bytesRead, totalBytes }) =>
          (run.percent = Math.floor((100 * bytesRead) / totalBytes!)),
      });
      for await (const record of records) await run.add(record);
      await run.save({ status: 'done', failure: null });
    } catch (err) {
      const mayPass = err instanceof ServiceUnavailableError && !isLastAttempt;
      if (mayPass || signal.aborted || err instanceof ConflictError) throw err;
      if (!(err instanceof XmlError)) this.logger.error({ err, importId: job.id }, 'An import failed');
      await run.save({ status: 'failed', failure: forVisitor(err, translator) });
    }
  }
}

/** The reader's advice names options of its own, where the page has a box to tick. */
function forVisitor(error: unknown, { t }: Translator): string {
  if (!(error instanceof XmlError)) return t('imports.errors.interrupted');
  const fault = error.message.replace(/(?<=\.) [^.]*"\w+" option.*/, '');
  return error.message.includes('"recover" option') ? t('imports.errors.recoverable', { fault }) : fault;
}
