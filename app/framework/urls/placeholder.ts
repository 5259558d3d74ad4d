import { messageOf } from '../plinth-error.js';

/** A `{name}` in a route pattern. */
export interface Placeholder {
  readonly name: string;
  /** `rest` is `{path:.*}`, which takes the rest of the path. */
  readonly kind: 'text' | 'int' | 'regex' | 'rest';
  /** A regular expression with no anchors and no capturing group. */
  readonly source: string;
  /** It is `rest`, or its regex names a slash. A dot alone stays within one segment. */
  readonly takesSlashes?: boolean;
}

// An escape, a character class, or the start of a capturing group.
const REGEX_TOKEN = /\\.|\[(?:\\.|[^\\\]])*\]|\((?:\?<\w+>|(?!\?))/g;

/** Reads what stands between the braces. Its errors say what is wrong, and the caller adds where. */
export function parsePlaceholder(written: string): Placeholder {
  const [, name, rule] = /^\s*([A-Za-z_$][\w$]*)\s*(?::\s*(.+?)\s*)?$/s.exec(written) ?? [];
  if (name === undefined || name === '__proto__')
    throw new Error(`{${written}} does not start with a valid name`);
  if (rule === undefined) return { name, kind: 'text', source: '[^]+' };
  if (rule === 'int') return { name, kind: 'int', source: '\\d{1,16}' };
  if (rule === '.*' || rule === '.+') return { name, kind: 'rest', source: '[^]+', takesSlashes: true };
  if (/^[a-z]+$/i.test(rule)) {
    throw new Error(
      `{${written}} would match only the word "${rule}". Write {${name}}, {${name}:int} or a regex`,
    );
  }
  const takesSlashes = rule
    .replace(REGEX_TOKEN, (token) => (token.startsWith('[^') ? '' : token))
    .includes('/');
  return { name, kind: 'regex', source: plainRegex(rule), takesSlashes };
}

/** find-my-way counts parentheses without regard to classes, and takes each capturing group for a parameter. */
function plainRegex(rule: string): string {
  try {
    RegExp(rule);
  } catch (error) {
    throw new Error(messageOf(error), { cause: error });
  }
  if ([...rule.matchAll(/\\(.)/g)].some(([, escaped]) => /[1-9kpP]/.test(escaped!))) {
    throw new Error(`${rule} uses \\p or a back-reference, which routes do not support`);
  }
  return rule.replace(/^\^|(?<!\\)\$$/g, '').replace(REGEX_TOKEN, (token) => {
    if (token.startsWith('(')) return '(?:';
    return token.replaceAll(/\\.|[()]/g, (piece) => (piece.length === 1 ? `\\${piece}` : piece));
  });
}
