import {
  BaseController,
  Body,
  Controller,
  Delete,
  etagOf,
  Get,
  pageOf,
  Patch,
  Post,
  Query,
  Returns,
  Version,
  type ExpectedVersion,
  type HttpResponse,
} from 'plinth-mvc';
import { RequireToken } from 'plinth-mvc/auth';
import { ArticleModel } from '../../models/article-model.js';
import {
  articleChanges,
  articleInput,
  articleOutput,
  type ArticleChanges,
  type ArticleInput,
} from '../../schemas/article.js';
import { paging, type Paging } from '../../schemas/paging.js';
import { ArticleEditor } from '../../services/article-editor.js';

const ETag = "The article's version, for If-Match.";

@Controller('/articles')
export class ApiArticleController extends BaseController {
  constructor(
    private readonly articles: ArticleModel,
    private readonly editor: ArticleEditor,
  ) {
    super();
  }

  @Get('/', { name: 'api.articles.index' })
  @Returns(pageOf(articleOutput), { summary: 'List the articles, newest first' })
  async index(@Query(paging) page: Paging): Promise<HttpResponse> {
    return this.success(await this.articles.page(page, { orderBy: '-createdAt' }));
  }

  @Get('/{id:int}', { name: 'api.articles.show' })
  @Returns(articleOutput, { summary: 'Read an article', headers: { ETag } })
  async show(id: number): Promise<HttpResponse> {
    const article = await this.articles.findOrFail(id);
    return this.success(article).withHeader('ETag', etagOf(article.version));
  }

  @Post('/', { name: 'api.articles.store', middleware: [RequireToken] })
  @Returns(articleOutput, {
    status: 201,
    summary: 'Write an article',
    headers: { Location: "The new article's path.", ETag },
  })
  async store(@Body(articleInput) input: ArticleInput): Promise<HttpResponse> {
    const article = await this.editor.create(input);
    return this.success(article)
      .withHeader('ETag', etagOf(article.version))
      .withHeader('Location', this.urlFor('api.articles.show', article));
  }

  @Patch('/{id:int}', { name: 'api.articles.update', middleware: [RequireToken] })
  @Returns(articleOutput, { summary: 'Change an article of your own', headers: { ETag } })
  async update(
    id: number,
    @Body(articleChanges) changes: ArticleChanges,
    @Version() version: ExpectedVersion,
  ): Promise<HttpResponse> {
    const article = await this.editor.update(id, changes, version);
    return this.success(article).withHeader('ETag', etagOf(article.version));
  }

  @Delete('/{id:int}', { name: 'api.articles.destroy', middleware: [RequireToken] })
  @Returns(null, { summary: 'Delete an article of your own' })
  async destroy(id: number, @Version() version: ExpectedVersion): Promise<void> {
    await this.editor.delete(id, version);
  }
}
