import { removerOf } from '../../../resources/stored-files.js';
import { usageError } from '../../command.js';
import { hasCatalogues } from '../catalogues.js';
import type { Changes } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import { withRole, type Field } from '../fields.js';
import { usesFirstSet } from '../first-set.js';
import { needExampleFiles, needForms, needStore } from '../foundations.js';
import { makeModel, type ModelData } from '../make-model.js';
import { parseName, type Name } from '../names.js';
import { isResource } from '../relations.js';
import { addToMenu } from '../wiring.js';
import { display } from './display.js';
import { addFirstSet } from './first-set-resource.js';
import { needFieldSupport, needImports, needLists, registerResource } from './foundations.js';
import { showOnParent } from './parent-page.js';
import { resourceData, type Member, type ResourceData } from './resource-data.js';
import { addResourceController } from './resource-files.js';
import { addTests } from './resource-tests.js';
import { inWords, rulesFor, type Rights } from './rights.js';

const PASSWORDS = ['password', 'passwordHash', 'passwordDigest'];
const OWN_MEMBERS = ['mayChange', 'mayDelete'];
const SHARED_SCHEMAS = ['paging', 'date-time'];
const MENU_CONDITIONS = {
  anyone: undefined,
  users: 'currentUser()',
  owner: 'currentUser()',
  admins: 'currentUser()?.isAdmin',
};
const VIEWS = ['index', 'show', 'create', 'edit', 'fields', 'actions'];

export function makeResource(
  changes: Changes,
  app: ExistingApp,
  one: Name,
  given: Field[],
  rights: Rights,
): void {
  assertFit(one, given);
  const isFirstSet = usesFirstSet(changes, given, rights.flag);
  const owned = [rights.read, rights.write].includes('owner')
    ? withRole(given, 'owner', parseName('User'), { isScope: rights.read === 'owner' })
    : given;
  const fields = hasCatalogues() ? owned.map((field) => ({ ...field, ...field.translated })) : owned;
  const model = makeModel(changes, app, one, fields, { isListed: true });

  const { row, texts } = model;
  app.assertUnused(
    `the schema ${row}`,
    new RegExp(`meta\\(\\{\\s*id: ['"]${row}['"]`),
    `app/schemas/${one.kebab}.ts`,
  );
  // Plinth finds a field's label by its name, for the form and for its errors.
  texts.add(fields.map(({ key }) => `labels.${key}`));
  needExampleFiles(changes, 'tests/app/start-app.ts');
  if (app.hasAccounts) needExampleFiles(changes, 'tests/app/users.ts');
  if (fields.some(({ type }) => type === 'datetime'))
    changes.ensure('app/schemas/date-time.ts', () => texts.fill('schema-date-time', {}));
  if (app.hasPages) {
    needForms(changes, app);
    needExampleFiles(changes, 'tests/app/matchers.ts');
  }
  if (!app.has(/\bprovideDatabaseSubmissions\(/)) needStore(changes, 'provideDatabaseSubmissions');
  if (isFirstSet) addFirstSet(changes, app, model);
  else addResource(changes, app, model, rights);
}

function assertFit({ kebab }: Name, fields: readonly Field[]): void {
  if (SHARED_SCHEMAS.includes(kebab))
    throw usageError(`All resources share app/schemas/${kebab}.ts. Choose another name.`);
  if (kebab === 'row-import') throw usageError('The pages that import rows have that name. Choose another.');
  for (const { key, role, to } of fields) {
    if (role === 'parent' && to!.pascal === 'User')
      throw usageError(
        'For rows that belong to a user, use --read owner or --write owner in place of --parent User.',
      );
    if (fields.some((file) => file.ts === 'StoredFile' && removerOf(file.key) === key))
      throw usageError(`Give the field ${key} another name: that is the checkbox which clears a file.`);
    if (OWN_MEMBERS.includes(key))
      throw usageError(`Give the field ${key} another name: each row gets that one from its policy.`);
    if (PASSWORDS.includes(key))
      throw usageError(
        `Leave out the field ${key}: a resource stores its fields as typed, and shows them to anyone who may read it. For logins, see plinth-mvc/auth.`,
      );
  }
}

function addResource(changes: Changes, app: ExistingApp, model: ModelData, rights: Rights): void {
  const data = resourceData(changes, app, model);
  const { one, table, texts, item, parent } = data;
  const policy = `app/policies/${one.kebab}-policy.ts`;
  changes.create(`app/schemas/${one.kebab}.ts`, texts.fill('resource/schema', data));
  changes.create(policy, texts.fill('resource/policy', { ...data, rules: rulesFor(app, rights, item) }));
  changes.create(`app/resources/${one.kebab}-resource.ts`, texts.fill('resource/resource', data));
  registerResource(changes, app, table, one);
  needFieldSupport(changes, app, data.inputs);

  const web = data.hasPages && addPages(changes, data, rights);
  const api = addResourceController(changes, data, 'api', 'resource/api-controller');
  addTests(changes, data, rights, { web, api });
  if (app.hasPages && !data.hasPages)
    changes.note('This app has accounts but no route named login, so it gets the API alone.');
  if (parent && !isResource(changes, parent.target!))
    changes.note(
      `${parent.to!.pascal} is no resource, so it has no policy: anyone may see each one's label.`,
    );
  if (data.inputs.some(({ target }) => target?.table === 'users'))
    changes.note("Any user who opens its form or its list can look through all users' names.");
  changes.note(`${inWords(app, rights, parent?.name.words)}\nThe rules are in ${policy}.`);
}

/** Gives whether its forms count once. */
function addPages(changes: Changes, data: ResourceData, { read }: Rights): boolean {
  const { app, many, texts, parent } = data;
  if (changes.read(`views/${many.kebab}/show.eta`)?.includes("/section'"))
    changes.note(
      'Its page no longer lists its children. Generate those again too, or restore the page and the show action.',
    );
  needLists(changes, app);
  if (data.isImported) needImports(changes, app);
  texts.add(['labels.createdAt', 'labels.updatedAt']);
  const isOnce = addResourceController(changes, data, 'web', 'resource/controller');
  const shown = (field: Member, row: string): string => display(field, row, data);
  for (const view of parent ? [...VIEWS, 'section'] : VIEWS)
    changes.create(`views/${many.kebab}/${view}.eta`, texts.fill(`resource/${view}`, { ...data, shown }));

  const say = (name: string): string => texts.fit(`<%= t(${texts.key(name)}) %>`);
  if (parent) showOnParent(changes, data);
  else addToMenu(changes, `${many.kebab}.index`, say, MENU_CONDITIONS[read]);
  return isOnce;
}
