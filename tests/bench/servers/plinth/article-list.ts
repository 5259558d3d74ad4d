import { BaseController, Controller, defineRoutes, Get, injectable, provide } from 'plinth-mvc';
import { BaseModel, Database, openDatabase } from 'plinth-mvc/database';
import { DATABASE } from '../common.js';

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

export const database = provide(Database, { useFactory: () => openDatabase({ url: `sqlite:${DATABASE}` }) });

/** The latest 20 rows, in this view. */
export function articleList(view: string) {
  @Controller('/articles')
  class ArticleController extends BaseController {
    constructor(private readonly articles: ArticleModel) {
      super();
    }

    @Get('/')
    async index() {
      return this.render(view, { title: 'Articles', articles: await this.articles.latest() });
    }
  }
  return defineRoutes((app) => app.controller(ArticleController));
}
