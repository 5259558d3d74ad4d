import type { Application } from '../application/application.js';
import { createApp } from '../application/create-app.js';
import { JobStore } from '../jobs/job-store.js';
import { PlinthError } from '../plinth-error.js';
import { compile, enterProject, loadAppOptions } from './project.js';

/** Boots the app for as long as `work` takes. It serves nothing, and runs no job unless `work` starts its worker. */
export async function withJobs(work: (app: Application) => Promise<void>): Promise<void> {
  enterProject();
  await compile();
  const options = await loadAppOptions();
  if (!options.providers?.some((provider) => 'token' in provider && provider.token === JobStore))
    throw new PlinthError(
      'E_NO_JOBS',
      'This app has no jobs: its providers lack provideJobs(). Add the first with plinth make:job.',
    );
  const app = await createApp(options);
  await work(app).finally(() => app.close());
}
