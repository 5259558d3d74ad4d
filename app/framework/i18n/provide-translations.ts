import { Languages } from '../application/languages.js';
import { andThen } from '../async.js';
import { provide, type Provider } from '../container/provider.js';
import { ServerRequest } from '../http/server-request.js';
import { LOCALES_FOLDER } from './catalogue.js';
import { Translations } from './translations.js';
import { Translator } from './translator.js';
import { Visitor } from './visitor.js';

export interface TranslationOptions {
  /** For a visitor who wants none of the app's, and for a key that a catalogue lacks. Default `en`. */
  defaultLanguage?: string | undefined;
  /** For a visitor who has none. Default `UTC`. */
  timeZone?: string | undefined;
  /** Default `config/locales`, which is where the build looks. */
  directory?: string | undefined;
}

/** Reads the app's catalogues at boot, and has each request answered in its visitor's language. */
export function provideTranslations(options: TranslationOptions = {}): Provider[] {
  const { directory = LOCALES_FOLDER, defaultLanguage = 'en', timeZone = 'UTC' } = options;
  return [
    provide(Translations, { useFactory: () => new Translations(directory, defaultLanguage, timeZone) }),
    provide(Languages, { inject: [Translations], useFactory: languagesOf }),
    provide(Translator, {
      inject: [ServerRequest],
      useFactory: (request) => (request.state.exchange.reader as Visitor).translator,
      lifetime: 'request',
    }),
  ];
}

function languagesOf(translations: Translations): Languages {
  return {
    around: (way) => (request, container) => {
      const visitor = (request.state.exchange.reader = new Visitor(translations, request));
      return andThen(way(request, container), (response) => visitor.label(response));
    },
  };
}
