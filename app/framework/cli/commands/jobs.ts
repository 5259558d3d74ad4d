import type { Application } from '../../application/application.js';
import { isUniqueViolation } from '../../database/violations.js';
import { JobStore, type JobState, type StoredJob } from '../../jobs/job-store.js';
import { Jobs } from '../../jobs/jobs.js';
import { PlinthError } from '../../plinth-error.js';
import { withJobs } from '../app-jobs.js';
import { countFlag, plain, print, table, usageError, type Command } from '../command.js';

const STATES: readonly JobState[] = ['waiting', 'running', 'failed'];
const PAGE = 50;

export const counts: Command = {
  details: 'See also plinth jobs list, show, retry and discard.',
  run: () =>
    withJobs(async (app) => {
      const all = await storeOf(app).count();
      const known = app.container.resolve(Jobs).listed.map(({ name }) => name);
      const rows = [...new Set(all.map(({ name }) => name))]
        .toSorted()
        .map((name) => [
          plain(name),
          ...STATES.map(
            (state) => `${all.find((each) => each.name === name && each.state === state)?.count ?? 0}`,
          ),
          known.includes(name) ? '' : 'no class in this code',
        ]);
      print(
        rows.length > 0
          ? table([['NAME', 'WAITING', 'RUNNING', 'FAILED', ''], ...rows])
          : 'There are no jobs.',
      );
    }),
};

export const list: Command = {
  args: '[failed|waiting|running]',
  flags: { page: { value: 'n', help: `Each has ${PAGE} jobs, the earliest first` } },
  details: 'Without a state, it lists the failed ones.',
  run(input) {
    const [written = 'failed'] = input.args;
    const state = STATES.find((each) => each === written);
    if (!state)
      throw usageError(`jobs list takes failed, waiting or running, not ${JSON.stringify(written)}.`);
    const page = countFlag(input, 'page') ?? 1;
    return withJobs(async (app) => {
      const jobs = await storeOf(app).list(
        state,
        PAGE + 1,
        Math.min((page - 1) * PAGE, Number.MAX_SAFE_INTEGER),
      );
      if (jobs.length === 0) return print(`There are no ${state} jobs${page > 1 ? ` on page ${page}` : ''}.`);
      const rows = jobs
        .slice(0, PAGE)
        .map(({ id, name, at, attempt, attempts, error }) => [
          id,
          plain(name),
          at,
          `${attempt}/${attempts}`,
          plain(error?.split('\n')[0] ?? '').slice(0, 200),
        ]);
      print(table([['ID', 'NAME', 'TIME', 'ATTEMPTS', 'ERROR'], ...rows]));
      if (jobs.length > PAGE) print(`\nThere are more: plinth jobs list ${state} --page ${page + 1}`);
    });
  },
};

export const show: Command = {
  args: '<id>',
  run: ({ args: [id] }) =>
    withJobs(async (app) => {
      for (const state of STATES.toReversed())
        for await (const job of everyJob(storeOf(app), state)) if (job.id === id) return print(describe(job));
      throw new PlinthError(
        'E_UNKNOWN_JOB',
        `There is no job ${plain(id!)}. One that has finished is not kept.`,
      );
    }),
};

export const retry = changing('retry', 'Queued again', async (store, id) => {
  try {
    return (await store.retry(id)) ? undefined : `There is no failed job ${id}.`;
  } catch (error) {
    if (!isUniqueViolation(error)) throw error;
    return `Job ${id} stays failed: another with its unique key is waiting or running. Discard it, or retry it later.`;
  }
});

export const discard = changing('discard', 'Discarded', async (store, id) =>
  (await store.discard(id))
    ? undefined
    : `There is no waiting or failed job ${id}. A running one cannot be discarded.`,
);

/** `change` gives the reason if it left a job as it was. That stops none of the others. */
function changing(
  verb: string,
  done: string,
  change: (store: JobStore, id: string) => Promise<string | undefined>,
): Command {
  return {
    args: '[id...]',
    flags: { all: { help: 'All failed jobs' } },
    run({ args, flags: { all = false } }) {
      if (all === args.length > 0)
        throw usageError(`Write it as: plinth jobs ${verb} <id...>, or with --all alone.`);
      return withJobs(async (app) => {
        const [store, ids] = [storeOf(app), new Set(args)];
        // They are collected first, as a job that is retried may fail again at once.
        if (all) for await (const { id } of everyJob(store, 'failed')) ids.add(id);
        const problems: string[] = [];
        for (const id of ids) {
          const problem = await change(store, id);
          if (problem) problems.push(plain(problem));
        }
        const count = ids.size - problems.length;
        print(`${done}: ${count} ${count === 1 ? 'job' : 'jobs'}.`);
        if (problems.length > 0) throw new PlinthError('E_JOB_UNCHANGED', problems.join('\n'));
      });
    },
  };
}

function storeOf({ container }: Application): JobStore {
  return container.resolve(JobStore);
}

async function* everyJob(store: JobStore, state: JobState): AsyncGenerator<StoredJob> {
  const size = 2000;
  for (let offset = 0, page; (page = await store.list(state, size, offset)).length > 0; offset += size)
    yield* page;
}

function describe({ id, name, state, at, attempt, attempts, uniqueKey, payload, error }: StoredJob): string {
  const given = JSON.stringify((JSON.parse(payload) as { payload?: unknown }).payload);
  const facts = {
    id,
    name,
    state,
    time: at,
    attempts: `${attempt}/${attempts}`,
    key: uniqueKey,
    payload: given,
  };
  const rows = Object.entries(facts).flatMap(([label, value]) => (value ? [[label, plain(value)]] : []));
  return [table(rows), ...(error ? ['', ...error.split('\n').map(plain)] : [])].join('\n');
}
