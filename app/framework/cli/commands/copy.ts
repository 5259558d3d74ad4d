import { isPostgresUrl, sqlitePathIn } from '../../database/database-url.js';
import { openDatabase } from '../../database/open-database.js';
import { isOutcomeUnknown } from '../../database/outages.js';
import { ServiceUnavailableError } from '../../http/http-error.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import { listFlag, plain, print, table, usageError, type Command } from '../command.js';
import { copyDatabase, type TableCount } from '../copy/copy-database.js';
import { SqliteSource } from '../copy/sqlite-source.js';
import { compile, enterProject, loadAppOptions, loadDatabaseOptions } from '../project.js';

const VARIABLE = 'TARGET_DATABASE_URL';

export const copy: Command = {
  flags: {
    to: {
      value: 'url',
      help: `The empty PostgreSQL database. Default: ${VARIABLE}, which hides its password`,
    },
    skip: { value: 'a,b', help: 'Tables to leave behind' },
  },
  details: 'Stop the app first. The SQLite database is only read, and the target gets all of it or nothing.',
  async run(input) {
    const url = checkedTarget(String(input.flags.to ?? process.env[VARIABLE] ?? ''));
    const skip = listFlag(input, 'skip') ?? [];
    enterProject();
    await compile();
    const [{ url: from, migrations = {} }, appOptions] = [
      await loadDatabaseOptions(),
      await loadAppOptions(),
    ];
    if (isPostgresUrl(from))
      throw new PlinthError(
        'E_COPY',
        'DATABASE_URL names PostgreSQL already. Point it at the SQLite file until that is copied.',
      );

    const target = await openDatabase({ url });
    const source = SqliteSource.open(sqlitePathIn(from));
    try {
      print(report(await copyDatabase({ source, target, migrations, appOptions, skip })));
    } catch (cause) {
      throw failure(cause);
    } finally {
      source.close();
      await target.dispose();
    }
  },
};

/** No message shows the URL. */
function checkedTarget(url: string): string {
  try {
    if (isPostgresUrl(url)) return url;
  } catch (error) {
    throw usageError(problemOf(error).replace('DATABASE_URL', 'The target'));
  }
  throw usageError(`Give the target as postgres://user:password@host/name, with --to or in ${VARIABLE}.`);
}

function failure(cause: unknown): PlinthError {
  const isOutage = cause instanceof ServiceUnavailableError;
  const problem = isOutage ? cause.message.replace('database (DATABASE_URL)', 'target') : problemOf(cause);
  const outcome = isOutcomeUnknown(cause)
    ? 'The target has all of the data or none. Copy again: that is refused if it has.'
    : 'Nothing was copied.';
  return new PlinthError('E_COPY', `${problem}\n${outcome}`, { cause });
}

/** Without its code, as the error that takes it over has one. */
function problemOf(error: unknown): string {
  return messageOf(error).replace(/^E_\w+: /, '');
}

function report(counts: readonly TableCount[]): string {
  const rows = counts.map(({ name, rows: count, isCopied }) => [
    plain(name),
    `${count}`,
    isCopied ? '' : 'left behind',
  ]);
  return `${table([['TABLE', 'ROWS', ''], ...rows])}

Copied, and the counts match. Set DATABASE_URL to the target's URL, and start the app.
Files were not moved: the app still needs those in DATA_DIR, there or in the bucket of STORAGE_URL.`;
}
