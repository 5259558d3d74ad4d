import { setTimeout as pause } from 'node:timers/promises';
import { Logger, ServiceUnavailableError, singleton } from 'plinth-mvc';
import type { Translator } from 'plinth-mvc/i18n';
import { readRecords, XmlError } from 'plinth-mvc/xml';
import { ArticleModel } from '../models/article-model.js';
import { ImportModel, type Import } from '../models/import-model.js';
import type { ImportMapping } from '../schemas/import.js';
import { ImportFiles } from './import-files.js';
import { ImportRun } from './import-run.js';

const LONGEST_RUN = 60 * 60 * 1000;

/** Runs imports in the background. Their progress is in the database, for any instance. */
@singleton()
export class Importer {
  private readonly running = new Map<Promise<unknown>, AbortController>();

  constructor(
    private readonly imports: ImportModel,
    private readonly articles: ArticleModel,
    private readonly files: ImportFiles,
    private readonly logger: Logger,
  ) {}

  /** The report is stored as text, so it stays in the translator's language. */
  async start(job: Import, mapping: ImportMapping, translator: Translator): Promise<void> {
    if (!(await this.imports.claim(job.id))) return;
    const stop = new AbortController();
    const deadline = setTimeout(() => stop.abort(), LONGEST_RUN);
    const run = this.run(job, mapping, translator, stop.signal)
      .catch((error: unknown) => this.logger.error({ err: error, importId: job.id }, 'An import failed'))
      .finally(() => {
        clearTimeout(deadline);
        this.running.delete(run);
      });
    this.running.set(run, stop);
  }

  /** A process that is killed cannot say so. Its imports show that by lacking a file, or outliving their deadline. */
  current(job: Import, { t }: Translator): Import {
    if (job.status === 'waiting' && !this.files.has(job.id))
      return { ...job, status: 'failed', failure: t('imports.errors.noFile') };
    const isLost = job.status === 'running' && Date.now() - Date.parse(job.updatedAt) > LONGEST_RUN;
    return isLost ? { ...job, status: 'failed', failure: t('imports.errors.interrupted') } : job;
  }

  async dispose(): Promise<void> {
    for (const stop of this.running.values()) stop.abort();
    await Promise.all(this.running.keys());
  }

  private async run(
    job: Import,
    mapping: ImportMapping,
    translator: Translator,
    signal: AbortSignal,
  ): Promise<void> {
    const run = new ImportRun(job, mapping, this.imports, this.articles, translator);
    const records = readRecords(this.files.pathOf(job.id), {
      record: mapping.record,
      entry: mapping.entry,
      recover: mapping.recover,
      onRepair: (repair) => run.repairs.add(repair),
      signal,
      onProgress: ({ bytesRead, totalBytes }) => (run.percent = Math.floor((100 * bytesRead) / totalBytes!)),
    });
    try {
      for await (const record of records) await run.add(record);
      await run.save({ status: 'done', failure: null });
    } catch (error) {
      const isFaultOfFile = error instanceof XmlError;
      const failure = isFaultOfFile
        ? forVisitor(error, translator)
        : translator.t('imports.errors.interrupted');
      await this.fail(run, failure, signal);
      if (!isFaultOfFile && !signal.aborted) throw error;
    } finally {
      await this.files.remove(job.id);
    }
  }

  /** The database may be what has failed, so this waits for it to come back. */
  private async fail(run: ImportRun, failure: string, signal: AbortSignal): Promise<void> {
    for (;;) {
      try {
        return await run.save({ status: 'failed', failure });
      } catch (error) {
        if (!(error instanceof ServiceUnavailableError) || signal.aborted) throw error;
        await pause(1000);
      }
    }
  }
}

/** The reader's advice names options of its own, where the page has a box to tick. */
function forVisitor({ message }: XmlError, { t }: Translator): string {
  const fault = message.replace(/(?<=\.) [^.]*"\w+" option.*/, '');
  return message.includes('"recover" option') ? t('imports.errors.recoverable', { fault }) : fault;
}
