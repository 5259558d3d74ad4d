import { Worker } from '../../jobs/worker.js';
import { Logger } from '../../logging/logger.js';
import { withJobs } from '../app-jobs.js';
import { listFlag, print, type Command } from '../command.js';

export const work: Command = {
  flags: { queues: { value: 'a,b', help: 'Take jobs from these queues only' } },
  details: 'On SIGTERM or Ctrl+C, running jobs finish or go back to the queue.',
  run(input) {
    const queues = listFlag(input, 'queues');
    return withJobs((app) => {
      const { container, parts } = app;
      container.resolve(Worker).start(queues);
      app.closeOnSignals();
      if (!parts.site.isConfigured)
        container
          .resolve(Logger)
          .warn(`APP_URL is not set, so links that jobs make, as in mail, lead to ${parts.site.origin}`);
      print(`Working on ${queues?.join(', ') ?? 'all queues'}`);
      // Only a signal ends it.
      return new Promise(() => {});
    });
  },
};
