import { provide, type Provider } from '../container/provider.js';
import { SubmissionStore, type Submission } from '../middleware/submission-store.js';
import { Database } from './database.js';
import { FrameworkTable } from './framework-table.js';
import type { Migrations } from './migrator.js';

type Table = FrameworkTable<{ plinthSubmissions: Submission }>;

const migrations: Migrations = {
  'plinth/submissions-1': {
    async up({ schema }) {
      await schema
        .createTable('plinthSubmissions')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('family', 'text', (column) => column.notNull())
        .addColumn('run', 'text', (column) => column.notNull())
        .addColumn('answer', 'text')
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createIndex('plinthSubmissionsByFamily')
        .on('plinthSubmissions')
        .column('family')
        .execute();
      await schema
        .createIndex('plinthSubmissionsByExpiry')
        .on('plinthSubmissions')
        .column('expiresAt')
        .execute();
    },
  },
};

/** Has `Once` keep its keys in the app's `Database`, where they outlive a restart and all instances see them. */
export function provideDatabaseSubmissions(): Provider {
  return provide(SubmissionStore, {
    inject: [Database],
    useFactory: async (db) =>
      new DatabaseSubmissionStore(await FrameworkTable.open(db, 'plinthSubmissions', migrations)),
  });
}

class DatabaseSubmissionStore extends SubmissionStore {
  constructor(private readonly table: Table) {
    super();
  }

  async claim(submission: Submission): Promise<Submission | undefined> {
    const { db, database } = this.table;
    await this.table.sweep();
    const insert = db
      .insertInto('plinthSubmissions')
      .values(submission)
      .onConflict((conflict) =>
        conflict.column('id').doUpdateSet(submission).where('plinthSubmissions.expiresAt', '<=', Date.now()),
      );
    const select = db.selectFrom('plinthSubmissions').selectAll().where('id', '=', submission.id);
    // Under a stricter default, the second of two overlapping requests would fail where it should wait.
    return database
      .transaction()
      .setIsolationLevel('read committed')
      .execute(() => insert.execute().then(() => select.executeTakeFirst()));
  }

  async update({ id, run, answer, expiresAt }: Submission): Promise<void> {
    await this.table.db
      .updateTable('plinthSubmissions')
      .set({ answer, expiresAt })
      .where('id', '=', id)
      .where('run', '=', run)
      .where('answer', 'is', null)
      .execute();
  }

  async forget(family: string): Promise<void> {
    await this.table.db
      .deleteFrom('plinthSubmissions')
      .where('family', '=', family)
      .where('answer', 'is not', null)
      .execute();
  }
}
