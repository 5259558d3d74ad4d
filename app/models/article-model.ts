import { injectable } from 'plinth-mvc';
import {
  VersionedModel,
  type Generated,
  type Page,
  type PageRequest,
  type Row,
  type Select,
} from 'plinth-mvc/database';

declare module 'plinth-mvc/database' {
  interface Tables {
    articles: {
      id: Generated<number>;
      title: string;
      body: string;
      cover: string | null;
      authorId: number | null;
      version: Generated<number>;
      createdAt: Generated<string>;
      updatedAt: Generated<string>;
    };
  }
}

export type Article = Row<'articles'>;

@injectable()
export class ArticleModel extends VersionedModel<'articles'> {
  protected readonly table = 'articles';
  protected override readonly timestamps = true;

  newest(count: number): Promise<Article[]> {
    return this.newestFirst().limit(count).execute();
  }

  latest(page: PageRequest): Promise<Page<Article>> {
    return this.paginate(this.newestFirst(), page);
  }

  search(text: string, page: PageRequest): Promise<Page<Article>> {
    return this.paginate(this.newestFirst().where(this.contains(['title', 'body'], text)), page);
  }

  coveredBy(authorId: number): Promise<Pick<Article, 'id' | 'cover'>[]> {
    return this.query()
      .select(['id', 'cover'])
      .where('authorId', '=', authorId)
      .where('cover', 'is not', null)
      .execute();
  }

  /** The article as it is now. No other request can change it until the transaction ends. */
  lock(id: number): Promise<Article | undefined> {
    // A write that changes nothing locks the row on either database. SQLite has no `for update`.
    const unchanged = this.db.updateTable('articles').set((row) => ({ cover: row.ref('cover') }));
    return unchanged.where('id', '=', id).returningAll().executeTakeFirst();
  }

  private newestFirst(): Select<'articles'> {
    return this.query().selectAll().orderBy('createdAt', 'desc').orderBy('id', 'desc');
  }
}
