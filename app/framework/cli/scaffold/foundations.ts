// What a blank app lacks until its first table or form.
import { copyOf, hasCatalogues } from './catalogues.js';
import type { Changes, Edit } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { DATABASE_VARIABLES, envExampleFor, envSchemaLines } from './settings.js';
import { addImport, addToBlock, inTurn, replaceOne, unless } from './source-edits.js';
import { RESOURCE_MARKUP, STYLESHEET, stylesFor, stylesUnder } from './styles.js';
import { fillBuiltIn } from './templates.js';
import { LAYOUT, ROUTES } from './wiring.js';

const FORM_MIDDLEWARE = '{ middleware: [Sessions.with({ noStore: true }), Csrf, Once] }';

/** Copies those of the example's files that the app does not have. */
export function needExampleFiles(changes: Changes, ...paths: string[]): void {
  for (const path of paths) changes.ensure(path, () => copyOf(changes, path));
}

export function needDatabase(changes: Changes, app: ExistingApp): void {
  if (app.has(/\bopenDatabase\(/)) return;
  changes.ensure('app/migrations/index.ts', () => fillBuiltIn('new/app/migrations/index.ts', { api: false }));
  changes.ensure('config/database.ts', () => fillBuiltIn('new/config/database.ts', {}));
  needVariables(changes, DATABASE_VARIABLES);
  needProvider(changes, 'provide(Database, { useFactory: () => openDatabase(databaseOptions(env)) }),', {
    'plinth-mvc': ['provide'],
    'plinth-mvc/database': ['Database', 'openDatabase'],
    './database.js': ['databaseOptions'],
  });
}

/** Adds those of the example's environment variables that the app does not have. */
export function needVariables(changes: Changes, names: readonly string[]): void {
  for (const name of names) addVariable(changes, name, envSchemaLines([name]).trim(), envExampleFor([name]));
}

/** Adds variables that may be any text, or missing. */
export function addVariables(changes: Changes, names: readonly string[], comment: string): void {
  for (const [at, name] of names.entries())
    addVariable(changes, name, `${name}: z.string().optional(),`, `${at ? '' : `\n${comment}\n`}${name}=\n`);
}

function addVariable(changes: Changes, name: string, line: string, example: string): void {
  const edit = addToBlock(/const schema = z\.object\(\{/, () => line);
  changes.edit('config/env.ts', unless(name, edit), `Add to its schema:\n  ${line}`);
  const append: Edit = (text) => text + example;
  if (changes.read('.env.example')) changes.edit('.env.example', unless(`${name}=`, append), '');
}

/** `imports` has the names that the provider's line needs, by their module. */
export function needProvider(changes: Changes, provider: string, imports: Record<string, string[]>): void {
  const modules = Object.entries(imports);
  const lines = modules.map(([module, names]) => `import { ${names.join(', ')} } from '${module}';`);
  changes.edit(
    'config/container.ts',
    inTurn(
      replaceOne(/function providers\(_?env: Env\)/, () => 'function providers(env: Env)'),
      addProvider(provider),
      ...modules.map(([module, names]) => addImport(module, ...names)),
    ),
    `Add to its providers:\n  ${provider}\nwith:\n  ${lines.join('\n  ')}`,
  );
}

/** Keeps one of the framework's stores in the app's database. */
export function needStore(changes: Changes, provider: `provideDatabase${string}`): void {
  changes.edit(
    'config/container.ts',
    unless(provider, inTurn(addProvider(`${provider}(),`), addImport('plinth-mvc/database', provider))),
    `Add to its providers, with the name from 'plinth-mvc/database':\n  ${provider}(),`,
  );
}

function addProvider(line: string): Edit {
  // Prettier puts a short list on one line.
  const unfold: Edit = (text) =>
    text.replace(/^([ \t]*)return \[(.*)\](;?)$/m, (_, indent: string, items: string, end: string) =>
      [`${indent}return [`, items && `${indent}  ${items}`, `${indent}]${end}`].filter(Boolean).join('\n'),
    );
  return inTurn(
    unfold,
    addToBlock(/return \[/, () => line),
  );
}

/** An app with catalogues may so far have translated only its API. */
export function needTranslationHelpers(changes: Changes, app: ExistingApp): void {
  if (hasCatalogues() && !app.has(/\btranslationHelpers\b/))
    needViewHelper(changes, '...translationHelpers', 'plinth-mvc/i18n');
}

/** It comes first, so that the app's own helpers win. */
export function needViewHelper(changes: Changes, entry: string, module: string): void {
  const add = replaceOne(/export const viewHelpers\b.*= \{/, (start) => `${start}\n  ${entry},`);
  changes.edit(
    'config/views.ts',
    inTurn(add, addImport(module, entry.replace('...', ''))),
    `Add to its helpers, with the name from '${module}':\n  ${entry},`,
  );
}

/** Sessions, a CSRF check, flash messages, and the styles of forms and tables. */
export function needForms(changes: Changes, app: ExistingApp): void {
  needExampleFiles(changes, 'views/partials/confirm.eta');
  if (!app.has(/\bSessions\b/)) {
    changes.edit(
      ROUTES,
      inTurn(
        replaceOne(/(\.router\(['"]web['"], )(?=\()/, (start) => `${start}${FORM_MIDDLEWARE}, `),
        addImport('plinth-mvc', 'Csrf', 'Once', 'Sessions'),
      ),
      `Forms need this option on the pages' router, with the names from 'plinth-mvc':\n  ${FORM_MIDDLEWARE}`,
    );
    needStore(changes, 'provideDatabaseSessions');
    const summary = 'errorSummary: true,';
    const addSummary = addToBlock(/return \{/, () => summary);
    changes.edit('config/app.ts', unless('errorSummary', addSummary), `Add to its options:\n  ${summary}`);
  }
  if (!/flashes/.test(changes.read(LAYOUT) ?? '')) {
    const include = "<%~ include('partials/flashes') %>";
    needExampleFiles(changes, 'views/partials/flashes.eta');
    const edit = replaceOne(/^([ \t]*)<%~ it\.body %>/, (line, indent) => `${indent}${include}\n${line}`);
    changes.edit(LAYOUT, edit, `Show the messages above the page with:\n  ${include}`);
  }
  // A stylesheet without the example's palette is the app's own.
  if (changes.read(STYLESHEET)?.includes('--accent'))
    changes.edit(
      STYLESHEET,
      unless('.confirm', (css) => `${css}\n${missingStyles(css)}`),
      '',
    );
}

/** Where an app has styled its fields, no rule is added that could override those. */
function missingStyles(css: string): string {
  return css.includes('.field')
    ? stylesUnder('Marks, notes and questions in forms')
    : stylesFor(RESOURCE_MARKUP + (hasCatalogues() ? '<label data-required="">' : ''), css);
}
