import { BaseController, Body, Controller, Delete, Get, HttpResponse, Patch, Post, Query } from 'plinth-mvc';
import { RequireToken } from 'plinth-mvc/auth';
import { ArticleModel } from '../../models/article-model.js';
import {
  articleChanges,
  articleInput,
  type ArticleChanges,
  type ArticleInput,
} from '../../schemas/article.js';
import { paging, type Paging } from '../../schemas/paging.js';
import { ArticleEditor } from '../../services/article-editor.js';

@Controller('/articles')
export class ApiArticleController extends BaseController {
  constructor(
    private readonly articles: ArticleModel,
    private readonly editor: ArticleEditor,
  ) {
    super();
  }

  @Get('/', { name: 'api.articles.index' })
  async index(@Query(paging) page: Paging): Promise<HttpResponse> {
    return this.success(await this.articles.latest(page));
  }

  @Get('/{id:int}', { name: 'api.articles.show' })
  async show(id: number): Promise<HttpResponse> {
    const article = await this.articles.find(id);
    return article ? this.success(article) : this.show404();
  }

  @Post('/', { name: 'api.articles.store', middleware: [RequireToken] })
  async store(@Body(articleInput) input: ArticleInput): Promise<HttpResponse> {
    const article = await this.editor.create(input);
    return this.success(article, { status: 201 }).withHeader(
      'Location',
      this.urlFor('api.articles.show', article),
    );
  }

  @Patch('/{id:int}', { name: 'api.articles.update', middleware: [RequireToken] })
  async update(id: number, @Body(articleChanges) changes: ArticleChanges): Promise<HttpResponse> {
    return this.success(await this.editor.update(id, changes));
  }

  @Delete('/{id:int}', { name: 'api.articles.destroy', middleware: [RequireToken] })
  async destroy(id: number): Promise<HttpResponse> {
    await this.editor.delete(id);
    return HttpResponse.empty();
  }
}
