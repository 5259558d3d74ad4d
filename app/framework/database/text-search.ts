import { sql, type RawBuilder } from 'kysely';

/** Runs a statement in the caller's transaction, and gives its rows. */
export type Execute = <Row>(statement: RawBuilder<Row>) => Promise<Row[]>;

/** How a database finds text anywhere in a column. docs/database.md has the limits of each index. */
export interface TextSearch {
  contains(table: string, columns: readonly string[], text: string): RawBuilder<boolean>;
  createIndex(execute: Execute, table: string, columns: readonly string[]): Promise<void>;
  dropIndex(execute: Execute, table: string): Promise<void>;
}

/** Starts the name of each text index. The rest is the name that its table had then. */
export const INDEX_PREFIX = 'plinthText_';

const SPACES = [' ', '\u00a0', '\u2007', '\u202f'];
/** A database refuses a regular expression that is too complex. */
const LONGEST_RESPELLED = 200;

/** A LIKE pattern in which `%` and `_` are text too. Its escape character is a backslash. */
export function patternFor(text: string): string {
  return `%${text.replaceAll(/[\\%_]/g, '\\$&')}%`;
}

/** The ways in which each character of a text may be stored: composed or decomposed, a space as a no-break one. */
export function spellingsOf(text: string): string[][] {
  // A character with its accents, or with the rest of its Hangul syllable.
  return (text.match(/.[\p{M}\u1160-\u11ff]*/gsu) ?? []).flatMap((typed) => {
    const others = /^\p{Zs}$/u.test(typed) ? SPACES : [typed.normalize('NFC'), typed.normalize('NFD')];
    const spellings = [...new Set([typed, ...others])];
    return spellings.length > 1 ? [spellings] : Array.from(typed, (character) => [character]);
  });
}

/** A regular expression for all of the text's spellings, which JavaScript and PostgreSQL read alike. */
export function expressionFor(text: string): string {
  const escaped = (spelling: string): string => spelling.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return spellingsOf(text)
    .map((spellings) => {
      if (spellings.length === 1) return escaped(spellings[0]!);
      return spellings.includes(' ') ? `[${spellings.join('')}]` : `(?:${spellings.map(escaped).join('|')})`;
    })
    .join('');
}

/** Whether a search has to look for more than the text as it was typed. */
export function hasSpellings(text: string): boolean {
  return text.length <= LONGEST_RESPELLED && spellingsOf(text).some((spellings) => spellings.length > 1);
}

/** It is never null, so its opposite holds for a row with an empty column too. */
export function inAnyOf(
  table: string,
  columns: readonly string[],
  condition: (column: RawBuilder<unknown>) => RawBuilder<unknown>,
): RawBuilder<boolean> {
  const conditions = columns
    .map((name) => sql.id(table, name))
    .map((column) => sql`${condition(column)} and ${column} is not null`);
  return sql`(${sql.join(conditions, sql` or `)})`;
}
