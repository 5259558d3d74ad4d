import { once } from 'node:events';
import type { Application } from '../application/application.js';
import { createApp } from '../application/create-app.js';
import { Database } from '../database/database.js';
import { PlinthError } from '../plinth-error.js';
import { SIGNALS } from '../server/process-hooks.js';
import { loadAppOptions } from './project.js';

/** Boots the compiled app for a task, with no server and no worker. A signal closes it, and fails the task. */
export async function withApp(task: (app: Application) => Promise<void>): Promise<void> {
  const app = await createApp(await loadAppOptions());
  app.closeOnSignals();
  // The app only logs a promise that failed with nothing awaiting it.
  process.on('unhandledRejection', () => (process.exitCode = 1));
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const name of SIGNALS)
    process.on(name, () => interruption.abort(new PlinthError('E_INTERRUPTED', `Interrupted by ${name}.`)));
  if (app.container.has(Database)) app.container.resolve(Database).interruptOn(signal);
  const interrupted = once(signal, 'abort').then(() => signal.throwIfAborted());
  await Promise.race([task(app), interrupted]).finally(() => app.close());
}
