import { usageError } from '../command.js';
import { hasCatalogues } from './catalogues.js';
import type { Changes } from './changes.js';
import type { Column } from './columns.js';
import type { ExistingApp } from './existing-app.js';
import type { Field } from './fields.js';
import { needExampleFiles, needForms, needStore } from './foundations.js';
import { addController } from './make-controller.js';
import { makeModel, type ModelData } from './make-model.js';
import { parseName, variableFor, type Name } from './names.js';
import { SampleRows } from './sample-rows.js';
import { addToMenu, countsOnce } from './wiring.js';

const API_ACTIONS = ['index', 'show', 'store', 'update', 'destroy'];
const PASSWORDS = ['password', 'passwordHash', 'passwordDigest'];
const SHARED_SCHEMAS = ['paging', 'date-time'];
const VIEWS = ['index', 'show', 'create', 'edit', 'fields'];
const TRANSLATION_HELPERS = ['t', 'formatNumber', 'formatDateTime'];

/** What the templates of a resource know. */
interface ResourceData extends ModelData {
  app: ExistingApp;
  /** The variables for one row, and for the model or a page of rows. */
  item: string;
  items: string;
  /** The field that names a row, if one can. */
  title: Column | undefined;
  /** Code that gives a test its valid values. */
  sample: string;
}

