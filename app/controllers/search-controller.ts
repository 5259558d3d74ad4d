import { BaseController, Controller, Query, type HttpResponse } from 'plinth-mvc';
import { ArticleModel } from '../models/article-model.js';
import { search, type Search } from '../schemas/search.js';

@Controller()
export class SearchController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  async index(@Query(search) { q, page }: Search): Promise<HttpResponse> {
    const articles = q ? await this.articles.search(q, { page, perPage: 10 }) : null;
    return this.render('search/index', { q, articles });
  }
}
