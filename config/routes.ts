import { defineRoutes, headerIs } from 'plinth-mvc';
import { ApiArticleController } from '../app/controllers/api/article-controller.js';
import { ArticleController } from '../app/controllers/article-controller.js';
import { HealthController } from '../app/controllers/health-controller.js';
import { HomeController } from '../app/controllers/home-controller.js';
import { SearchController } from '../app/controllers/search-controller.js';

export const routes = defineRoutes((app) => {
  app.router('web', (r) => {
    r.get('/', HomeController).name('home');
    r.get('/search', SearchController).name('search');
    r.controller(ArticleController);
  });

  // The same actions, answering with their views' data. So give a view nothing that its visitor may not see.
  app.router('mobile', { parent: 'web', identity: headerIs('X-Client', 'mobile'), renderer: 'json' });

  app.router('api', { prefix: '/api', renderer: 'json' }, (r) => {
    r.controller(ApiArticleController);
  });

  app.router('health', { prefix: '/health', renderer: 'json' }, (r) => r.get('/', HealthController));
});
