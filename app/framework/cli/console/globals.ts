import type { Application } from '../../application/application.js';
import { Passwords, Tokens } from '../../auth/index.js';
import { SecondFactor } from '../../auth/second-factor.js';
import { isClass, type Class, type Token } from '../../container/token.js';
import { Database, sql } from '../../database/index.js';
import { filesIn } from '../../files.js';
import { Translations } from '../../i18n/index.js';
import { Jobs } from '../../jobs/index.js';
import { Live } from '../../live/index.js';
import { Logger } from '../../logging/logger.js';
import { Mailer, MailTransport } from '../../mail/index.js';
import { Storage } from '../../storage/index.js';
import { UrlGenerator } from '../../urls/url-generator.js';
import { Views } from '../../views/views.js';
import { importExports } from '../project.js';

const FOLDERS = ['app/models', 'app/services', 'app/jobs'];
const COMMON = { Jobs, Live, Logger, Mailer, Passwords, Storage, Tokens, Translations, UrlGenerator, Views };

/** Gives the prompt the app, its classes and their instances, and says what those are. */
export async function defineGlobals(app: Application): Promise<string> {
  const { container } = app;
  const resolve = (token: Token): unknown => container.resolve(token);
  const basics = {
    app,
    resolve,
    ...(container.has(Database) && { db: resolve(Database), sql }),
    ...(container.has(SecondFactor) && { twoFactor: resolve(SecondFactor) }),
  };
  Object.assign(globalThis, basics);

  const own = await appClasses();
  // The app's code shares these globals, so a class named Response or Process must not replace Node's.
  const hidden = own.filter(([name]) => name in globalThis || camelCase(name) in globalThis);
  const common = Object.entries(COMMON).filter(([, token]) =>
    container.has(token === Mailer ? MailTransport : token),
  );
  const classes = new Map<string, Token>([...common, ...own.filter((each) => !hidden.includes(each))]);
  for (const [name, token] of classes) {
    defineLazily(name, () => token);
    if (camelCase(name) !== name) defineLazily(camelCase(name), () => resolve(token));
  }
  return [
    `Here are ${Object.keys(basics).join(', ').replace('resolve', 'resolve(Class)')} and these classes:`,
    `  ${[...classes.keys()].toSorted().join(', ')}`,
    'Each has an instance under its camelCase name, such as urlGenerator.',
    ...hidden.map(([name]) => `${name} is left out, as its name is taken.`),
  ].join('\n');
}

async function appClasses(): Promise<[string, Class][]> {
  const files = FOLDERS.flatMap((folder) =>
    filesIn(`dist/${folder}`, '.js').map((path) => `${folder}/${path}`),
  );
  const classes: [string, Class][] = [];
  for (const file of files.filter((each) => !/\.(?:test|spec)\.js$/.test(each))) {
    for (const [name, value] of Object.entries(await importExports(file.replace(/\.js$/, ''))))
      if (isClass(value)) classes.push([name === 'default' ? value.name : name, value]);
  }
  return classes;
}

function camelCase(name: string): string {
  return name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

/** The prompt can still assign to the name, or declare it anew. */
function defineLazily(name: string, make: () => unknown): void {
  let value: unknown;
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get: () => (value ??= make()),
    set(own: unknown): void {
      Object.defineProperty(globalThis, name, { value: own, writable: true });
    },
  });
}
