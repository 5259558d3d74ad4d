import { existsSync } from 'node:fs';
import { formRoutes } from '../../application/form-routes.js';
import { LOCALES_FOLDER, readCatalogues, type Catalogue } from '../../i18n/catalogue.js';
import { Site } from '../../urls/site.js';
import { UrlGenerator } from '../../urls/url-generator.js';
import { formHelpers } from '../../validation/form-helpers.js';
import { builtInHelpers } from '../../views/built-in-helpers.js';
import { PublicFiles } from '../../views/public-files.js';
import { FRAME_HELPERS, type ViewHelpers } from '../../views/rendering.js';
import { importExport, isTranslated } from '../project.js';
import { exportedTypes } from './app-types.js';

/** What all of an app's views can name. */
export interface CheckScope {
  /** The types that need no import, with their modules as seen from the app's folder. */
  types: ReadonlyMap<string, string[]>;
  helperNames: readonly string[];
  /** The type of the app's own helpers. */
  ownHelpers: string;
  catalogues: ReadonlyMap<string, Catalogue> | undefined;
}

export async function loadCheckScope(): Promise<CheckScope> {
  const hasOwn = existsSync('config/views.ts');
  const own = hasOwn ? await importExport<ViewHelpers>('config/views', 'viewHelpers') : {};
  return {
    types: exportedTypes(),
    helperNames: [...FRAME_HELPERS, ...Object.keys({ ...plinthHelpers(), ...own })],
    ownHelpers: hasOwn ? "typeof import('config/views.js').viewHelpers" : '{}',
    catalogues: isTranslated() ? readCatalogues(LOCALES_FOLDER) : undefined,
  };
}

/** Only their names are wanted, so those of an empty site will do. */
function plinthHelpers(): object {
  const site = new Site(undefined);
  const urls = new UrlGenerator(site, new Map());
  return {
    ...builtInHelpers(urls, new PublicFiles(undefined, '', 0)),
    ...formHelpers({ site, urls, ...formRoutes([], {}) }),
  };
}
