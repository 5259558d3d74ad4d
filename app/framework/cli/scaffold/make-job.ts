import type { Changes } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { needDatabase, needProvider, needVariables } from './foundations.js';
import { addListedClass } from './listed-class.js';
import type { Name } from './names.js';
import { fillBuiltIn } from './templates.js';

export const JOB_OPTIONS = 'config/jobs.ts';

export function makeJob(changes: Changes, app: ExistingApp, name: Name): void {
  needJobs(changes, app);
  addListedClass(changes, app, name, {
    word: 'job',
    taken: ['Job', 'Jobs', 'JobsOptions', 'Logger', 'Promise', 'SendMail'],
    list: { file: JOB_OPTIONS, opening: /jobs: \[/, inWords: 'the jobs that provideJobs() gets' },
  });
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
