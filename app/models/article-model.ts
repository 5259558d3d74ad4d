import { injectable } from 'plinth-mvc';
import { belongsTo, Model, type Generated, type Page, type PageRequest, type Row } from 'plinth-mvc/database';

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
export type AuthoredArticle = Article & { author: { id: number; name: string } | null };

const NEWEST_FIRST = { orderBy: '-createdAt', with: { author: true } } as const;

@injectable()
export class ArticleModel extends Model<'articles'> {
  protected readonly table = 'articles';
  protected override readonly timestamps = true;
  protected override readonly versionColumn = 'version';
  readonly relations = { author: belongsTo('users', 'authorId', ['id', 'name']) };

  newest(limit: number): Promise<AuthoredArticle[]> {
    return this.all({ ...NEWEST_FIRST, limit });
  }

  latest(page: PageRequest): Promise<Page<AuthoredArticle>> {
    return this.page(page, NEWEST_FIRST);
  }

  search(text: string, page: PageRequest): Promise<Page<AuthoredArticle>> {
    return this.page(page, { ...NEWEST_FIRST, where: this.contains(['title', 'body'], text) });
  }

  coveredBy(authorId: number): Promise<Pick<Article, 'id' | 'cover'>[]> {
    return this.query()
      .select(['id', 'cover'])
      .where('authorId', '=', authorId)
      .where('cover', 'is not', null)
      .execute();
  }
}
