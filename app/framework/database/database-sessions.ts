import { provide, type Provider } from '../container/provider.js';
import {
  ListingSessionStore,
  SessionStore,
  type SessionData,
  type SessionRecord,
} from '../session/session-store.js';
import { Database } from './database.js';
import { FrameworkTable } from './framework-table.js';
import type { Migrations } from './migrator.js';

interface SessionRow {
  key: string;
  userId: string | null;
  data: string;
  expiresAt: number;
}
type Table = FrameworkTable<{ plinthSessions: SessionRow }>;

const migrations: Migrations = {
  'plinth/sessions-1': {
    async up({ schema }) {
      await schema
        .createTable('plinthSessions')
        .addColumn('key', 'text', (column) => column.primaryKey())
        .addColumn('userId', 'text')
        .addColumn('data', 'text', (column) => column.notNull())
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .execute();
      await schema.createIndex('plinthSessionsByUser').on('plinthSessions').column('userId').execute();
      await schema.createIndex('plinthSessionsByExpiry').on('plinthSessions').column('expiresAt').execute();
    },
  },
};

/** Keeps sessions in the app's `Database`, where they outlive a restart and all instances see them. */
export function provideDatabaseSessions(): Provider {
  return provide(SessionStore, {
    inject: [Database],
    useFactory: async (db) =>
      new DatabaseSessionStore(await FrameworkTable.open(db, 'plinthSessions', migrations)),
  });
}

class DatabaseSessionStore extends ListingSessionStore {
  constructor(private readonly table: Table) {
    super();
  }

  async read(key: string): Promise<SessionRecord | undefined> {
    const { db, database } = this.table;
    const [row] = await database.keptSelect('a session by its key', [key], (slot) =>
      db.selectFrom('plinthSessions').selectAll().where('key', '=', slot).compile(),
    );
    return toRecord(row as SessionRow | undefined);
  }

  async create(key: string, record: SessionRecord): Promise<void> {
    await this.table.sweep();
    await this.table.db.insertInto('plinthSessions').values(toRow(key, record)).execute();
  }

  update(key: string, change: (record: SessionRecord) => SessionRecord): Promise<boolean> {
    const { db, database } = this.table;
    // Under a stricter default, the second of two overlapping requests would fail where it should wait.
    return database
      .transaction()
      .setIsolationLevel('read committed')
      .execute(async () => {
        const query = db.selectFrom('plinthSessions').selectAll().where('key', '=', key);
        const record = toRecord(
          await (database.kind === 'postgres' ? query.forUpdate() : query).executeTakeFirst(),
        );
        if (record)
          await db
            .updateTable('plinthSessions')
            .set(toRow(key, change(record)))
            .where('key', '=', key)
            .execute();
        return record !== undefined;
      });
  }

  async delete(key: string): Promise<SessionRecord | undefined> {
    return toRecord(
      await this.table.db
        .deleteFrom('plinthSessions')
        .where('key', '=', key)
        .returningAll()
        .executeTakeFirst(),
    );
  }

  async listOf(userId: string): Promise<Map<string, SessionRecord>> {
    const own = this.table.db.selectFrom('plinthSessions').selectAll().where('userId', '=', userId);
    return new Map(
      (await own.execute()).flatMap((row) => {
        const record = toRecord(row);
        return record ? [[row.key, record]] : [];
      }),
    );
  }

  async deleteAllOf(userId: string): Promise<void> {
    await this.table.db.deleteFrom('plinthSessions').where('userId', '=', userId).execute();
  }
}

function toRow(key: string, record: SessionRecord): SessionRow {
  return {
    key,
    userId: record.userId,
    data: JSON.stringify(record.data),
    expiresAt: Math.ceil(record.expiresAt),
  };
}

function toRecord(row: SessionRow | undefined): SessionRecord | undefined {
  if (!row || row.expiresAt <= Date.now()) return undefined;
  return { data: JSON.parse(row.data) as SessionData, userId: row.userId, expiresAt: row.expiresAt };
}
