import {
  BaseController,
  Body,
  Controller,
  Delete,
  Get,
  Post,
  Put,
  Query,
  Version,
  type ExpectedVersion,
  type HttpResponse,
} from 'plinth-mvc';
import { RequireLogin } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { ArticleModel } from '../models/article-model.js';
import { articleChanges, articleInput, type ArticleChanges, type ArticleInput } from '../schemas/article.js';
import { paging, type Paging } from '../schemas/paging.js';
import { ArticleEditor } from '../services/article-editor.js';

@Controller('/articles')
export class ArticleController extends BaseController {
  constructor(
    private readonly articles: ArticleModel,
    private readonly editor: ArticleEditor,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/', { name: 'articles.index' })
  async index(@Query(paging) { page }: Paging): Promise<HttpResponse> {
    return this.render('articles/index', { articles: await this.articles.latest({ page, perPage: 10 }) });
  }

  @Get('/{id:int}', { name: 'articles.show' })
  async show(id: number): Promise<HttpResponse> {
    const article = await this.articles.find(id, { with: { author: true } });
    if (!article) return this.show404();
    return this.render('articles/show', { article, mayEdit: this.editor.mayEdit(article) });
  }

  @Get('/create', { name: 'articles.create', middleware: [RequireLogin] })
  create(): HttpResponse {
    return this.render('articles/create');
  }

  @Post('/', { name: 'articles.store', middleware: [RequireLogin] })
  async store(@Body(articleInput) input: ArticleInput): Promise<HttpResponse> {
    const { id } = await this.editor.create(input);
    this.flash.success(this.translator.t('articles.saved'));
    return this.redirect('articles.show', { id });
  }

  @Get('/{id:int}/edit', { name: 'articles.edit', middleware: [RequireLogin] })
  async edit(id: number): Promise<HttpResponse> {
    return this.render('articles/edit', { article: await this.editor.findOwn(id) });
  }

  @Put('/{id:int}', { name: 'articles.update', middleware: [RequireLogin] })
  async update(
    id: number,
    @Body(articleChanges) changes: ArticleChanges,
    @Version() version: ExpectedVersion,
  ): Promise<HttpResponse> {
    await this.editor.update(id, changes, version);
    this.flash.success(this.translator.t('articles.updated'));
    return this.redirect('articles.show', { id });
  }

  @Delete('/{id:int}', { name: 'articles.destroy', middleware: [RequireLogin] })
  async destroy(id: number, @Version() version: ExpectedVersion): Promise<HttpResponse> {
    await this.editor.delete(id, version);
    this.flash.success(this.translator.t('articles.deleted'));
    return this.redirect('articles.index');
  }
}
