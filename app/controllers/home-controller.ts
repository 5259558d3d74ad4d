import { BaseController, Controller, type HttpResponse } from 'plinth-mvc';
import { ArticleModel } from '../models/article-model.js';

@Controller()
export class HomeController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  async index(): Promise<HttpResponse> {
    const articles = await this.articles.newest(3);
    return this.render('home/index', { articles });
  }
}
