import { filesIn } from '../../files.js';
import type { Changes, Edit } from './changes.js';
import type { Name } from './names.js';
import {
  addImport,
  addImportLine,
  addToBlock,
  inTurn,
  replaceOne,
  unless,
  withoutComments,
} from './source-edits.js';

export const ROUTES = 'config/routes.ts';
export const LAYOUT = 'views/layouts/main.eta';

export function registerController(
  changes: Changes,
  router: 'web' | 'api',
  className: string,
  file: string,
): void {
  const module = `../${file.replace(/\.ts$/, '.js')}`;
  const add = addToBlock(
    new RegExp(String.raw`\w+\.router\(['"]${router}['"],.*\((\w+)\) => \{`),
    (builder) => `${builder}.controller(${className});`,
  );
  changes.edit(
    ROUTES,
    unless(
      `.controller(${className})`,
      inTurn(router === 'api' ? needApiRouter : (text) => text, add, addImport(module, className)),
    ),
    `Add these lines, the second in the ${router} router:\n  import { ${className} } from '${module}';\n  r.controller(${className});`,
  );
}

function needApiRouter(text: string): string | undefined {
  if (/['"]\/?api\b/.test(withoutComments(text))) return text;
  const add = addToBlock(
    /export const routes = defineRoutes\(\((\w+)\) => \{/,
    (app) => `\n${app}.router('api', { prefix: '/api', renderer: 'json', middleware: [Once] }, (r) => {\n});`,
  );
  return inTurn(add, addImport('plinth-mvc', 'Once'))(text);
}

/** Whether the router has `Once`, or will have it when it is added. */
export function countsOnce(changes: Changes, router: 'web' | 'api'): boolean {
  const routes = changes.read(ROUTES) ?? '';
  const withOnce = new RegExp(String.raw`\.router\(\s*['"]${router}['"](?:(?!=>)[^;])*\bOnce\b`);
  return withOnce.test(withoutComments(needApiRouter(routes) ?? routes));
}

/** The next number with this name, or the migration that has the name already. */
export function migrationFile({ kebab }: Name): string {
  const files = filesIn('app/migrations', '.ts');
  const next = Math.max(0, ...files.map((file) => Number.parseInt(file) || 0)) + 1;
  const same = files.find((file) => file.replace(/^\d+-/, '') === `${kebab}.ts`);
  return `app/migrations/${same ?? `${String(next).padStart(3, '0')}-${kebab}.ts`}`;
}

export function addMigration(changes: Changes, name: Name, text: string): void {
  const file = migrationFile(name);
  const key = file.replaceAll(/^.*\/|\.ts$/g, '');
  if (changes.read(file))
    changes.note(
      `A database that has applied ${key} does not apply it again. Roll it back, or start with a new one.`,
    );
  changes.create(file, text);

  // One word could be a reserved one.
  const variable = name.kebab.includes('-') ? name.camel : `${name.camel}Migration`;
  const [importLine, entry] = [`import * as ${variable} from './${key}.js';`, `'${key}': ${variable},`];
  const register = inTurn(
    (source) => source.replace('Migrations = {};', 'Migrations = {\n};'),
    addToBlock(/export const migrations\b.*= \{/, () => entry),
    addImportLine(`./${key}.js`, importLine),
  );
  changes.edit(
    'app/migrations/index.ts',
    unless(`./${key}.js`, register),
    `Add these lines:\n  ${importLine}\n  ${entry}`,
  );
}

/** `say` gives the markup of a message. The link shows only if the code of `condition` holds. */
export function addToMenu(
  changes: Changes,
  route: string,
  say: (name: string) => string,
  condition?: string,
): void {
  const anchor = `<a href="<%= urlFor('${route}') %>">${say('.title')}</a>`;
  const link = condition ? `<% if (${condition}) { %>${anchor}<% } %>` : anchor;
  const needMenu = replaceOne(
    /^([ \t]*)<\/header>/,
    (line, indent) => `${indent}  <nav aria-label="${say('layout.menu')}">\n${indent}  </nav>\n${line}`,
  );
  const afterLinks: Edit = replaceOne(
    /^([ \t]*)<nav aria-label="(?:Main|<%= t\('[\w.]*(?:main|menu)\w*'\) %>)">\n(?:[ \t]*(?:<a .*<\/a>|<% if .*<a .*<\/a><% \} %>)\n)*/,
    (menu, indent) => `${menu}${indent}  ${link}\n`,
  );
  changes.edit(
    LAYOUT,
    unless(`'${route}'`, inTurn(unless('<nav', needMenu), afterLinks)),
    `Link to the pages with:\n  ${link}`,
  );
}

/** Adds a line to the layout's head, ahead of what a page puts there, unless the layout has `present`. */
export function addToHead(changes: Changes, present: string, line: string): void {
  const before = (anchor: RegExp, deeper: string): Edit =>
    replaceOne(anchor, (found, indent) => `${indent}${deeper}${line}\n${found}`);
  const edit: Edit = (text) =>
    before(/^([ \t]*)<%~ block\(['"]head['"]\) %>/, '')(text) ?? before(/^([ \t]*)<\/head>/, '  ')(text);
  changes.edit(LAYOUT, unless(present, edit), `Add to your layout's head:\n  ${line}`);
}
