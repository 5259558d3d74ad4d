import type { Generated, Selectable } from 'kysely';
import type { Database } from '../database/database.js';
import { FrameworkTable } from '../database/framework-table.js';
import type { Migrations } from '../database/migrator.js';

interface Columns {
  id: Generated<number>;
  digest: string;
  userId: string;
  purpose: string;
  name: string;
  /** A JSON list, or `null` for all. */
  abilities: string | null;
  createdAt: string;
  lastUsedAt: string | null;
  expiresAt: number;
}

export type TokenRow = Selectable<Columns>;
export type TokenTable = FrameworkTable<{ plinthTokens: Columns }>;

const migrations: Migrations = {
  'plinth/tokens-1': {
    async up(db) {
      await db
        .createTable('plinthTokens')
        .addColumn('digest', 'text', (column) => column.notNull().unique())
        .addColumn('userId', 'text', (column) => column.notNull())
        .addColumn('purpose', 'text', (column) => column.notNull())
        .addColumn('name', 'text', (column) => column.notNull())
        .addColumn('createdAt', 'text', (column) => column.notNull())
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .execute();
      await db.schema.createIndex('plinthTokensByUser').on('plinthTokens').column('userId').execute();
    },
  },
  'plinth/tokens-2': {
    async up(db) {
      for (const column of ['abilities', 'lastUsedAt'])
        await db.schema.alterTable('plinthTokens').addColumn(column, 'text').execute();
    },
  },
};

export function openTokenTable(db: Database): Promise<TokenTable> {
  return FrameworkTable.open(db, 'plinthTokens', migrations);
}
