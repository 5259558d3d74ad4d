import { VIEWS } from '../common.js';
import { articleList, database } from './article-list.js';
import { serve } from './serve.js';

await serve({ routes: articleList('articles'), middleware: [], providers: [database], viewsDir: VIEWS });
