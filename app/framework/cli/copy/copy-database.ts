import type { AppOptions } from '../../application/app-options.js';
import type { Application } from '../../application/application.js';
import { createApp } from '../../application/create-app.js';
import { provide } from '../../container/provider.js';
import { Database } from '../../database/database.js';
import { Migrator, type Migrations } from '../../database/migrator.js';
import { isOutcomeUnknown } from '../../database/outages.js';
import type { PgBossJobStore } from '../../jobs/engines/pg-boss-job-store.js';
import { JobStore } from '../../jobs/job-store.js';
import { PlinthError, suggestion } from '../../plinth-error.js';
import { copyJobs, prepareForJobs } from './copy-jobs.js';
import { assertEmpty, tablesOf, withoutKeysAndTriggers } from './postgres-target.js';
import type { SqliteSource } from './sqlite-source.js';
import { named, TableCopy } from './table-copy.js';

export interface CopyPlan {
  source: SqliteSource;
  target: Database;
  migrations: Migrations;
  appOptions: AppOptions;
  /** Tables to leave behind. */
  skip: readonly string[];
}

export interface TableCount {
  name: string;
  rows: number;
  isCopied: boolean;
}

interface Copy {
  name: string;
  run(): Promise<number>;
}

const RECORD = 'plinthMigrations';
const JOBS = 'plinthJobs';

/**
 * Makes the schema and fills it, in one transaction. The app is booted on that transaction, and serves nothing: each
 * service that owns a table then makes it as it would at any start, so there is no list of them to keep.
 */
export async function copyDatabase(plan: CopyPlan): Promise<TableCount[]> {
  const { source, target, migrations, appOptions, skip } = plan;
  const unknown = skip.find((name) => !source.tables.includes(name));
  if (unknown !== undefined)
    throw new PlinthError(
      'E_COPY',
      `There is no table ${unknown} to skip.${suggestion(unknown, source.tables)}`,
    );
  await assertEmpty(target);
  const undo = await prepareForJobs(target);

  let app: Application | undefined;
  const work = async (): Promise<TableCount[]> => {
    await target.raw`set local statement_timeout = 0`;
    await new Migrator(target, migrations).migrate();
    const providers = [
      ...(appOptions.providers ?? []),
      provide(Database, { useValue: target, dispose() {} }),
    ];
    const { container } = (app = await createApp({ ...appOptions, providers }));
    await copyRecord(source, target);
    return copyTables(
      plan,
      container.has(JobStore) ? (container.resolve(JobStore) as PgBossJobStore) : undefined,
    );
  };
  try {
    return await target.migration(work).finally(() => app?.close());
  } catch (error) {
    // Where the server is gone the schema stays. It has no jobs, so it is not in the next copy's way.
    if (!isOutcomeUnknown(error)) await undo().catch(() => {});
    throw error;
  }
}

/** Both sides must have had the same migrations. Their times are kept, since a rollback goes by them. */
async function copyRecord(source: SqliteSource, target: Database): Promise<void> {
  const had = new Map(Array.from(source.rows(RECORD), ({ name, appliedAt }) => [String(name), appliedAt]));
  const made = (await tablesOf(target)).some(({ name }) => name === RECORD)
    ? (await target.raw<{ name: string }>`select name from "plinthMigrations"`).map(({ name }) => name)
    : [];
  // A table of the framework's may be on one side only, as a whole. Its migrations are `plinth/<subject>-<n>`.
  const subjectOf = (name: string): string => /^plinth\/.*-/.exec(name)?.[0] ?? '';
  const missing = (names: string[], from: string[]): string =>
    names
      .filter((name) => !from.includes(name))
      .filter((name) => !subjectOf(name) || from.some((other) => subjectOf(other) === subjectOf(name)))
      .join(', ');
  const [unknown, pending] = [missing([...had.keys()], made), missing(made, [...had.keys()])];
  if (unknown)
    throw new PlinthError(
      'E_UNKNOWN_MIGRATION',
      `The SQLite database has migrations that this code does not list: ${unknown}. Copy it with the code that has them.`,
    );
  if (pending)
    throw new PlinthError(
      'E_COPY',
      `The SQLite database has pending migrations: ${pending}. Start the app once on SQLite, which applies them.`,
    );
  for (const name of made.filter((each) => had.has(each)))
    await target.raw`update "plinthMigrations" set "appliedAt" = ${had.get(name)} where name = ${name}`;
}

async function copyTables(
  { source, target, skip }: CopyPlan,
  jobs: PgBossJobStore | undefined,
): Promise<TableCount[]> {
  const twins = await tablesOf(target);
  const copyOf = (name: string): Copy | undefined => {
    if (name === JOBS) return jobs && { name, run: () => copyJobs(source, name, jobs) };
    const twin = named(twins, name);
    return twin && new TableCopy(source, name, target, twin);
  };
  const counts: TableCount[] = [];
  const copies: Copy[] = [];
  for (const name of source.tables.filter((each) => each !== RECORD)) {
    const copy = skip.includes(name) ? undefined : copyOf(name);
    if (copy) copies.push(copy);
    counts.push({ name, rows: source.count(name), isCopied: copy !== undefined });
  }
  const homeless = counts.filter(({ name, rows, isCopied }) => !isCopied && rows > 0 && !skip.includes(name));
  if (homeless.length > 0) {
    const names = homeless.map(({ name }) => name);
    throw new PlinthError(
      'E_COPY',
      `There are rows in ${names.join(', ')}, which no migration makes on PostgreSQL. ` +
        `Add one that does, or leave them behind with --skip ${[...skip, ...names].join()}.`,
    );
  }

  // A time with no zone is in UTC, as the app has always read it.
  await target.raw`set local time zone 'UTC'`;
  await withoutKeysAndTriggers(target, async () => {
    for (const copy of copies) {
      const [arrived, { rows }] = [await copy.run(), counts.find(({ name }) => name === copy.name)!];
      if (arrived !== rows)
        throw new PlinthError('E_COPY', `${copy.name} has ${rows} rows in SQLite, but ${arrived} arrived.`);
    }
  });
  return counts;
}
