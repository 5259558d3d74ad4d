import { BaseController, Controller, Get, type HttpResponse } from 'plinth-mvc';
import { ArticleModel } from '../../models/article-model.js';

@Controller('/articles')
export class ApiArticleController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  @Get('/', { name: 'api.articles.index' })
  async index(): Promise<HttpResponse> {
    return this.success(await this.articles.latest(this.request.getQueryParams()));
  }

  @Get('/{id:int}', { name: 'api.articles.show' })
  async show(id: number): Promise<HttpResponse> {
    const article = await this.articles.find(id);
    return article ? this.success(article) : this.show404();
  }
}
