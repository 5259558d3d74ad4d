import { usageError } from '../command.js';
import type { Changes, Edit } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { needDatabase, needExampleFiles, needProvider, needVariables } from './foundations.js';
import type { Name } from './names.js';
import { addImport, addToBlock, inTurn, replaceOne, unless } from './source-edits.js';
import { fill, fillBuiltIn } from './templates.js';

const OPTIONS = 'config/jobs.ts';
/** What the job's file, its test and its list have in scope. */
const TAKEN = ['Job', 'Jobs', 'JobsOptions', 'Logger', 'Promise', 'SendMail'];

export function makeJob(changes: Changes, app: ExistingApp, name: Name): void {
  const { pascal, kebab } = name;
  const file = `app/jobs/${kebab}.ts`;
  if (TAKEN.includes(pascal)) throw usageError(`The name ${pascal} is in use. Choose another.`);
  app.assertUnused(`the class ${pascal}`, new RegExp(`\\bclass ${pascal}\\b`), file);
  app.assertUnused(`a job named ${kebab}`, new RegExp(`@Job\\(\\s*['"]${kebab}['"]`), file);

  changes.create(file, fill('job', { name }));
  changes.create(`tests/app/${kebab}-job.test.ts`, fill('job-test', { name }));
  needExampleFiles(changes, 'tests/app/start-app.ts');
  needJobs(changes, app);
  const module = `../app/jobs/${kebab}.js`;
  changes.edit(
    OPTIONS,
    unless(module, inTurn(addToJobs(pascal), addImport(module, pascal))),
    `List ${pascal} in the jobs that provideJobs() gets:\n  import { ${pascal} } from '${module}';`,
  );
}

function needJobs(changes: Changes, app: ExistingApp): void {
  if (app.has(/\bprovideJobs\(/)) return;
  needDatabase(changes, app);
  needVariables(changes, ['RUN_JOBS']);
  changes.ensure(OPTIONS, () => fillBuiltIn('job-options', {}));
  needProvider(changes, '...provideJobs({ ...jobOptions, runInWeb: env.RUN_JOBS }),', {
    'plinth-mvc/jobs': ['provideJobs'],
    './jobs.js': ['jobOptions'],
  });
}

/** The list may be on one line, or on several. */
function addToJobs(className: string): Edit {
  const inLine = replaceOne(
    /\bjobs: \[([\w ,.$]*?),? *\]/,
    (_, listed) => `jobs: [${listed ? `${listed}, ` : ''}${className}]`,
  );
  return (text) => inLine(text) ?? addToBlock(/jobs: \[/, () => `${className},`)(text);
}
