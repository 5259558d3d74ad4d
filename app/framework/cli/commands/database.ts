import type { Database } from '../../database/database.js';
import { Migrator } from '../../database/migrator.js';
import { openDatabase, type DatabaseOptions } from '../../database/open-database.js';
import { PlinthError } from '../../plinth-error.js';
import { print, table, usageError, type Command } from '../command.js';
import { compile, enterProject, loadDatabaseOptions } from '../project.js';

type Work = (db: Database, migrator: Migrator, options: DatabaseOptions) => Promise<void>;

const apply: Work = async (_, migrator, options) => {
  const applied = await migrator.migrate(options.seed);
  print(applied.map((name) => `Applied ${name}`).join('\n') || 'Nothing to apply.');
};

const ACTIONS: Record<string, Work> = {
  async status(_, migrator) {
    const rows = (await migrator.status()).map(({ name, appliedAt, unknown }) => [
      name,
      appliedAt ? `applied ${appliedAt}${unknown ? ', but unknown to this code' : ''}` : 'pending',
    ]);
    print(table(rows) || 'There are no migrations.');
  },
  async rollback(_, migrator) {
    const name = await migrator.rollback();
    print(name ? `Rolled back ${name}` : 'Nothing to roll back.');
  },
};

export const migrate: Command = {
  args: '[status|rollback]',
  details: 'The app also applies what is pending each time it starts.',
  run({ args: [action] }) {
    if (action === undefined) return withDatabase(apply);
    if (!Object.hasOwn(ACTIONS, action))
      throw usageError(`migrate takes status or rollback, not ${JSON.stringify(action)}.`);
    return withDatabase(ACTIONS[action]!);
  },
};

export const seed: Command = {
  details: 'It runs the seed that config/database.ts names, after any pending migrations.',
  run: () =>
    withDatabase(async (db, migrator, options) => {
      const fill = options.seed;
      if (!fill) throw new PlinthError('E_NO_SEED', 'config/database.ts names no seed for this environment.');
      await migrator.migrate();
      await db.transaction(() => fill(db));
      print('Seeded.');
    }),
};

async function withDatabase(work: Work): Promise<void> {
  enterProject();
  await compile();
  const options = await loadDatabaseOptions();
  const db = await openDatabase({ ...options, migrations: undefined });
  await work(db, new Migrator(db, options.migrations ?? {}), options).finally(() => db.dispose());
}
