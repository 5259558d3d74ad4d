import { validate, ValidationError } from 'plinth-mvc';
import type { Translator } from 'plinth-mvc/i18n';
import { mapRecord, type XmlObject } from 'plinth-mvc/xml';
import type { ArticleModel } from '../models/article-model.js';
import type { Import, ImportModel } from '../models/import-model.js';
import { articleInput } from '../schemas/article.js';
import type { ImportMapping } from '../schemas/import.js';
import { ImportRepairs } from './import-repairs.js';

const BATCH_SIZE = 200;
// Indexing text takes time, and on SQLite other requests wait for each batch.
const BATCH_CHARACTERS = 200_000;
const MOST_LISTED = 20;
const articleText = articleInput.pick({ title: true, body: true });

/** One import under way. It turns records into articles, and saves them in batches with its progress. */
export class ImportRun {
  percent = 0;
  readonly repairs = new ImportRepairs();
  private seen = 0;
  private imported = 0;
  private readonly reasons: Import['reasons'] = [];
  private characters = 0;
  private batch: { title: string; body: string; authorId: number }[] = [];

  constructor(
    private readonly job: Import,
    private readonly mapping: ImportMapping,
    private readonly imports: ImportModel,
    private readonly articles: ArticleModel,
    private readonly translator: Translator,
  ) {}

  async add(record: XmlObject): Promise<void> {
    this.seen++;
    const { title, paragraphs } = mapRecord(record, {
      title: this.mapping.title,
      paragraphs: [this.mapping.body],
    });
    try {
      const text = await validate(articleText, { title, body: paragraphs.join('\n\n') || undefined });
      this.batch.push({ ...text, authorId: this.job.userId });
      this.characters += text.body.length;
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const problems = this.translator.messagesOf(error).map(({ message }) => message);
      this.skip(problems.join(' '));
    }
    if (this.seen % BATCH_SIZE === 0 || this.characters >= BATCH_CHARACTERS) await this.save();
  }

  /** The articles and their count are saved together, so the count is always true. A batch is tried once. */
  async save(outcome?: Pick<Import, 'status' | 'failure'>): Promise<void> {
    const { batch, percent, reasons } = this;
    const { count: repaired, listed: repairs } = this.repairs;
    const skipped = reasons.reduce((sum, { count }) => sum + count, 0);
    const imported = this.imported + batch.length;
    this.batch = [];
    this.characters = 0;
    await this.imports.transaction(async () => {
      await this.articles.createMany(batch);
      await this.imports.update(this.job.id, {
        percent,
        imported,
        skipped,
        reasons,
        repaired,
        repairs,
        ...outcome,
      });
    });
    this.imported = imported;
  }

  private skip(reason: string): void {
    let entry = this.reasons.find((known) => known.reason === reason);
    if (!entry) {
      entry = { reason, count: 0, records: [] };
      this.reasons.push(entry);
    }
    entry.count++;
    if (entry.count <= MOST_LISTED) entry.records.push(this.seen);
  }
}
