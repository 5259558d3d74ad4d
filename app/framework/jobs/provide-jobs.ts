import { Background } from '../application/background.js';
import { provide, type Provider } from '../container/provider.js';
import { Database } from '../database/database.js';
import { Logger } from '../logging/logger.js';
import { PlinthError, suggestion } from '../plinth-error.js';
import { openJobStore } from './engines/open-store.js';
import { JobStore } from './job-store.js';
import { DEFAULT_QUEUE, definitionOf, type Definition, type JobClass } from './job.js';
import { Jobs } from './jobs.js';
import { Runner } from './runner.js';
import { Scheduler, type Scheduled } from './scheduler.js';
import { Worker } from './worker.js';

export interface JobsOptions {
  /** Every class that the app dispatches. Those in `schedule` need not be named again. */
  jobs?: readonly JobClass[] | undefined;
  schedule?: readonly Scheduled[] | undefined;
  /** The queues, each with how many of its jobs one process runs at once. `default` has 5 unless it is named. */
  queues?: Readonly<Record<string, number>> | undefined;
  /** Whether a process that serves requests runs jobs too. Otherwise only `plinth work` does. Default true. */
  runInWeb?: boolean | undefined;
}

/** A queue in the app's `Database`, and the worker that runs it. */
export function provideJobs({
  jobs = [],
  schedule = [],
  runInWeb = true,
  ...options
}: JobsOptions): Provider[] {
  const queues = { [DEFAULT_QUEUE]: 5, ...options.queues };
  const definitions = [...new Set([...jobs, ...schedule.map(({ job }) => job)])].map(definitionOf);
  assertSound(definitions, queues);
  return [
    provide(JobStore, { inject: [Database, Logger], useFactory: openJobStore }),
    provide(Jobs, {
      inject: [Database, JobStore],
      useFactory: (db, store) => new Jobs(db, store, definitions),
    }),
    provide(Worker, {
      inject: [Database, JobStore, Jobs, Logger],
      async useFactory(db, store, dispatcher, logger, root) {
        const runners = definitions.map((definition) => new Runner(definition, root, logger));
        const scheduler = await Scheduler.open(db, dispatcher, schedule);
        const worker = new Worker({ store, scheduler, logger, runners, queues });
        dispatcher.onDue = (name) => worker.wake(name);
        return worker;
      },
    }),
    provide(Background, {
      inject: [Worker],
      useFactory: (worker) => ({
        start: () => (runInWeb ? worker.start() : undefined),
        stop: (timeout: number) => worker.stop(timeout),
      }),
    }),
  ];
}

function assertSound(definitions: readonly Definition[], queues: Readonly<Record<string, number>>): void {
  for (const [queue, size] of Object.entries(queues)) {
    if (Number.isInteger(size) && size >= 1) continue;
    throw new PlinthError(
      'E_INVALID_OPTION',
      `queues.${queue} is ${size}. Give how many jobs run at once: 1 or more.`,
    );
  }
  for (const { name, queue, target } of definitions) {
    const first = definitions.find((other) => other.name === name)!.target;
    if (first !== target)
      throw new PlinthError('E_INVALID_JOB', `${first.name} and ${target.name} are both named '${name}'.`);
    if (Object.hasOwn(queues, queue)) continue;
    const hint = suggestion(queue, Object.keys(queues));
    throw new PlinthError(
      'E_UNKNOWN_QUEUE',
      `${target.name} is for the queue '${queue}', which queues does not list.${hint}`,
    );
  }
}
