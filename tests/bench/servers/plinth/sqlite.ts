import { BaseController, Controller, defineRoutes, Get, injectable, provide } from 'plinth-mvc';
import { BaseModel, Database, openDatabase } from 'plinth-mvc/database';
import { DATABASE, VIEWS } from '../common.js';
import { serve } from './serve.js';

declare module 'plinth-mvc/database' {
  interface Tables {
    articles: { id: number; title: string; author: string; summary: string };
  }
}

@injectable()
class ArticleModel extends BaseModel<'articles'> {
  protected readonly table = 'articles';

  latest() {
    return this.query().selectAll().orderBy('id', 'desc').limit(20).execute();
  }
}

@Controller('/articles')
class ArticleController extends BaseController {
  constructor(private readonly articles: ArticleModel) {
    super();
  }

  @Get('/')
  async index() {
    return this.render('articles', { title: 'Articles', articles: await this.articles.latest() });
  }
}

await serve({
  routes: defineRoutes((app) => app.controller(ArticleController)),
  middleware: [],
  providers: [provide(Database, { useFactory: () => openDatabase({ url: `sqlite:${DATABASE}` }) })],
  viewsDir: VIEWS,
});
