// What an app lacks until its first resource.
import { hasCatalogues, translated } from '../catalogues.js';
import type { Changes } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import type { Field } from '../fields.js';
import { needProvider, needVariables, needViewHelper } from '../foundations.js';
import { JOB_OPTIONS, needJobs } from '../make-job.js';
import type { Name } from '../names.js';
import { addImport, addToBlock, appendName, inTurn, unless } from '../source-edits.js';
import { fill } from '../templates.js';
import { addToHead, registerController } from '../wiring.js';

const LIST = 'config/resources.ts';
const IMPORT_CONTROLLER = 'app/controllers/row-import-controller.ts';

/** Writes those of the files that all resources share which the app does not have. */
export function needShared(changes: Changes, app: ExistingApp, ...paths: string[]): void {
  for (const path of paths)
    changes.ensure(path, () => translated(changes, fill(`resource/shared/${path}`, { app })));
}

export function registerResource(
  changes: Changes,
  app: ExistingApp,
  table: string,
  { pascal, kebab }: Name,
): void {
  needShared(changes, app, LIST);
  if (!app.has(/\bprovideResources\(/))
    needProvider(changes, 'provideResources(resources),', {
      'plinth-mvc/resources': ['provideResources'],
      './resources.js': ['resources'],
    });
  const [className, module] = [`${pascal}Resource`, `../app/resources/${kebab}-resource.js`];
  const add = inTurn(
    (source) => source.replace('Resources = {};', 'Resources = {\n};'),
    addToBlock(/export const resources\b.*= \{/, () => `${table}: ${className},`),
    addImport(module, className),
  );
  const lines = `import { ${className} } from '${module}';\n  ${table}: ${className},`;
  changes.edit(LIST, unless(module, add), `Add these lines:\n  ${lines}`);
}

/** The storage that a file needs, and the currency of an amount. */
export function needFieldSupport(changes: Changes, app: ExistingApp, fields: readonly Field[]): void {
  if (fields.some(({ ts }) => ts === 'StoredFile')) needStorage(changes, app);
  if (!fields.some(({ type }) => type === 'money')) return;
  if (!changes.read('config/money.ts'))
    changes.note(
      'Amounts are in US dollars. Name another currency in config/money.ts, before you store any.',
    );
  needShared(changes, app, 'config/money.ts');
  if (app.hasPages && !/\bcurrency\b/.test(changes.read('config/views.ts') ?? ''))
    needViewHelper(changes, 'currency', './money.js');
}

export function needLists(changes: Changes, app: ExistingApp): void {
  const partials = ['picker', 'range', 'sort-heading', 'list-footer'].map(
    (name) => `views/partials/${name}.eta`,
  );
  needShared(changes, app, ...partials, 'public/resources.css', 'public/resources.js');
  addToHead(changes, 'resources.css', `<link rel="stylesheet" href="<%= asset('resources.css') %>">`);
  addToHead(changes, 'resources.js', `<script type="module" src="<%= asset('resources.js') %>"></script>`);
  if (!hasCatalogues() && !app.has(/\bformatHelpers\b/))
    needViewHelper(changes, '...formatHelpers', 'plinth-mvc/resources');
}

export function needImports(changes: Changes, app: ExistingApp): void {
  if (app.has(/\bprovideImports\(/)) return;
  needStorage(changes, app);
  needJobs(changes, app);
  needProvider(changes, 'provideImports(),', { 'plinth-mvc/resources': ['provideImports'] });
  changes.edit(
    JOB_OPTIONS,
    unless(
      'importJobs',
      inTurn(appendName(/jobs: \[/, '...importJobs'), addImport('plinth-mvc/resources', 'importJobs')),
    ),
    "List ...importJobs, from 'plinth-mvc/resources', in the jobs that provideJobs() gets.",
  );
  const views = ['create', 'preview', 'progress'].map((name) => `views/row-imports/${name}.eta`);
  needShared(changes, app, IMPORT_CONTROLLER, ...views);
  registerController(changes, 'web', 'RowImportController', IMPORT_CONTROLLER);
}

function needStorage(changes: Changes, app: ExistingApp): void {
  if (app.has(/\bprovideStorage\(/) || changes.read('config/container.ts')?.includes('provideStorage('))
    return;
  needVariables(changes, ['DATA_DIR', 'STORAGE_URL']);
  needProvider(changes, 'provideStorage({ url: env.STORAGE_URL, directory: env.DATA_DIR }),', {
    'plinth-mvc/storage': ['provideStorage'],
  });
}
