import { BaseController, Controller, defineRoutes, Get, singleton } from 'plinth-mvc';
import { makeArticles, VIEWS } from '../common.js';
import { serve } from './serve.js';

@singleton()
class Articles {
  readonly all = makeArticles(50);
}

@Controller('/articles')
class ArticleController extends BaseController {
  constructor(private readonly articles: Articles) {
    super();
  }

  @Get('/')
  index() {
    return this.render('articles', { title: 'Articles', articles: this.articles.all });
  }
}

await serve({
  routes: defineRoutes((app) => app.controller(ArticleController)),
  middleware: [],
  viewsDir: VIEWS,
});
