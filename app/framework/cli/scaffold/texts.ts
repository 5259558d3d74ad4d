import { messageOf, PlinthError, suggestion } from '../../plinth-error.js';
import { Message } from '../../wording/message.js';
import { exampleMessage, fitToApp, hasCatalogues } from './catalogues.js';
import type { Changes } from './changes.js';
import type { Name } from './names.js';
import { fill, fillBuiltIn } from './templates.js';

// These groups of keys mean something else in any catalogue.
const RESERVED = ['plinth', 'labels', 'common'];

/**
 * What one generator says to visitors. Its templates are written for an app with catalogues, as in
 * `t([%= key('.saved') %])`, and the English is in a template of its own, a `key: text` on each line.
 */
export class Texts {
  readonly isTranslated = hasCatalogues();
  readonly #changes: Changes;
  readonly #group: string;
  readonly #english: ReadonlyMap<string, string>;
  readonly #asked = new Map<string, Message>();

  constructor(changes: Changes, { camel }: Name, template: string, data: object) {
    this.#changes = changes;
    this.#group = RESERVED.includes(camel) ? `${camel}Pages` : camel;
    // An app's own copy may be older, or hold only what differs.
    const lines = `${fillBuiltIn(template, data)}\n${fill(template, data)}`.matchAll(/^([\w.-]+): (.+)/gm);
    this.#english = new Map(Array.from(lines, ([, name, text]) => [name!, text!]));
  }

  /** A message's key, as code. A name that starts with a dot is in the generator's own group. */
  readonly key = (name: string): string => {
    const key = name.startsWith('.') ? this.#group + name : name;
    this.#asked.set(key, this.#message(name, key));
    return `'${key}'`;
  };

  fill(template: string, data: object): string {
    return this.fit(fill(template, { ...data, key: this.key, isTranslated: this.isTranslated }));
  }

  /** For messages that no code asks for by their key. */
  add(names: readonly string[]): void {
    this.fit(names.map(this.key).join());
  }

  /** Fits code to the app. Only keys that `key()` has just given count, since an app may have a `t()` of its own. */
  fit(source: string): string {
    const asked = new Map(this.#asked);
    this.#asked.clear();
    return fitToApp(this.#changes, source, asked);
  }

  #message(name: string, key: string): Message {
    const text = this.#english.get(name) ?? exampleMessage('en', name)?.source;
    if (text === undefined) {
      const hint = suggestion(name, [...this.#english.keys()]);
      throw new PlinthError('E_INVALID_TEMPLATE', `There is no message '${name}'.${hint}`);
    }
    try {
      return new Message(key, text, 'en');
    } catch (cause) {
      const problem = `The message '${name}' is not valid ICU: ${messageOf(cause)}.`;
      throw new PlinthError('E_INVALID_TEMPLATE', problem, { cause });
    }
  }
}
