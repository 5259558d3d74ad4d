import { join } from 'node:path';
import { provideTranslations, translationHelpers } from 'plinth-mvc/i18n';
import { VIEWS } from '../common.js';
import { articleList, database } from './article-list.js';
import { serve } from './serve.js';

await serve({
  routes: articleList('translated'),
  providers: [database, ...provideTranslations({ directory: join(VIEWS, '../locales') })],
  viewsDir: VIEWS,
  viewHelpers: { ...translationHelpers },
});
