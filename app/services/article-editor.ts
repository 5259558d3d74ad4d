import { injectable, Logger, NotFoundError, type ExpectedVersion } from 'plinth-mvc';
import { Auth, type Rule } from 'plinth-mvc/auth';
import { isOutcomeUnknown } from 'plinth-mvc/database';
import { Storage } from 'plinth-mvc/storage';
import { ArticleModel, type Article } from '../models/article-model.js';
import { COVER_RULES, type ArticleChanges, type ArticleInput } from '../schemas/article.js';

export const coverKey = (cover: string): string => `uploads/${cover}`;

const isAuthor: Rule<Article> = (user, article) => article.authorId === user.id;

/** Changes articles on behalf of the request's user. The pages and the API both go through it. */
@injectable()
export class ArticleEditor {
  constructor(
    private readonly articles: ArticleModel,
    private readonly storage: Storage,
    private readonly auth: Auth,
    private readonly logger: Logger,
  ) {}

  mayEdit(article: Article): boolean {
    return this.auth.can(isAuthor, article);
  }

  /** Throws a 404 if there is no such article, and a 403 if it is someone else's. */
  async findOwn(id: number): Promise<Article> {
    const article = await this.articles.findOrFail(id);
    this.auth.authorize(isAuthor, article);
    return article;
  }

  create({ cover: file, ...text }: ArticleInput): Promise<Article> {
    return this.withCover(file, (cover) =>
      this.articles.create({ ...text, cover, authorId: this.auth.user.id }),
    );
  }

  async update(
    id: number,
    { cover: file, removeCover, ...text }: ArticleChanges,
    version?: ExpectedVersion,
  ): Promise<Article> {
    await this.findOwn(id);
    const { before, after } = await this.withCover(file, (cover) =>
      this.change(id, () =>
        this.articles.update(id, { ...text, cover: cover ?? (removeCover ? null : undefined) }, version),
      ),
    );
    if (after!.cover !== before.cover) await this.discard(before.cover);
    return after!;
  }

  async delete(id: number, version?: ExpectedVersion): Promise<void> {
    await this.findOwn(id);
    const { before } = await this.change(id, () => this.articles.delete(id, version));
    await this.discard(before.cover);
  }

  /** Also gives the article as the change found it, since another request may just have replaced its cover. */
  private change<T>(id: number, write: () => Promise<T>): Promise<{ before: Article; after: T }> {
    return this.articles.transaction(async () => {
      const before = await this.articles.lock(id);
      if (!before) throw new NotFoundError();
      return { before, after: await write() };
    });
  }

  /** The image is stored first, so that no row names a missing file, and stays as long as one may. */
  private async withCover<T>(file: ArticleInput['cover'], save: (cover?: string) => Promise<T>): Promise<T> {
    const cover = file && (await this.storage.putUpload('uploads', file, COVER_RULES)).name;
    try {
      return await save(cover);
    } catch (error) {
      if (!isOutcomeUnknown(error)) await this.discard(cover);
      throw error;
    }
  }

  /** A file that is left over does no harm, so it never fails a change that was saved. */
  private async discard(cover: string | null | undefined): Promise<void> {
    if (!cover) return;
    await this.storage
      .delete(coverKey(cover))
      .catch((err: unknown) => this.logger.error({ err, cover }, 'A cover was left'));
  }
}
