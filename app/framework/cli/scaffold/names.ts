import pluralize from 'pluralize';
import { usageError } from '../command.js';

/** One name in the spellings that code needs. */
export interface Name {
  /** `OrderItem` */
  pascal: string;
  /** `orderItem` */
  camel: string;
  /** `order-item` */
  kebab: string;
  /** `order item` */
  words: string;
  /** `Order item` */
  label: string;
}

// PostgreSQL cuts a longer name short.
const LONGEST = 60;

// JavaScript's own, then what generated code and views already have in scope.
const NO_VARIABLE = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield
  block body changes choices field form formatDate id include input it layout page paging title urlFor version`.split(
    /\s+/,
  ),
);

/** Reads `OrderItem`, `order-item` or `order_item`. `ending` is a last word to drop, such as `controller`. */
export function parseName(written: string, ending?: string): Name {
  if (!/^[A-Za-z][A-Za-z\d]*(?:[-_ ][A-Za-z\d]+)*$/.test(written) || written.length > LONGEST) {
    throw usageError(
      `${JSON.stringify(written)} cannot be a name. Start with a letter, and use up to ${LONGEST} of A to Z, digits, - and _.`,
    );
  }
  const words = written
    .split(/[-_ ]|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/)
    .map((word) => word.toLowerCase());
  return spell(words.length > 1 && words.at(-1) === ending ? words.slice(0, -1) : words);
}

export function pluralOf({ words }: Name): Name {
  return spell(pluralize.plural(words).split(' '));
}

export function variableFor({ camel }: Name, taken: readonly string[] = []): string {
  return NO_VARIABLE.has(camel) || taken.includes(camel) ? 'item' : camel;
}

export function spell(words: readonly string[]): Name {
  const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
  return {
    pascal: words.map(capital).join(''),
    camel: words[0] + words.slice(1).map(capital).join(''),
    kebab: words.join('-'),
    words: words.join(' '),
    label: capital(words.join(' ')),
  };
}
