import { SendMail, type JobsOptions } from 'plinth-mvc/jobs';
import { CleanUpImports } from '../app/jobs/clean-up-imports.js';
import { DeleteFiles } from '../app/jobs/delete-files.js';
import { RunImport } from '../app/jobs/run-import.js';
import { SendEmailLink } from '../app/jobs/send-email-link.js';
import { SendResetLink } from '../app/jobs/send-reset-link.js';

export const jobOptions: JobsOptions = {
  jobs: [SendMail, SendResetLink, SendEmailLink, DeleteFiles, RunImport],
  // Imports take long, and no mail should wait behind them.
  queues: { imports: 2 },
  schedule: [{ job: CleanUpImports, cron: '0 3 * * *' }],
};
