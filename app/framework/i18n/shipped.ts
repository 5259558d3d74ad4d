import { ENGLISH_MESSAGES, type OwnKey, type OwnMessages } from '../wording/english/index.js';
import { Message } from '../wording/message.js';
import { OWN_PREFIX } from '../wording/wording.js';
import { GERMAN } from './messages/de.js';
import { SPANISH } from './messages/es.js';
import { FRENCH } from './messages/fr.js';
import { PORTUGUESE } from './messages/pt.js';
import { CHINESE } from './messages/zh.js';

/** Plinth's own messages, in each language that it comes in. */
export const SHIPPED: Readonly<Record<string, OwnMessages>> = {
  en: ENGLISH_MESSAGES,
  de: GERMAN,
  es: SPANISH,
  fr: FRENCH,
  pt: PORTUGUESE,
  zh: CHINESE,
};

export function shippedMessage(language: string, key: string): Message | undefined {
  const source = key.startsWith(OWN_PREFIX) && SHIPPED[language]?.[key.slice(OWN_PREFIX.length) as OwnKey];
  return typeof source === 'string' ? new Message(key, source, language) : undefined;
}
