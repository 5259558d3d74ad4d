import { provide, type AppOptions } from 'plinth-mvc';
import { Database, openDatabase } from 'plinth-mvc/database';
import { Job, Jobs, provideJobs, type JobContext, type JobOptions, type JobsOptions } from 'plinth-mvc/jobs';
import { z } from 'zod';
import { JobStore } from '../../../app/framework/jobs/job-store.js';
import { Worker } from '../../../app/framework/jobs/worker.js';
import { TestJobs } from '../../../app/framework/testing/test-jobs.js';
import { newDatabase } from '../database/test-db.js';
import { boot, folderWith } from '../harness.js';

/** A job class that takes any payload. */
export function jobThat(
  name: string,
  handle: (payload: any, context: JobContext) => unknown,
  options: JobOptions<any> = {},
) {
  @Job(name, { payload: z.any(), ...options })
  class Made {
    handle(payload: any, context: JobContext) {
      return handle(payload, context);
    }
  }
  return Made;
}

/** A database that several apps can open. */
export async function sharedDatabase() {
  const url = await newDatabase();
  return url.startsWith('postgres') ? url : `sqlite:${folderWith()}/app.sqlite`;
}

/** An app with these jobs, whose worker is yet to be started. */
export async function queueOf(
  options: JobsOptions,
  { url, ...more }: Partial<AppOptions> & { url?: string } = {},
) {
  const address = url ?? (await newDatabase());
  const { app, logs } = await boot(() => {}, {
    ...more,
    providers: [
      provide(Database, { useFactory: () => openDatabase({ url: address }) }),
      ...provideJobs(options),
      ...(more.providers ?? []),
    ],
  });
  const { container } = app;
  return {
    app,
    logs,
    db: container.resolve(Database),
    jobs: container.resolve(Jobs),
    store: container.resolve(JobStore),
    worker: container.resolve(Worker),
    kit: new TestJobs(container),
  };
}

export function untilAborted(signal: AbortSignal) {
  return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
}

/** A promise, and the function that resolves it. */
export function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}
