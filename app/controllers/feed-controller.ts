import { BaseController, Controller, escapeHtml, Get, type HttpResponse } from 'plinth-mvc';
import type { FeedFormat } from 'plinth-mvc/feeds';
import { ArticleModel } from '../models/article-model.js';

@Controller()
export class FeedController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  @Get('/feed.{format:rss|atom|json}', { name: 'feed' })
  async show(format: FeedFormat): Promise<HttpResponse> {
    // Loaded at the first request, which spares each start its many files.
    const { feedResponse } = await import('plinth-mvc/feeds');
    const items = (await this.articles.newest(20)).map((article) => ({
      title: article.title,
      link: this.fullUrlFor('articles.show', article),
      content: escapeHtml(article.body).replaceAll('\n', '<br>'),
      published: new Date(article.createdAt),
      updated: new Date(article.updatedAt),
    }));
    const addresses = { link: this.fullUrlFor('home'), feedUrl: this.fullUrlFor('feed', { format }) };
    return feedResponse({ title: 'Articles', ...addresses, items }, format, this.request);
  }
}
