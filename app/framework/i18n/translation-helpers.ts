import { PlinthError } from '../plinth-error.js';
import type { ViewContext } from '../views/rendering.js';
import { Translations, type Language } from './translations.js';
import { Translator } from './translator.js';

const METHODS = ['t', 'tHtml', 'formatNumber', 'formatMoney', 'formatDate', 'formatDateTime'] as const;

interface TranslationHelpers extends Pick<
  Translator,
  't' | 'tHtml' | 'formatNumber' | 'formatMoney' | 'formatDate' | 'formatDateTime'
> {
  language(): string;
  direction(): 'ltr' | 'rtl';
  languages(): readonly Language[];
}

const translators = new WeakMap<ViewContext, Translator>();

/** The translator of the page or the mail that is being rendered, for a view helper of the app's own. */
export function translatorOf(view: ViewContext): Translator {
  const known = translators.get(view);
  if (known) return known;
  const { container, preferences } = view;
  if (!container.has(Translations))
    throw new PlinthError('E_NO_CATALOGUE', "Add ...provideTranslations() to the app's providers.");
  const translator = preferences
    ? container.resolve(Translations).for(preferences)
    : container.resolve(Translator);
  translators.set(view, translator);
  return translator;
}

/** For `viewHelpers`: the translator's methods, and what a layout needs to know of the language. */
export const translationHelpers = {
  ...Object.fromEntries(
    METHODS.map((name) => [
      name,
      function (this: ViewContext, value: never, more: never): string {
        return translatorOf(this)[name](value, more);
      },
    ]),
  ),
  language(this: ViewContext): string {
    return translatorOf(this).language;
  },
  direction(this: ViewContext): string {
    return translatorOf(this).direction;
  },
  languages(this: ViewContext): readonly Language[] {
    return this.container.resolve(Translations).languages;
  },
} as TranslationHelpers;
