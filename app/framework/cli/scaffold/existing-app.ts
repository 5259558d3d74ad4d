import { existsSync } from 'node:fs';
import { PlinthError } from '../../plinth-error.js';
import { appSources } from '../project.js';
import { withoutComments } from './source-edits.js';
import { LAYOUT } from './wiring.js';

/** A model that the app has, as far as its source tells. */
export interface KnownModel {
  file: string;
  className: string;
  table: string;
  /** Each column's TypeScript type. */
  columns: Map<string, string>;
}

const MODEL = /export class (\w+)\s+extends (?:Base|Versioned)?Model<\s*['"](\w+)['"]\s*>/;

/** What the app's source says about it. Nothing is compiled or run, so an app with a mistake in it can be read. */
export class ExistingApp {
  readonly #sources = new Map([...appSources()].map(([file, text]) => [file, withoutComments(text)]));

  readonly hasPages = existsSync(LAYOUT);
  readonly hasAccounts = this.has(/\bprovideAuth\(/);
  readonly hasLogin = this.hasAccounts && this.hasRoute('login');
  readonly hasAdmins = this.hasAccounts && this.has(/^ +isAdmin: .*boolean/m);

  readonly models = [...this.#sources].flatMap(([file, text]): KnownModel[] => {
    const [, className, table] = MODEL.exec(text) ?? [];
    if (!className || !table) return [];
    const members = new RegExp(`\\b${table}: \\{([^}]*)`).exec(text)?.[1] ?? '';
    const columns = [...members.matchAll(/(\w+): ([^;\r\n]+)/g)].map(
      ([, key, type]) => [key!, type!] as const,
    );
    return [{ file, className, table, columns: new Map(columns) }];
  });

  has(pattern: RegExp): boolean {
    return this.#filesWith(pattern).length > 0;
  }

  hasRoute(name: string): boolean {
    return this.has(routeNamed(name));
  }

  /** The table that a column refers to. */
  referenceOf(table: string, column: string): string | undefined {
    const pattern = new RegExp(
      `Table\\(['"]${table}['"]\\)[^;]*?addColumn\\(\\s*['"]${column}['"](?:(?!addColumn)[^;])*?references\\(['"](\\w+)\\.`,
    );
    return [...this.#sources.values()].map((text) => pattern.exec(text)?.[1]).find(Boolean);
  }

  /** Throws if something that must be unique is in any file but `own`, which is about to be written. */
  assertUnused(what: string, pattern: RegExp, own: string): void {
    const [file] = this.#filesWith(pattern).filter((each) => each !== own);
    if (file) throw new PlinthError('E_NAME_TAKEN', `${file} already has ${what}. Choose another name.`);
  }

  #filesWith(pattern: RegExp): string[] {
    return [...this.#sources].flatMap(([file, text]) => (pattern.test(text) ? [file] : []));
  }
}

export function creationOf(table: string): RegExp {
  return new RegExp(`createTable\\(['"]${table}['"]`, 'i');
}

export function routeNamed(...names: string[]): RegExp {
  return new RegExp(`\\bname(?:: |\\()['"](?:${names.join('|').replaceAll('.', '\\.')})['"]`);
}
