// Measures how many empty jobs a worker gets through. docs/jobs.md describes the method.
import { join } from 'node:path';
import { PgBoss } from 'pg-boss';
import { createApp, defineRoutes, provide } from '../../../dist/app/framework/index.js';
import { Database, openDatabase } from '../../../dist/app/framework/database/index.js';
import { Job, Jobs, provideJobs } from '../../../dist/app/framework/jobs/index.js';
import { createTestDatabase } from '../../../dist/app/framework/testing/index.js';
import { describeMachine, readOptions, stop, temporaryFolder } from '../support/command.mjs';
import { printTable, withSpread } from '../support/figures.mjs';

const options = readOptions({ rounds: 5, jobs: 3000, backlog: 100_000, concurrency: 5 });
if (!process.env.TEST_DATABASE_URL) stop('Set TEST_DATABASE_URL to a PostgreSQL server on this machine.');

const VIEWS = temporaryFolder();

let onJob;
class Empty {
  handle() {
    onJob();
  }
}
Job('empty')(Empty);

const drops = [];
async function newDatabase(engine) {
  if (engine === 'SQLite') return `sqlite:${join(temporaryFolder(), 'app.sqlite')}`;
  const { url, drop } = await createTestDatabase();
  drops.push(drop);
  return url;
}

/** Jobs a second, from the start of the work until `options.jobs` have run. */
async function rateOf(startWork) {
  let left = options.jobs;
  const done = new Promise((resolve) => (onJob = () => --left === 0 && resolve()));
  const start = performance.now();
  await Promise.all([startWork(), done]);
  return (1000 * options.jobs) / (performance.now() - start);
}

async function withApp(url, count, delay, work = async () => {}) {
  const app = await createApp({
    routes: defineRoutes(() => {}),
    viewsDir: VIEWS,
    logLevel: 'error',
    providers: [
      provide(Database, { useFactory: () => openDatabase({ url }) }),
      ...provideJobs({ jobs: [Empty], queues: { default: options.concurrency } }),
    ],
  });
  await app.container.resolve(Database).transaction(async () => {
    for (let at = 0; at < count; at++)
      await app.container.resolve(Jobs).dispatch(Empty, undefined, { delay });
  });
  const result = await work(app);
  await app.close();
  return result;
}

async function plinthSide(engine, name, backlog = 0, delay = 0) {
  const url = await newDatabase(engine);
  await withApp(url, backlog, delay);
  const listen = (app) => rateOf(() => app.listen({ port: 0, manageProcess: false }));
  return { engine, name, takes: [], take: () => withApp(url, options.jobs, 0, listen) };
}

/** The least that pg-boss can do: a standard queue, and a loop that fetches a batch and completes it. */
async function pgBossSide() {
  const connectionString = await newDatabase('PostgreSQL');
  const schema = `${/search_path=(\w+)/.exec(new URL(connectionString).searchParams.get('options'))[1]}_jobs`;
  async function take() {
    const boss = await new PgBoss({ connectionString, schema }).start();
    await boss.createQueue('empty');
    for (let at = 0; at < options.jobs; at++) await boss.send('empty');
    const rate = await rateOf(async () => {
      for (let jobs; (jobs = await boss.fetch('empty', { batchSize: options.concurrency })).length > 0;) {
        jobs.forEach(onJob);
        await boss.complete(
          'empty',
          jobs.map(({ id }) => id),
        );
      }
    });
    await boss.stop();
    return rate;
  }
  return { engine: 'PostgreSQL', name: 'pg-boss used directly', takes: [], take };
}

console.log(describeMachine());
console.log(`${options.rounds} rounds of ${options.jobs} jobs, ${options.concurrency} at once`);
const rows = [];
try {
  for (const engine of ['SQLite', 'PostgreSQL']) {
    const plain = await plinthSide(engine, 'Plinth');
    const direct = engine === 'PostgreSQL' ? [await pgBossSide()] : [];
    const sides = [
      ...direct,
      plain,
      await plinthSide(engine, `Plinth, ${options.backlog} more due`, options.backlog),
      await plinthSide(engine, `Plinth, ${options.backlog} more due tomorrow`, options.backlog, 86_400),
    ];
    for (let round = 0; round < options.rounds; round++)
      for (const side of round % 2 ? sides.toReversed() : sides) side.takes.push(await side.take());
    for (const side of sides) {
      const base = side === plain ? direct[0] : direct.includes(side) ? undefined : plain;
      const ratio =
        base &&
        withSpread(
          side.takes.map((rate, round) => rate / base.takes[round]),
          2,
        );
      rows.push({
        Engine: engine,
        Side: side.name,
        'Jobs a second': withSpread(side.takes),
        Ratio: base ? `${ratio} of ${base.name}` : '',
      });
    }
  }
} finally {
  for (const drop of drops) await drop();
}
printTable(rows);
