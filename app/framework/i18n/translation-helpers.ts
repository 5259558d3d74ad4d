import { PlinthError } from '../plinth-error.js';
import { LANGUAGE_OF } from '../views/fixed-runs.js';
import type { ViewContext } from '../views/rendering.js';
import { Translations, type Language } from './translations.js';
import type { Translator } from './translator.js';
import type { Visitor } from './visitor.js';

const METHODS = ['tHtml', 'formatNumber', 'formatMoney', 'formatDate', 'formatDateTime'] as const;

interface TranslationHelpers extends Pick<
  Translator,
  't' | 'tHtml' | 'formatNumber' | 'formatMoney' | 'formatDate' | 'formatDateTime'
> {
  language(): string;
  direction(): 'ltr' | 'rtl';
  timeZone(): string;
  languages(): readonly Language[];
}

/** The translator of the page or the mail that is being rendered, for a view helper of the app's own. */
export function translatorOf(view: ViewContext): Translator {
  const { container, preferences } = view;
  const visitor = preferences ? undefined : (view.request.state.exchange.reader as Visitor | undefined);
  if (visitor) return visitor.translator;
  if (container.has(Translations)) return container.resolve(Translations).for(preferences ?? {});
  throw new PlinthError('E_NO_CATALOGUE', "Add ...provideTranslations() to the app's providers.");
}

function t(this: ViewContext, key: never, values: never): string {
  return translatorOf(this).t(key, values);
}

function language(this: ViewContext): string {
  return translatorOf(this).language;
}

/** For `viewHelpers`: the translator's methods, and what a layout needs to know of the language. */
export const translationHelpers = {
  t: Object.assign(t, { [LANGUAGE_OF]: language }),
  ...Object.fromEntries(
    METHODS.map((name) => [
      name,
      function (this: ViewContext, value: never, more: never): string {
        return translatorOf(this)[name](value, more);
      },
    ]),
  ),
  language,
  direction(this: ViewContext): string {
    return translatorOf(this).direction;
  },
  timeZone(this: ViewContext): string {
    return translatorOf(this).timeZone;
  },
  languages(this: ViewContext): readonly Language[] {
    return this.container.resolve(Translations).languages;
  },
} as unknown as TranslationHelpers;
