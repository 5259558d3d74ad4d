import { BaseController, Controller, Get, type HttpResponse } from 'plinth-mvc';
import { ArticleModel } from '../models/article-model.js';

@Controller('/articles')
export class ArticleController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  @Get('/', { name: 'articles.index' })
  async index(): Promise<HttpResponse> {
    const { page } = this.request.getQueryParams();
    return this.render('articles/index', { articles: await this.articles.latest({ page, perPage: 10 }) });
  }

  @Get('/{id:int}', { name: 'articles.show' })
  async show(id: number): Promise<HttpResponse> {
    const article = await this.articles.find(id);
    if (!article) return this.show404();
    return this.render('articles/show', { article });
  }
}
