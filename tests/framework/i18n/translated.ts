import { Sessions, type AppOptions } from 'plinth-mvc';
import {
  provideTranslations,
  translationHelpers,
  Translations,
  type TranslationOptions,
} from 'plinth-mvc/i18n';
import { boot, folderWith, serve } from '../harness.js';

type Catalogues = Record<string, object | string | Uint8Array>;

/** A folder of catalogues, by language. An object is saved as JSON. */
export function localesWith(catalogues: Catalogues) {
  const content = (each: Catalogues[string]) =>
    typeof each === 'string' || each instanceof Uint8Array ? each : JSON.stringify(each, null, 2);
  return folderWith(
    Object.fromEntries(Object.entries(catalogues).map(([tag, each]) => [`${tag}.json`, content(each)])),
  );
}

export async function translationsOf(catalogues: Catalogues, options: TranslationOptions = {}) {
  const providers = provideTranslations({ directory: localesWith(catalogues), ...options });
  return (await boot(() => {}, { providers })).app.container.resolve(Translations);
}

/** Serves routes that have a session, with these catalogues and views. */
export function serveTranslated(
  catalogues: Catalogues,
  define: Parameters<typeof serve>[0],
  { views = {}, providers = [], ...options }: Partial<AppOptions> & { views?: Record<string, string> } = {},
) {
  return serve((app) => app.router('web', { middleware: [Sessions] }, define as never), {
    viewsDir: folderWith(views),
    viewHelpers: { ...translationHelpers },
    providers: [...provideTranslations({ directory: localesWith(catalogues) }), ...providers],
    ...options,
  });
}
