import { ConflictError, injectable } from 'plinth-mvc';
import { Live } from 'plinth-mvc/live';
import { ArticleModel } from '../models/article-model.js';
import { ImportModel, type Import } from '../models/import-model.js';

export type NewArticle = { title: string; body: string; authorId: number };

/** Saves how far an import has got, and tells the pages that show it. */
@injectable()
export class ImportProgress {
  constructor(
    private readonly imports: ImportModel,
    private readonly articles: ArticleModel,
    private readonly live: Live,
  ) {}

  /** The articles and their count are saved together, so the count is always true. */
  save(before: Import, changes: Partial<Import>, batch: NewArticle[]): Promise<Import> {
    return this.imports.transaction(async () => {
      const after = await this.imports.advance(before, changes);
      if (!after) throw new ConflictError('The import has been removed, or another worker has it.');
      await this.articles.createMany(batch);
      const { status, percent } = after;
      if (status !== before.status || percent !== before.percent)
        await this.live.publish(channelOf(before), { status, percent });
      return after;
    });
  }
}

export function channelOf({ id }: Pick<Import, 'id'>): string {
  return `imports/${id}`;
}
