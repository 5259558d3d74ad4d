import { randomUUID } from 'node:crypto';

export interface TestDatabase {
  url: string;
  drop(this: void): Promise<void>;
}

/** An empty database: SQLite in memory, or a new schema on the PostgreSQL server that `TEST_DATABASE_URL` names. */
export async function createTestDatabase(): Promise<TestDatabase> {
  const server = process.env.TEST_DATABASE_URL;
  if (!server) return { url: 'sqlite::memory:', drop: async () => {} };

  const { openDatabase, sql } = await import('../database/index.js');
  const admin = await openDatabase({ url: server, poolSize: 1 });
  const schema = `test_${randomUUID().replaceAll('-', '')}`;
  await admin.raw`create schema ${sql.id(schema)}`;
  const url = new URL(server);
  url.searchParams.set('options', `-c search_path=${schema}`);
  const drop = async (): Promise<void> => {
    await admin.raw`drop schema if exists ${sql.id(schema)}, ${sql.id(`${schema}_jobs`)} cascade`.finally(
      () => admin.dispose(),
    );
  };
  return { url: url.href, drop };
}
