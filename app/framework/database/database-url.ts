import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PlinthError } from '../plinth-error.js';

const FORMS = 'Use sqlite:path/to/file or postgres://user:password@host/name.';

/** SQLite would make a new, empty database of any of these. No message shows the value: it may hold a password. */
const MISTAKES: readonly [sign: RegExp, cause: string][] = [
  [/^["'`‘“„]|["'`’”]$/, 'has quotes around it, which not every tool takes off'],
  [/^\s|\s$|\s#[^/\\]*$|\p{Cc}/u, 'has white space or a comment around it'],
  [
    /\$[{(]|\{\{|(?:^|[/\\])\$[A-Za-z_]|%[A-Za-z_][\w.]{2,}%|<.+>/,
    'holds a placeholder that was not filled in',
  ],
  [/^[\w ]+=/, 'is a list of name=value settings, and not a URL'],
  [
    /:\/\/|^\w+\/\/|^\/\/.*@|^[^/\\]*(?:@.*\/|:.*@|:\d)/,
    "holds a server's address, but does not start as a URL does",
  ],
  [/\?/, 'has options after a ?, and SQLite takes none'],
  [/^~[/\\]/, 'starts with ~, which only a shell expands'],
  [/.:memory:$/, 'has a path before :memory:'],
  [/^(?:undefined|null|none|true|false)$/i, 'is a word such as "undefined", from a setting that is missing'],
  [/^(?:postgres(?:ql)?|pgsql|mysql|sqlite3?)$/i, 'names a kind of database, and no place'],
];

export function isPostgresUrl(url: string): boolean {
  if (!/^postgres(?:ql)?:\/\//i.test(url)) return false;
  // The driver takes a socket's folder in place of a host, which a URL may not leave out.
  if (URL.canParse(url.replace('@/', '@localhost/'))) return true;
  throw invalid('is not a valid URL', 'In a password, write # as %23, / as %2F and ? as %3F.');
}

/** The file that `url` names, or `:memory:`. */
export function sqlitePathIn(url: string): string {
  if (url.startsWith('file://')) return pathOfFileUrl(url);
  const path = url.replace(/^(?:sqlite3?|file):(?:\/\/)?/i, '');
  if (path === '') throw invalid('names no file');
  const scheme = /^([a-z][\w+.-]+):/i.exec(path)?.[1];
  if (scheme !== undefined)
    throw invalid(`starts with "${scheme}:"${/^\w+:(?!\/\/)/.test(path) ? ' and lacks "//"' : ''}`);

  const cause = MISTAKES.find(([sign]) => sign.test(path))?.[1];
  if (cause === undefined) return path;
  if (!existsSync(path)) throw invalid(cause);
  // It may hold data, which a corrected URL would leave behind.
  process.emitWarning(
    `DATABASE_URL ${cause}. A SQLite file with that very name exists, and is used. ` +
      'Move it, or its data, before you correct the setting.',
    { code: 'E_DATABASE' },
  );
  return path;
}

function pathOfFileUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    throw invalid('is not a valid file: URL');
  }
}

function invalid(cause: string, fix = FORMS): PlinthError {
  return new PlinthError('E_DATABASE', `DATABASE_URL ${cause}. ${fix}`);
}
