import { BaseController, Controller, type HttpResponse } from 'plinth-mvc';
import { ArticleModel } from '../models/article-model.js';

@Controller()
export class SearchController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  async index(): Promise<HttpResponse> {
    const { q: typed, page } = this.request.getQueryParams();
    const q = typeof typed === 'string' ? typed.trim() : '';
    const articles = q ? await this.articles.search(q, { page, perPage: 10 }) : null;
    return this.render('search/index', { q, articles });
  }
}
