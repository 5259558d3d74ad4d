import type { Migrations } from 'plinth-mvc/database';
import * as createArticles from './001-create-articles.js';

export const migrations: Migrations = {
  '001-create-articles': createArticles,
};
