// A resource with no policy, for an app that has its own copy of a template of the first set.
import type { Changes } from '../changes.js';
import type { Column } from '../columns.js';
import type { ExistingApp } from '../existing-app.js';
import { needExampleFiles } from '../foundations.js';
import type { ModelData } from '../make-model.js';
import { parseName, variableFor } from '../names.js';
import { addToMenu } from '../wiring.js';
import { addResourceController, testFile } from './resource-files.js';
import { SampleRows } from './sample-rows.js';

const VIEWS = ['index', 'show', 'create', 'edit', 'fields'];
const TRANSLATION_HELPERS = ['t', 'formatNumber', 'formatDateTime', 'timeZone'];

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

export function addFirstSet(changes: Changes, app: ExistingApp, model: ModelData): void {
  const { one, many, texts } = model;
  const linked = model.references.filter(({ target }) => target!.table !== model.table);
  const data: ResourceData = {
    ...model,
    app,
    item: variableFor(one, texts.isTranslated ? TRANSLATION_HELPERS : []),
    items: many.camel === one.camel ? `${one.camel}List` : many.camel,
    title: model.fields.find(({ type, optional }) => type === 'string' && !optional),
    sample: `${linked.length > 0 ? 'await ' : ''}sample${one.pascal}(${linked.length > 0 ? 'app' : ''})`,
  };

  changes.create(`app/schemas/${one.kebab}.ts`, texts.fill('schema', data));
  needExampleFiles(changes, 'app/schemas/paging.ts');
  if (app.hasPages) addPages(changes, data);
  const isOnce = addResourceController(changes, data, 'api', 'resource-api-controller');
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
  changes.note(
    `Anyone may read ${many.words}, and ${app.hasAccounts ? 'any user' : 'anyone'} may change them all.`,
  );
}

function addPages(changes: Changes, data: ResourceData): void {
  const { one, many, texts } = data;
  needExampleFiles(changes, 'views/partials/pagination.eta');
  const isOnce = addResourceController(changes, data, 'web', 'resource-controller');
  for (const view of VIEWS) {
    const owner = view === 'index' ? data.item : `it.${data.item}`;
    changes.create(
      `views/${many.kebab}/${view}.eta`,
      texts.fill(`resource-${view}`, { ...data, shown: (field: Column) => display(field, owner, data) }),
    );
  }
  addToMenu(changes, `${many.kebab}.index`, (name) => texts.fit(`<%= t(${texts.key(name)}) %>`));

  const hasMatchers = changes.read('vitest.config.ts')?.includes('matchers');
  changes.create(
    testFile(changes, many.kebab, one),
    texts.fill('resource-test', { ...data, hasMatchers, isOnce }),
  );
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
