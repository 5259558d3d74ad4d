import { keysOf, SECRET_FIELD } from '../http/parsers/field-tree.js';
import { wordsOf } from './name-words.js';

const PASSWORD = /passw|passphrase|passcode|secret(?!ar)|^(?:pass|pwd|pin)$/i;
const OTHER_SECRET = /token(?!i[sz])|^(?:otp|cv[cv])$/i;
const ABOUT_ONE =
  /^(?:max|min|num|total) | (?:count|limit|budget|price|length|name|label|type|lifetime|ttl|expiry|used)$/;

export function isPasswordName(key: string): boolean {
  return PASSWORD.test(key) && !speaksOfOne(key);
}

export function isSecretName(key: string): boolean {
  return isPasswordName(key) || (OTHER_SECRET.test(key) && !speaksOfOne(key));
}

/** Tells the password fields of a form that has arrived: by their name, or by the mark that `field()` gave them. */
export function passwordsIn(fields: object): (name: string) => boolean {
  const keyOf = (name: unknown): string => (typeof name === 'string' && keysOf(name).at(-1)) || '';
  const marked = new Set([Reflect.get(fields, SECRET_FIELD) ?? []].flat().map(keyOf).filter(Boolean));
  return (name) => isPasswordName(keyOf(name)) || marked.has(keyOf(name));
}

/** As `maxTokens` and `tokenName` do. */
function speaksOfOne(key: string): boolean {
  return ABOUT_ONE.test(wordsOf(key));
}
