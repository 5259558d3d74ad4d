export type { Moment, Numeric } from '../wording/formats.js';
export type { Preferences } from '../wording/reader.js';
export { isTimeZone } from '../wording/zones.js';
export { messageKey, type MessageKey, type NamedMessages, type Tag, type Translate } from './message-keys.js';
export { provideTranslations, type TranslationOptions } from './provide-translations.js';
export { translationHelpers, translatorOf } from './translation-helpers.js';
export { Translations, type Language } from './translations.js';
export { Translator } from './translator.js';
