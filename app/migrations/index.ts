import type { Migrations } from 'plinth-mvc/database';
import * as createUsers from './001-create-users.js';
import * as createArticles from './002-create-articles.js';
import * as createImports from './003-create-imports.js';
import * as indexArticles from './004-index-articles.js';
import * as addRepairsToImports from './005-add-repairs-to-imports.js';
import * as addVersionToArticles from './006-add-version-to-articles.js';
import * as addSettingsToUsers from './007-add-settings-to-users.js';

export const migrations: Migrations = {
  '001-create-users': createUsers,
  '002-create-articles': createArticles,
  '003-create-imports': createImports,
  '004-index-articles': indexArticles,
  '005-add-repairs-to-imports': addRepairsToImports,
  '006-add-version-to-articles': addVersionToArticles,
  '007-add-settings-to-users': addSettingsToUsers,
};
