import { validate, ValidationError } from 'plinth-mvc';
import type { Translator } from 'plinth-mvc/i18n';
import { mapRecord, type XmlObject } from 'plinth-mvc/xml';
import type { Import } from '../models/import-model.js';
import { articleInput } from '../schemas/article.js';
import type { ImportMapping } from '../schemas/import.js';
import type { ImportProgress, NewArticle } from './import-progress.js';
import { ImportRepairs } from './import-repairs.js';

const BATCH_SIZE = 200;
// Indexing text takes time, and on SQLite other requests wait for each batch.
const BATCH_CHARACTERS = 200_000;
const MOST_LISTED = 20;
const articleText = articleInput.pick({ title: true, body: true });

/** One attempt at an import. It turns records into articles, and saves them in batches with its progress. */
export class ImportRun {
  percent: number;
  readonly repairs = new ImportRepairs();
  private seen = 0;
  private readonly reasons: Import['reasons'];
  private characters = 0;
  private batch: NewArticle[] = [];

  constructor(
    private saved: Import,
    private readonly mapping: ImportMapping,
    private readonly progress: ImportProgress,
    private readonly translator: Translator,
  ) {
    this.percent = saved.percent;
    this.reasons = structuredClone(saved.reasons);
  }

  async add(record: XmlObject): Promise<void> {
    // An earlier attempt has saved these.
    if (++this.seen <= this.saved.imported + this.saved.skipped) return;
    const { title, paragraphs } = mapRecord(record, {
      title: this.mapping.title,
      paragraphs: [this.mapping.body],
    });
    try {
      const text = await validate(articleText, { title, body: paragraphs.join('\n\n') || undefined });
      this.batch.push({ ...text, authorId: this.saved.userId });
      this.characters += text.body.length;
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const problems = this.translator.messagesOf(error).map(({ message }) => message);
      this.skip(problems.join(' '));
    }
    if (this.seen % BATCH_SIZE === 0 || this.characters >= BATCH_CHARACTERS) await this.save();
  }

  /** A batch is tried once. */
  async save(outcome?: Pick<Import, 'status' | 'failure'>): Promise<void> {
    const { batch, percent, reasons } = this;
    const { count: repaired, listed: repairs } = this.repairs;
    const skipped = reasons.reduce((sum, { count }) => sum + count, 0);
    const imported = this.saved.imported + batch.length;
    this.batch = [];
    this.characters = 0;
    const changes = { percent, imported, skipped, reasons, repaired, repairs, ...outcome };
    this.saved = await this.progress.save(this.saved, changes, batch);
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
