// A worker in a process of its own. Each run of its job leaves a row when it starts, and one when it ends.
import { setTimeout } from 'node:timers/promises';
import { createApp, defineRoutes, provide } from 'plinth-mvc';
import { Database, openDatabase } from 'plinth-mvc/database';
import { Job, provideJobs } from 'plinth-mvc/jobs';
import { z } from 'zod';

class Work {
  async handle({ n, takes }, { signal, attempt }) {
    const db = app.container.resolve(Database);
    await db.raw`insert into marks values (${n}, 'start')`;
    await setTimeout(takes[attempt - 1] ?? takes.at(-1), undefined, { signal });
    await db.raw`insert into marks values (${n}, 'end')`;
  }
}
Job('work', { payload: z.any(), backoff: 1 })(Work);

const app = await createApp({
  routes: defineRoutes(() => {}),
  viewsDir: import.meta.dirname,
  logLevel: 'error',
  limits: { shutdownTimeout: 2000 },
  providers: [
    provide(Database, { useFactory: () => openDatabase({ url: process.argv[2] }) }),
    ...provideJobs({ jobs: [Work] }),
  ],
});
await app.listen({ port: 0 });
console.log('ready');
