import { ENGLISH_MESSAGES, type OwnKey } from './english/index.js';
import { Formats, kept } from './formats.js';
import { Message, type Values } from './message.js';

/** Something to say, in whichever language is asked for later. */
export type Phrase = (wording: Wording) => string;

/** Finds a message by its key in an app's catalogue, where Plinth's own start with `plinth.`. */
export type FindMessage = (key: string) => Message | undefined;

export const OWN_PREFIX = 'plinth.';

const english = new Map<string, Message>();

/** One language and one time zone: all that it takes to put something into words. */
export class Wording {
  constructor(
    readonly formats: Formats,
    readonly find: FindMessage,
  ) {}

  /** One of Plinth's own messages. */
  say(key: OwnKey, values: Values = {}): string {
    return (this.find(OWN_PREFIX + key) ?? englishMessage(key)).format(values, this.formats);
  }

  /** What the catalogue calls a field or a table. */
  label(name: string): string | undefined {
    const message = this.find(`labels.${name}`);
    return message?.arguments.size === 0 ? message.format({}, this.formats) : undefined;
  }

  /** An app's text, or its message if the text is the key of one that these values can fill. */
  resolve(text: string, values: Values = {}): string {
    const message = this.find(text);
    const fits = message && [...message.arguments.keys()].every((name) => Object.hasOwn(values, name));
    return fits ? message.format(values, this.formats) : text;
  }
}

/** How an app with no catalogue speaks. */
export const ENGLISH = new Wording(new Formats('en', 'UTC'), () => undefined);

export function englishMessage(key: OwnKey): Message {
  return kept(english, key, () => new Message(OWN_PREFIX + key, ENGLISH_MESSAGES[key]!, 'en'));
}

/** One of Plinth's own messages, for where the reader is not yet known. A value may be a phrase in turn. */
export function phrase(key: OwnKey, values: Values = {}): Phrase {
  return (wording) => {
    const worded = Object.entries(values).map(([name, value]) => [
      name,
      typeof value === 'function' ? (value as Phrase)(wording) : value,
    ]);
    return wording.say(key, Object.fromEntries(worded) as Values);
  };
}
