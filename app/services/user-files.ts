import { injectable } from 'plinth-mvc';
import { ArticleModel } from '../models/article-model.js';
import { ImportModel } from '../models/import-model.js';
import { coverKey } from './article-editor.js';
import { importKey } from './import-files.js';

/** The stored files that go when an account is deleted. */
@injectable()
export class UserFiles {
  constructor(
    private readonly articles: ArticleModel,
    private readonly imports: ImportModel,
  ) {}

  /** Gives their keys, and takes them out of the rows that will stay. */
  async release(userId: number): Promise<string[]> {
    const covered = await this.articles.coveredBy(userId);
    for (const { id } of covered) await this.articles.update(id, { cover: null });
    const imports = await this.imports.allOf(userId);
    return [...covered.map(({ cover }) => coverKey(cover!)), ...imports.map(({ id }) => importKey(id))];
  }
}
