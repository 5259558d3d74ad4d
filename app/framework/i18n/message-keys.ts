/** Each message's key, with its arguments. `plinth types` fills it in; until then, any key compiles. */
export interface NamedMessages {}

export type MessageKey = [keyof NamedMessages] extends [never] ? string : keyof NamedMessages;

/** What a tag in a message becomes: a link to this address, what the function makes of its HTML, or its text alone. */
export type Tag = string | ((html: string) => string) | null;

type ValuesOf<Key> = Key extends keyof NamedMessages ? NamedMessages[Key] : object;

/** For each key whose message has arguments, a function that takes them. */
type Takers<Key> = Key extends unknown
  ? string extends keyof ValuesOf<Key>
    ? never
    : (values: ValuesOf<Key>) => void
  : never;

// Of a union of keys any one may be meant, so the values must serve them all.
type ValuesOfAll<Key> = [Takers<Key>] extends [never]
  ? Record<string, never>
  : Takers<Key> extends (values: infer All) => void
    ? All
    : never;

export type MessageArguments<Key> =
  {} extends ValuesOfAll<Key> ? [values?: ValuesOfAll<Key>] : [values: ValuesOfAll<Key>];

export type Translate = <Key extends MessageKey>(key: Key, ...values: MessageArguments<Key>) => string;

/** The keys of the messages that need no value, or none but a label. */
type PlainKey = {
  [Key in MessageKey]: {} extends Omit<ValuesOf<Key>, 'label'> ? Key : never;
}[MessageKey];

/**
 * A key, checked, for where no translator is at hand: a schema's message or title, or an error's message. Plinth
 * translates it when it shows it. The message takes no argument, but for `{label}` in a schema's.
 *
 * @example z.string().regex(/^\d{5}$/, messageKey('address.postcode'))
 */
export function messageKey(key: PlainKey): string {
  return key;
}
