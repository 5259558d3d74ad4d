import { Logger, singleton, validate, ValidationError } from 'plinth-mvc';
import { mapRecord, readRecords, XmlError, type ReadProgress } from 'plinth-mvc/xml';
import { ArticleModel } from '../models/article-model.js';
import { ImportModel, type Import } from '../models/import-model.js';
import { articleInput } from '../schemas/article.js';
import type { ImportMapping } from '../schemas/import.js';
import { ImportFiles } from './import-files.js';

const BATCH_SIZE = 200;
const LONGEST_RUN = 60 * 60 * 1000;
const INTERRUPTED = 'The import was interrupted. What it had imported has been kept.';
const articleText = articleInput.pick({ title: true, body: true });

/** Turns a file's records into articles, in the background. Its progress is in the database, for any instance. */
@singleton()
export class Importer {
  private readonly running = new Map<Promise<unknown>, AbortController>();

  constructor(
    private readonly imports: ImportModel,
    private readonly articles: ArticleModel,
    private readonly files: ImportFiles,
    private readonly logger: Logger,
  ) {}

  async start(job: Import, mapping: ImportMapping): Promise<void> {
    if (!(await this.imports.claim(job.id))) return;
    const stop = new AbortController();
    const deadline = setTimeout(() => stop.abort(), LONGEST_RUN);
    const run = this.run(job, mapping, stop.signal)
      .catch((error: unknown) => this.logger.error({ err: error, importId: job.id }, 'An import failed'))
      .finally(() => {
        clearTimeout(deadline);
        this.running.delete(run);
      });
    this.running.set(run, stop);
  }

  /** A process that is killed cannot say so. Its imports show that by having outlived their deadline. */
  current(job: Import): Import {
    const isLost = job.status === 'running' && Date.now() - Date.parse(job.updatedAt) > LONGEST_RUN;
    return isLost ? { ...job, status: 'failed', failure: INTERRUPTED } : job;
  }

  async dispose(): Promise<void> {
    for (const stop of this.running.values()) stop.abort();
    await Promise.all(this.running.keys());
  }

  private async run(
    { id, userId }: Import,
    { record, ...fields }: ImportMapping,
    signal: AbortSignal,
  ): Promise<void> {
    const tally = { percent: 0, imported: 0, skipped: 0, reasons: [] as Import['reasons'] };
    const batch: { title: string; body: string }[] = [];
    const onProgress = ({ bytesRead, totalBytes }: ReadProgress): void => {
      tally.percent = Math.floor((100 * bytesRead) / totalBytes!);
    };
    // The articles and their count are saved together, so the count is always true.
    const save = (outcome?: Pick<Import, 'status' | 'failure'>): Promise<unknown> =>
      this.imports.transaction(async () => {
        await this.articles.createMany(batch.map((text) => ({ ...text, authorId: userId })));
        await this.imports.update(id, { ...tally, ...outcome, imported: tally.imported + batch.length });
        tally.imported += batch.splice(0).length;
      });

    try {
      let number = 0;
      for await (const item of readRecords(this.files.pathOf(id), { record, signal, onProgress })) {
        number++;
        try {
          batch.push(await validate(articleText, mapRecord(item, fields)));
        } catch (error) {
          if (!(error instanceof ValidationError)) throw error;
          tally.skipped++;
          noteReason(tally.reasons, error.message, number);
        }
        if (number % BATCH_SIZE === 0) await save();
      }
      await save({ status: 'done', failure: null });
    } catch (error) {
      const isExpected = error instanceof XmlError || signal.aborted;
      if (!isExpected) batch.length = 0;
      await save({ status: 'failed', failure: error instanceof XmlError ? error.message : INTERRUPTED });
      if (!isExpected) throw error;
    } finally {
      await this.files.remove(id);
    }
  }
}

function noteReason(reasons: Import['reasons'], reason: string, record: number): void {
  const known = reasons.find((entry) => entry.reason === reason);
  if (!known) return void reasons.push({ reason, count: 1, records: [record] });
  if (++known.count <= 20) known.records.push(record);
}
