import type { Catalogue } from '../../i18n/catalogue.js';
import { commonKind, type ArgumentKind } from '../../wording/message.js';
import { OWN_PREFIX } from '../../wording/wording.js';

const TYPES: Record<ArgumentKind, string> = {
  text: 'string | number | bigint | null',
  choice: 'string | number | boolean | null',
  // Not any text, since most is no number.
  number: 'number | bigint | `${number}`',
  date: 'Date | string',
  tag: "import('plinth-mvc/i18n').Tag",
};

/** The members of `NamedMessages`. A message needs the values that any of its translations does. */
export function messageMembers(catalogues: ReadonlyMap<string, Catalogue>): string[] {
  const needs = new Map<string, Map<string, ArgumentKind>>();
  for (const { key, arguments: used } of [...catalogues.values()].flatMap(({ messages }) => [
    ...messages.values(),
  ])) {
    if (key.startsWith(OWN_PREFIX)) continue;
    const kinds = needs.get(key) ?? new Map<string, ArgumentKind>();
    for (const [name, kind] of used) kinds.set(name, commonKind(kinds.get(name) ?? kind, kind) ?? kind);
    needs.set(key, kinds);
  }
  return Array.from(needs, ([key, kinds]) => {
    const members = Array.from(kinds, ([name, kind]) => `${JSON.stringify(name)}: ${TYPES[kind]}`);
    return `${JSON.stringify(key)}: ${members.length > 0 ? `{ ${members.join('; ')} }` : 'Record<string, never>'};`;
  });
}
