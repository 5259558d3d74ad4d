import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { needDatabase, needExampleFiles, needProvider, needVariables } from './foundations.js';
import type { Name } from './names.js';
import { addImport, appendName, inTurn, unless } from './source-edits.js';
import { fill, fillBuiltIn } from './templates.js';

export const JOB_OPTIONS = 'config/jobs.ts';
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
    JOB_OPTIONS,
    unless(module, inTurn(appendName(/jobs: \[/, pascal), addImport(module, pascal))),
    `List ${pascal} in the jobs that provideJobs() gets:\n  import { ${pascal} } from '${module}';`,
  );
}

export function needJobs(changes: Changes, app: ExistingApp): void {
  if (app.has(/\bprovideJobs\(/)) return;
  needDatabase(changes, app);
  needVariables(changes, ['RUN_JOBS']);
  changes.ensure(JOB_OPTIONS, () => fillBuiltIn('job-options', {}));
  needProvider(changes, '...provideJobs({ ...jobOptions, runInWeb: env.RUN_JOBS }),', {
    'plinth-mvc/jobs': ['provideJobs'],
    './jobs.js': ['jobOptions'],
  });
}