export function makeResource(changes: Changes, app: ExistingApp, one: Name, given: Field[]): void {
  const fields = hasCatalogues() ? given.map((field) => ({ ...field, ...field.translated })) : given;
  if (SHARED_SCHEMAS.includes(one.kebab))
    throw usageError(`All resources share app/schemas/${one.kebab}.ts. Choose another name.`);
  const secret = fields.find(({ key }) => PASSWORDS.includes(key));
  if (secret)
    throw usageError(
      `Leave out the field ${secret.key}: a resource stores its fields as typed, and shows them to anyone. For logins, see plinth-mvc/auth.`,
    );
  const model = makeModel(changes, app, one, fields, { withChoices: app.hasPages });
  const { many, texts } = model;
  const linked = model.references.filter(({ target }) => target!.table !== model.table);
  const data: ResourceData = {
    ...model,
    app,
    item: variableFor(one, texts.isTranslated ? TRANSLATION_HELPERS : []),
    items: many.camel === one.camel ? `${one.camel}List` : many.camel,
    title: model.fields.find(({ type, optional }) => type === 'string' && !optional),
    sample: `${linked.length > 0 ? 'await ' : ''}sample${one.pascal}(${linked.length > 0 ? 'app' : ''})`,
  };

  const schema = `app/schemas/${one.kebab}.ts`;
  app.assertUnused(`the schema ${model.row}`, new RegExp(`meta\\(\\{\\s*id: ['"]${model.row}['"]`), schema);
  // Plinth finds a field's label by its name, for the form and for its errors.
  texts.add(fields.map(({ key }) => `labels.${key}`));
  changes.create(schema, texts.fill('schema', data));
  needExampleFiles(changes, 'app/schemas/paging.ts', 'tests/app/start-app.ts');
  if (app.hasAccounts) needExampleFiles(changes, 'tests/app/users.ts');
  else changes.note(`This app has no accounts, so anyone can change its ${many.words}.`);
  if (fields.some(({ type }) => type === 'datetime'))
    changes.ensure('app/schemas/date-time.ts', () => texts.fill('schema-date-time', {}));

  if (app.hasPages) addPages(changes, data);
  if (!app.has(/\bprovideDatabaseSubmissions\(/)) needStore(changes, 'provideDatabaseSubmissions');
  const { source, isOnce } = controllerFor(changes, 'api', data);
  addController(changes, app, {
    name: one,
    isApi: true,
    base: many.kebab,
    actions: API_ACTIONS,
    source,
  });
  changes.create(
    testFile(changes, `api-${many.kebab}`, one),
    texts.fill('resource-api-test', { ...data, isOnce }),
  );

  const samples = new SampleRows(changes, app);
  const rows = new Map(linked.map(({ key, target }) => [key, samples.idOfNew(target!)]));
  changes.create(
    `tests/app/sample-${one.kebab}.ts`,
    texts.fill('resource-sample', { ...data, rows, imports: samples.imports }),
  );
}

function addPages(changes: Changes, data: ResourceData): void {
  const { app, one, many, texts } = data;
  needForms(changes, app);
  const { source, isOnce } = controllerFor(changes, 'web', data);
  const actions = [...API_ACTIONS, 'create', 'edit'];
  addController(changes, app, {
    name: one,
    isApi: false,
    base: many.kebab,
    actions,
    source,
  });
  for (const view of VIEWS) {
    const owner = view === 'index' ? data.item : `it.${data.item}`;
    changes.create(
      `views/${many.kebab}/${view}.eta`,
      texts.fill(`resource-${view}`, { ...data, shown: (field: Column) => display(field, owner, data) }),
    );
  }
  addToMenu(changes, `${many.kebab}.index`, (name) => texts.fit(`<%= t(${texts.key(name)}) %>`));

  needExampleFiles(changes, 'tests/app/matchers.ts');
  const hasMatchers = changes.read('vitest.config.ts')?.includes('matchers');
  changes.create(
    testFile(changes, many.kebab, one),
    texts.fill('resource-test', { ...data, hasMatchers, isOnce }),
  );
}

/** Where its router lacks `Once`, the controller has it, so that the app's other routes stay as they are. */
function controllerFor(
  changes: Changes,
  router: 'web' | 'api',
  data: ResourceData,
): { source: string; isOnce: boolean } {
  const needsOnce = !countsOnce(changes, router);
  const source = data.texts.fill(router === 'api' ? 'resource-api-controller' : 'resource-controller', {
    ...data,
    needsOnce,
  });
  const isOnce = !needsOnce || /\bOnce\b/.test(source);
  if (!isOnce)
    changes.note(
      `So that a submission counts once, add Once from 'plinth-mvc' to the middleware of the ${router} router.`,
    );
  return { source, isOnce };
}

/** A test file of this name may be about something else, as `pages.test.ts` is. */
function testFile(changes: Changes, name: string, one: Name): string {
  const isOthers = changes.read(`tests/app/${name}.test.ts`)?.includes(`sample${one.pascal}`) === false;
  return `tests/app/${name}${isOthers ? '-resource' : ''}.test.ts`;
}

/** The markup that shows a field of `owner`. */
function display(
  { key, type, optional, target, shownBy }: Column,
  owner: string,
  { app, table, texts }: ResourceData,
): string {
  const value = `${owner}.${key}`;
  const ifSet = (markup: string): string =>
    optional ? `<% if (${value} !== null) { %>${markup}<% } %>` : markup;
  if (type === 'boolean')
    return ifSet(`<%= ${value} ? t(${texts.key('common.yes')}) : t(${texts.key('common.no')}) %>`);
  if (shownBy) return ifSet(`<%= ${shownBy(value)} %>`);
  if (type === 'date' || type === 'datetime') {
    const day = app.has(/^ {2}formatDate\b/m)
      ? `formatDate(${value})`
      : `${value}${type === 'date' ? '' : '.slice(0, 10)'}`;
    return ifSet(`<%= ${day} %>${type === 'date' ? '' : `, <%= ${value}.slice(11, 16) %> UTC`}`);
  }
  if (!target) return `<%= ${value} %>`;
  const route = `${parseName(target.table).kebab}.show`;
  const text = `<%= t(${texts.key(`.${key}.numbered`)}, { id: ${value} }) %>`;
  const hasPage = target.table === table || app.hasRoute(route);
  return ifSet(hasPage ? `<a href="<%= urlFor('${route}', { id: ${value} }) %>">${text}</a>` : text);
}
